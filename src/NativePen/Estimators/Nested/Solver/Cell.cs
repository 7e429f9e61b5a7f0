using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Estimators.Nested;

/// <summary>One fit of the grid, on the solver's scale.</summary>
/// <param name="Intercepts">One for each stage.</param>
/// <param name="Columns">Those active in any stage, rising.</param>
/// <param name="Rows">Their coefficients, a row after another.</param>
/// <param name="Summary">What the grid shows of it.</param>
internal sealed record Cell(double[] Intercepts, int[] Columns, double[] Rows, PsnrCell Summary)
{
    public ReadOnlySpan<double> Row(int k) => Rows.AsSpan(k * Intercepts.Length, Intercepts.Length);

    /// <summary>The cells on the scale of the data, with a fit for each stage of each in turn.</summary>
    public static SparsePath ToPath(Job job, NestedProblem problem, IEnumerable<Cell> cells)
    {
        using var arena = new Arena();
        PathPoint Point(Cell cell, int stage)
        {
            int[] active = [.. Enumerable.Range(0, cell.Columns.Length).Where(k => cell.Row(k)[stage] != 0)];
            Slab<int> columns = arena.Copy<int>([.. active.Select(k => cell.Columns[k]), problem.View.Intercept]);
            return new(0, columns, arena.Copy<double>([.. active.Select(k => cell.Row(k)[stage]), cell.Intercepts[stage]]), 0);
        }

        return SparsePath.From(job, [.. cells.SelectMany(cell => cell.Intercepts.Select((_, m) => Point(cell, m)))], problem.View, 0);
    }
}

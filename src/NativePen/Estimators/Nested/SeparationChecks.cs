using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>Warns of coefficients whose size the data do not set.</summary>
internal static class SeparationChecks
{
    /// <summary>The first stage that a cell's active columns separate, or null. Only the lasso then keeps their sizes finite.</summary>
    public static int? SeparatedStage(Job job, NestedProblem problem, Cell cell)
    {
        for (int m = 0; m < problem.StageCount; m++)
        {
            using Job part = job.Part(0);
            int[] active = [.. cell.Columns.Where((_, k) => cell.Row(k)[m] != 0)];
            if (active.Length + 1 >= problem.Rows.Met[m])
                return m;
            if (StageMle.Fit(part, problem.X, problem.Rows, m, problem.Settings.Distribution, active).IsSeparated)
                return m;
        }

        return null;
    }

    /// <summary>Names each selected two-valued column in which one value has only passes, or only failures.</summary>
    public static void WarnOfQuasiSeparation(Job job, NestedProblem problem, IEnumerable<Cell> cells)
    {
        string[] found =
        [
            .. cells
                .SelectMany(cell =>
                    cell.Columns.SelectMany(
                        (column, k) =>
                            Enumerable.Range(0, problem.StageCount).Where(m => cell.Row(k)[m] != 0).Select(m => (Stage: m, Column: column))
                    )
                )
                .Distinct()
                .Order()
                .Where(place => Separates(problem, place.Column, place.Stage))
                .Select(place => $"{problem.Describe(place.Column)} in {problem.Labels.Describe(place.Stage)}"),
        ];
        if (found.Length == 0)
            return;
        job.Warn(
            $"There is quasi-complete separation by {string.Join(", ", found)}: one value of such a column has only passes or only "
                + "failures, so the penalty, not the data, sets the size of its coefficient."
        );
    }

    private static bool Separates(NestedProblem problem, int column, int stage)
    {
        (Slab<double> values, StageRows rows) = (problem.X.Column(column), problem.Rows);
        double first = values[rows.Order[0]];
        double? second = null;
        Span<bool> seen = stackalloc bool[4];
        for (int i = 0; i < rows.Met[stage]; i++)
        {
            double value = values[rows.Order[i]];
            if (value != first && value != (second ??= value))
                return false;
            seen[(value == first ? 0 : 2) + (i < rows.Passes[stage] ? 0 : 1)] = true;
        }

        return second is not null && seen.Contains(false);
    }
}

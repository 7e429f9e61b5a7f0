using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// Finds columns of a view that are equal, or equal but for their sign. A lasso can split a coefficient among copies in any way, and a
/// criterion that counts coefficients would count each part.
/// </summary>
internal static class ColumnCopies
{
    private const double Rounding = 1e-9;

    /// <summary>The penalised columns that a copy can stand in for: one with a smaller penalty, or an earlier one with the same.</summary>
    public static IEnumerable<int> Redundant(Job job, IColumns view, int[] columns, double[] penalties) =>
        Among(job, view, columns)
            .SelectMany(copies =>
            {
                double least = copies.Min(j => penalties[j]);
                int kept = copies.First(j => penalties[j] <= least * (1 + Rounding));
                return copies.Where(j => j != kept && penalties[j] > 0);
            });

    /// <summary>
    /// The sets of two or more copies among some columns, each rising. Only columns with equal products with noise are compared.
    /// </summary>
    private static List<int[]> Among(Job job, IColumns view, int[] columns)
    {
        using var arena = new Arena();
        Slab<double> noise = arena.Take<double>(view.Rows),
            products = arena.Take<double>(columns.Length);
        Slab<double> ones = arena.Filled(view.Rows, 1.0),
            gap = arena.Take<double>(view.Rows);
        var random = new RandomStream(0, Purpose.Simulation);
        foreach (ref double value in noise)
            value = (random.NextUniform() - 0.5) / view.Rows;
        view.Products(arena.Copy<int>(columns), noise, products);
        for (int k = 0; k < columns.Length; k++)
            products[k] /= view.Spread(columns[k]);

        bool AreCopies(int a, int b)
        {
            job.Checkpoint();
            gap.Span.Clear();
            view.AddWeighted(columns[a], 1, ones, gap);
            view.AddWeighted(columns[b], products[a] * products[b] > 0 ? -1 : 1, ones, gap);
            return Math.Sqrt(Kernels.Dot(gap, gap) / view.Rows) <= Rounding * view.Spread(columns[a]);
        }

        int[] order = [.. Enumerable.Range(0, columns.Length).OrderBy(k => Math.Abs(products[k]))];
        bool[] isPlaced = new bool[order.Length];
        var sets = new List<int[]>();
        for (int first = 0; first < order.Length; first++)
        {
            if (isPlaced[first])
                continue;
            List<int> copies = [columns[order[first]]];
            for (
                int next = first + 1;
                next < order.Length && Math.Abs(products[order[next]]) <= Math.Abs(products[order[first]]) + Rounding;
                next++
            )
            {
                if (isPlaced[next] || !AreCopies(order[first], order[next]))
                    continue;
                isPlaced[next] = true;
                copies.Add(columns[order[next]]);
            }

            if (copies.Count > 1)
                sets.Add([.. copies.Order()]);
        }

        return sets;
    }
}

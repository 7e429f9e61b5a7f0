using System.Numerics;
using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Permutation selection (Sabourin, Valdar and Nobel 2015): the nu * alpha at which the first group would enter if the null fit's scores
/// were dealt out to the person-periods at random. It takes a matrix product, and no fits.
/// </summary>
internal sealed unsafe class PermutationLevels(Arena arena, FrailtyProblem problem, int fits)
{
    // So many vectors share each pass over x, and a strip of each stays in the second cache.
    private const int VectorsPerBlock = 16;
    private const int StripRows = 1024;

    /// <summary>
    /// The null fits' scores, side by side for each person-period, so that one permuted read serves them all. That read is of a whole
    /// vector, so there is room for one after the last.
    /// </summary>
    public double* Scores { get; } = arena.TakeLarge<double>(((long)problem.Spells.PersonPeriods * fits) + Vector<double>.Count);

    /// <summary>For each null fit, the chosen quantile over the permutations.</summary>
    public double[] Choose(Job job)
    {
        int count = problem.Options.Nperm,
            perBlock = Math.Max(1, VectorsPerBlock / fits);
        double work =
            perBlock * ((10.0 * problem.Spells.PersonPeriods) + (fits * problem.Spells.Count / 4.0 * problem.Design.Matrix.Columns));
        double[][] blocks = new Replicates((count + perBlock - 1) / perBlock, problem.Data.Seed, work).Run(
            job,
            block => Levels(block.Job, block.Index * perBlock, Math.Min(perBlock, count - (block.Index * perBlock)))
        );
        double[] levels = [.. blocks.SelectMany(block => block)];
        double Quantile(int fit) =>
            Quantiles.OfSorted(
                [.. Enumerable.Range(0, count).Select(permutation => levels[(permutation * fits) + fit]).Order()],
                problem.Options.PermQuantile
            );
        return [.. Enumerable.Range(0, fits).Select(Quantile)];
    }

    private double[] Levels(Job job, int first, int count)
    {
        var sums = ColumnMatrix.Take(job.Arena, problem.Spells.Count, count * fits);
        Slab<int> order = job.Arena.Take<int>(problem.Spells.PersonPeriods);
        for (int permutation = 0; permutation < count; permutation++)
        {
            job.Checkpoint();
            for (int at = 0; at < order.Length; at++)
                order[at] = at;
            new RandomStream(problem.Data.Seed, Purpose.Replicate, first + permutation).Shuffle(order.Span);
            SumBySpell(order, sums, permutation * fits);
        }

        ColumnMatrix products = Multiply(job, sums);
        double[] levels = new double[sums.Columns];
        for (int group = 0; group < problem.Scaling.Count; group++)
        {
            for (int vector = 0; vector < levels.Length && problem.Scaling.IsPenalized(group); vector++)
                levels[vector] = Math.Max(levels[vector], problem.Scaling.EntryLevel(group, products[vector]));
        }

        return levels;
    }

    private void SumBySpell(Slab<int> order, ColumnMatrix sums, int firstVector)
    {
        const int Ahead = 24;
        int at = 0;
        foreach (Spell spell in problem.Spells.All)
        {
            int end = at + spell.Length;
            for (int soon = at + Ahead; soon < Math.Min(end + Ahead, order.Length); soon++)
                Kernels.Prefetch(Scores + ((long)order[soon] * fits));
            for (int first = 0; first < fits; first += Vector<double>.Count)
            {
                Vector<double> sum = default;
                foreach (int source in order[at..end])
                    sum += Vector.Load(Scores + ((long)source * fits) + first);
                for (int fit = first; fit < Math.Min(first + Vector<double>.Count, fits); fit++)
                    sums[firstVector + fit][spell.Row] = sum[fit - first];
            }

            at = end;
        }
    }

    /// <summary>The centred columns' products with each vector.</summary>
    private ColumnMatrix Multiply(Job job, ColumnMatrix vectors)
    {
        DenseMatrix x = problem.Design.Matrix;
        var products = ColumnMatrix.Zeros(job.Arena, x.Columns + 3, vectors.Columns);
        Span<double> four = stackalloc double[4];
        for (int top = 0; top < x.Rows; top += StripRows)
        {
            int rows = Math.Min(StripRows, x.Rows - top);
            Term Column(int j) => x.Term(Math.Min(j, x.Columns - 1), problem.Scaling.Mean(Math.Min(j, x.Columns - 1)), 1).From(top);
            for (int j = 0; j < x.Columns; j += 4)
            {
                job.Checkpoint();
                var columns = new Quad(Column(j), Column(j + 1), Column(j + 2), Column(j + 3));
                for (int vector = 0; vector < vectors.Columns; vector++)
                {
                    Kernels.Dot(columns, vectors[vector].Slice(top, rows), four);
                    for (int k = 0; k < 4; k++)
                        products[vector][j + k] += four[k];
                }
            }
        }

        return products;
    }
}

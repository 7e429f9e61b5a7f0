using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Estimators.Groups;

/// <summary>
/// A basis at one strength of smoothing, as the solver sees it: columns scaled so that the norm of a block's coefficients is the one that
/// is penalised, then the intercept as a last block, which a Cox model excludes. It also carries the solver's fits back to the scale of
/// the data.
/// </summary>
internal sealed class GroupModel
{
    private readonly GroupProblem _problem;
    private readonly GroupBasis _basis;
    private readonly double[] _variances,
        _factors;

    /// <param name="job">Owns the model.</param>
    /// <param name="problem">The data.</param>
    /// <param name="basis">With roughness if and only if <paramref name="lambda2"/> is above 0.</param>
    /// <param name="lambda2">The strength of smoothing.</param>
    /// <param name="stretch">The typical curvature v of a row's loss.</param>
    /// <param name="multipliers">For each group, or null for the default.</param>
    public GroupModel(Job job, GroupProblem problem, GroupBasis basis, double lambda2, double stretch, double[]? multipliers)
    {
        (_problem, _basis) = (problem, basis);
        int count = basis.Starts[^1];
        Slab<double> deviations = job.Arena.Take<double>(count),
            smoothing = job.Arena.Filled(count + 1, 0.0);
        (_variances, _factors) = (new double[count], new double[count]);
        for (int c = 0; c < count; c++)
        {
            double bend = Math.Min(2 * lambda2 * basis.Roughness[c], 1e250 * stretch),
                total = basis.Variances[c] + (bend / stretch);
            if (total > 0)
                (smoothing[c], _variances[c], _factors[c]) = (bend / total, basis.Variances[c] / total, 1 / Math.Sqrt(total));
            deviations[c] = Math.Sqrt(total);
        }

        Columns = basis.Columns is DenseMatrix turned
            ? new StandardizedColumns(job, turned, new Moments(job.Arena.Filled(count, 0.0), deviations), intercept: true, scale: true)
            : new TurnedColumns(job, (SparseMatrix)problem.X, basis, _factors);
        Multipliers = multipliers ?? [.. DefaultMultipliers().Select((usual, group) => problem.Groups.Multipliers?[group] ?? usual)];
        Plan = new(
            job.Arena.Copy<double>([.. basis.Blocks.Select(Multiplier), problem.HasIntercept ? 0 : double.PositiveInfinity]),
            problem.Options.Alpha
        )
        {
            BlockStarts = count == basis.Blocks.Length && lambda2 == 0 ? default : job.Arena.Copy<int>([.. basis.Starts, count + 1]),
            Smoothing = lambda2 > 0 ? smoothing : default,
            Stretch = stretch,
        };
    }

    public IColumns Columns { get; }

    public PenaltyPlan Plan { get; }

    /// <summary>Those of the plan, but for the intercept.</summary>
    public Block[] Blocks => _basis.Blocks;

    public double[] Multipliers { get; }

    private int Intercept => _factors.Length;

    public double Multiplier(Block block) => block.Group == Grouping.Free ? 0 : Multipliers[block.Group];

    /// <summary>The blocks that are not zero in a fit, with the stretch of the fit's entries that each has.</summary>
    public IEnumerable<(int Block, Range Entries)> Active(PathPoint point)
    {
        Slab<int> columns = point.Columns;
        for (int start = 0, end = 0; start < columns.Length && columns[start] != Intercept; start = end)
        {
            int block = Plan.BlockOf(columns[start]);
            for (int next = _basis.Starts[block + 1]; end < columns.Length && columns[end] < next;)
                end++;
            yield return (block, start..end);
        }
    }

    /// <summary>A block's degrees of freedom if only smoothing held it back.</summary>
    public double Trace(int block) => TensorPrimitives.Sum<double>(_variances.AsSpan(_basis.Starts[block].._basis.Starts[block + 1]));

    /// <summary>Writes the standard deviation of each group's part of the linear predictor.</summary>
    public void Norms(PathPoint point, Slab<double> weights, Span<double> norms)
    {
        norms.Clear();
        if (_problem.Settings.SelectsWithin)
        {
            MeasureNorms(point, weights, norms);
            return;
        }

        foreach ((int block, Range entries) in Active(point))
        {
            Slab<int> columns = point.Columns[entries];
            Slab<double> values = point.Values[entries];
            double squares = 0;
            for (int i = 0; i < columns.Length; i++)
                squares += _variances[columns[i]] * values[i] * values[i];
            if (Blocks[block].Group != Grouping.Free)
                norms[Blocks[block].Group] = Math.Sqrt(squares);
        }
    }

    /// <summary>Zeroes the penalised groups that are small beside the largest. The columns are centred, so the mean of eta stays.</summary>
    public void Threshold(PathPoint point, Slab<double> weights, double share)
    {
        double[] norms = new double[Multipliers.Length];
        Norms(point, weights, norms);
        double least = share * norms.Where((_, group) => Multipliers[group] > 0).Max();
        foreach ((int block, Range entries) in Active(point))
        {
            if (Multiplier(Blocks[block]) > 0 && norms[Blocks[block].Group] < least)
                point.Values[entries].Span.Clear();
        }
    }

    /// <summary>The fits on the scale of the data, with <paramref name="shift"/> added to the intercepts.</summary>
    public SparsePath Coefficients(Job job, IReadOnlyList<PathPoint> points, double shift)
    {
        long room = points.Sum(point => Active(point).Sum(active => (long)Blocks[active.Block].Columns.Length));
        (Memory<int> columns, Memory<double> values) = (job.NewResult<int>(room), job.NewResult<double>(room));
        double[] intercepts = new double[points.Count],
            part = new double[Blocks.Select(block => block.Columns.Length).DefaultIfEmpty().Max()];
        int[] starts = new int[points.Count + 1];
        Span<int> columnSpan = columns.Span;
        Span<double> valueSpan = values.Span;
        for (int k = 0, next = 0; k < points.Count; starts[++k] = next)
        {
            job.Checkpoint();
            PathPoint point = points[k];
            intercepts[k] = shift + (point.Columns is [.., int last] && last == Intercept ? point.Values[^1] : 0);
            bool isSorted = true;
            foreach ((int block, Range entries) in Active(point))
            {
                TurnBack(block, point.Columns[entries], point.Values[entries], part);
                int[] own = Blocks[block].Columns;
                for (int i = 0; i < own.Length; i++)
                {
                    int j = own[i];
                    if (part[i] == 0)
                        continue;
                    isSorted &= next == starts[k] || columnSpan[next - 1] < j;
                    (columnSpan[next], valueSpan[next++]) = (j, part[i]);
                    intercepts[k] -= part[i] * _basis.Moments.Means[j];
                }
            }

            if (!_problem.HasIntercept)
                intercepts[k] = 0;
            if (!isSorted)
                columnSpan[starts[k]..next].Sort(valueSpan[starts[k]..next]);
        }

        return new(_problem.X.Columns, intercepts, starts, columns[..starts[^1]], values[..starts[^1]]);
    }

    /// <summary>For groups of several blocks, which are not orthogonal to one another.</summary>
    private void MeasureNorms(PathPoint point, Slab<double> weights, Span<double> norms)
    {
        using var arena = new Arena();
        Slab<double> eta = arena.Take<double>(Columns.Rows);
        foreach (var blocks in Active(point).GroupBy(active => Blocks[active.Block].Group).Where(blocks => blocks.Key != Grouping.Free))
        {
            Range entries = blocks.First().Entries.Start..blocks.Last().Entries.End;
            eta.Span.Clear();
            Columns.AddCombination(point.Columns[entries], point.Values[entries], eta);
            norms[blocks.Key] = Math.Sqrt(Kernels.Square(eta, 0, weights));
        }
    }

    private void TurnBack(int block, Slab<int> columns, Slab<double> values, Span<double> coefficients)
    {
        ColumnMatrix turn = _basis.Turns[block];
        coefficients[..turn.Rows].Clear();
        var sum = new TermSum(coefficients[..turn.Rows]);
        for (int i = 0; i < columns.Length; i++)
            sum.Add(turn.Term(columns[i] - _basis.Starts[block], values[i] * _factors[columns[i]]));
        sum.Flush();
    }

    /// <summary>A group that is constant here, yet may not be in other rows, gets 1.</summary>
    private double[] DefaultMultipliers()
    {
        double[] multipliers = [.. Enumerable.Repeat(1.0, _problem.Groups.Count)];
        foreach ((int k, Block block) in Blocks.Index())
        {
            if (block.Group != Grouping.Free)
                multipliers[block.Group] = Math.Sqrt(_basis.Turns[k].Columns);
        }

        return multipliers;
    }
}

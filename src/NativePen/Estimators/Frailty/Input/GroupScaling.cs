using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// The solver's columns: each group centred over person-periods, and multiplied by a matrix that makes it orthonormal there. Without
/// standardising the matrix only brings the group to unit size, and the penalty's weights undo that.
/// </summary>
internal sealed class GroupScaling
{
    private const int GroupsPerTask = 64;

    private readonly DenseMatrix _x;
    private readonly ColumnGroups _groups;
    private readonly Moments _moments;
    private readonly Slab<Scaled> _scaled;

    public GroupScaling(Job job, Design design, ColumnGroups groups, Spells spells, bool standardize, bool isFold)
    {
        (_x, _groups) = (design.Matrix, groups);
        Slab<double> shares = job.Arena.Filled(_x.Rows, 0.0);
        foreach (Spell spell in spells.All)
            shares[spell.Row] = (double)spell.Length / spells.PersonPeriods;
        _moments = Moments.Measure(job, _x, shares);
        if (!isFold)
            _moments.Check(design);
        _scaled = job.Arena.Take<Scaled>(groups.Count);
        for (int group = 0; group < groups.Count; group++)
        {
            ReadOnlySpan<int> columns = groups[group];
            double factor = groups.Factors[columns[0]];
            int[] varying = double.IsFinite(factor) ? Array.FindAll(columns.ToArray(), _moments.Varies) : [];
            ColumnMatrix turn = Orthonormalise(job, columns, varying, shares);
            if (turn.Columns < varying.Length && !isFold)
            {
                throw job.Refuse(
                    "group",
                    $"the group of {design.Describe(columns[0])} is not of full rank: once centred, its {varying.Length} columns span "
                        + $"only {turn.Columns}. Leave out a column that the others determine, such as one of a full set of dummies."
                );
            }

            double size = standardize || varying.Length == 0 ? 1 : varying.Max(j => _moments.Deviations[j]);
            if (!standardize)
                turn = Diagonal(job.Arena, columns, varying, 1 / size);
            _scaled[group] = new(turn, factor * Math.Sqrt(turn.Columns) / size, factor / size / size);
        }

        Free = [.. Enumerable.Range(0, groups.Count).Where(group => Width(group) > 0 && NormWeight(group) == 0)];
    }

    /// <summary>The groups that pay no penalty.</summary>
    public int[] Free { get; }

    public int Count => _scaled.Length;

    /// <summary>0 for a group that is constant or excluded.</summary>
    public int Width(int group) => _scaled[group].Turn.Columns;

    /// <summary>Of the group's norm in the penalty.</summary>
    public double NormWeight(int group) => _scaled[group].NormWeight;

    /// <summary>Of half its squared norm.</summary>
    public double RidgeWeight(int group) => _scaled[group].RidgeWeight;

    public bool IsPenalized(int group) => Width(group) > 0 && NormWeight(group) > 0;

    public double Mean(int column) => _moments.Means[column];

    public double Deviation(int column) => _moments.Deviations[column];

    /// <summary>The design's columns that are in these groups and vary, rising.</summary>
    public int[] Columns(IEnumerable<int> groups) =>
        [.. groups.SelectMany(group => _groups[group].ToArray()).Where(_moments.Varies).Order()];

    /// <summary>One of a group's columns, with a value for each spell.</summary>
    public void Fill(int group, int index, Spells spells, Span<double> values)
    {
        values.Clear();
        ReadOnlySpan<int> columns = _groups[group];
        ReadOnlySpan<Spell> all = spells.All;
        for (int i = 0; i < columns.Length; i++)
        {
            (double factor, double mean) = (_scaled[group].Turn[index][i], Mean(columns[i]));
            ReadOnlySpan<double> column = _x.Column(columns[i]);
            for (int k = 0; k < values.Length && factor != 0; k++)
                values[k] += factor * (column[all[k].Row] - mean);
        }
    }

    /// <summary>Coefficients for all the design's columns, from the solver's for some groups.</summary>
    public double[] Unscale(ReadOnlySpan<int> groups, ReadOnlySpan<double> coefficients)
    {
        double[] beta = new double[_x.Columns];
        int next = 0;
        foreach (int group in groups)
        {
            ReadOnlySpan<int> columns = _groups[group];
            for (int index = 0; index < Width(group); index++, next++)
            {
                for (int i = 0; i < columns.Length; i++)
                    beta[columns[i]] += _scaled[group].Turn[index][i] * coefficients[next];
            }
        }

        return beta;
    }

    /// <summary>The least nu * alpha that keeps a penalised group out, given each centred column's product with the scores.</summary>
    public double EntryLevel(int group, ReadOnlySpan<double> products)
    {
        ReadOnlySpan<int> columns = _groups[group];
        (ColumnMatrix turn, double weight, _) = _scaled[group];
        if (columns.Length == 1)
            return Math.Abs(turn[0][0] * products[columns[0]]) / weight;
        double squares = 0;
        for (int index = 0; index < turn.Columns; index++)
        {
            double score = 0;
            for (int i = 0; i < columns.Length; i++)
                score += turn[index][i] * products[columns[i]];
            squares += score * score;
        }

        return Math.Sqrt(squares) / weight;
    }

    /// <summary>Each group's <see cref="EntryLevel"/>, or 0 if it has no penalty, from a score for each of the design's rows.</summary>
    public void EntryLevels(Job job, Slab<double> scores, Slab<double> products, Slab<double> levels) =>
        job.ForInBatches(
            Count,
            GroupsPerTask,
            (double)_x.Rows * _x.Columns,
            group =>
            {
                foreach (int j in _groups[group])
                    products[j] = Kernels.Dot(_x.Column(j), Mean(j), scores);
                levels[group] = IsPenalized(group) ? EntryLevel(group, products) : 0;
            }
        );

    private static ColumnMatrix Diagonal(Arena arena, ReadOnlySpan<int> columns, int[] varying, double value)
    {
        var turn = ColumnMatrix.Zeros(arena, columns.Length, varying.Length);
        for (int index = 0; index < varying.Length; index++)
            turn[index][columns.IndexOf(varying[index])] = value;
        return turn;
    }

    private ColumnMatrix Orthonormalise(Job job, ReadOnlySpan<int> columns, int[] varying, Slab<double> shares)
    {
        if (varying.Length < 2)
            return Diagonal(job.Arena, columns, varying, varying is [int only] ? 1 / Deviation(only) : 0);
        using Job scratch = job.Part(0);
        var weighted = ColumnMatrix.Take(scratch.Arena, _x.Rows, varying.Length);
        foreach ((int index, int j) in varying.Index())
        {
            Slab<double> from = _x.Column(j),
                to = weighted[index];
            for (int i = 0; i < to.Length; i++)
                to[i] = Math.Sqrt(shares[i]) * (from[i] - Mean(j)) / Deviation(j);
        }

        ColumnMatrix whitening = Whitening.Of(scratch, weighted),
            turn = ColumnMatrix.Zeros(job.Arena, columns.Length, whitening.Columns);
        foreach ((int i, int j) in varying.Index())
        {
            int place = columns.IndexOf(j);
            for (int index = 0; index < turn.Columns; index++)
                turn[index][place] = whitening[index][i] / Deviation(j);
        }

        return turn;
    }

    private readonly record struct Scaled(ColumnMatrix Turn, double NormWeight, double RidgeWeight);
}

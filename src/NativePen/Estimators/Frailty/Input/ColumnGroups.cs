using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>The columns that enter the model together, in the order of each group's first column.</summary>
internal sealed class ColumnGroups
{
    private const int WidestGroup = 1000;

    private readonly int[] _first,
        _columns;

    private ColumnGroups(int[] labels, double[] factors)
    {
        OfColumn = Ordering.ByFirstAppearance(labels);
        Factors = factors;
        _first = new int[OfColumn.Max() + 2];
        foreach (int group in OfColumn)
            _first[group + 1]++;
        for (int group = 0; group < Count; group++)
            _first[group + 1] += _first[group];
        int[] next = [.. _first];
        _columns = new int[labels.Length];
        for (int j = 0; j < labels.Length; j++)
            _columns[next[OfColumn[j]]++] = j;
    }

    public int Count => _first.Length - 1;

    public int[] OfColumn { get; }

    /// <summary>The penalty factor of each column, scaled to a mean of 1.</summary>
    public double[] Factors { get; }

    public ReadOnlySpan<int> this[int group] => _columns.AsSpan(_first[group].._first[group + 1]);

    public static ColumnGroups Read(Job job, Design design, DiscnetOptions options)
    {
        double[] factors = PenaltyFactors.Read(job.Dialect, design, options.PenaltyFactor, options.Unpenalized, options.Exclude);
        var groups = new ColumnGroups(Labels(job, design, options), PenaltyFactors.Scaled(factors));
        for (int group = 0; group < groups.Count; group++)
        {
            ReadOnlySpan<int> columns = groups[group];
            if (columns.Length > WidestGroup)
            {
                string size = Dialect.Count(columns.Length, "column");
                throw job.Refuse("group", $"the group of {design.Describe(columns[0])} has {size}, and the limit is {WidestGroup}.");
            }

            foreach (int j in columns)
            {
                if (factors[j] == factors[columns[0]])
                    continue;
                throw job.Refuse(
                    "penalty.factor",
                    $"must be equal within a group, but is {Dialect.Number(factors[columns[0]])} for {design.Describe(columns[0])} and "
                        + $"{Dialect.Number(factors[j])} for {design.Describe(j)}. An unpenalised column has 0, and an excluded one Inf."
                );
            }
        }

        return groups;
    }

    /// <summary>A column that the caller's names leave out stays with the others of its variable.</summary>
    private static int[] Labels(Job job, Design design, DiscnetOptions options)
    {
        int[] owners = design.Schema.Owners();
        if (options.Group is not Variable given)
            return owners;
        CategoricalVariable labels = GroupLabels.Read(job, design, given);
        if (options.GroupColumns is { } names && names.Count != labels.Rows)
            throw job.Refuse("group", $"has {Dialect.Count(labels.Rows, "label")} for {Dialect.Count(names.Count, "name")}.");
        return [.. GroupLabels.ByColumn(job, design, labels, options.GroupColumns, -1).Select((code, j) => code < 0 ? ~owners[j] : code)];
    }
}

using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>The groups that a fit is working on, with their standardised columns written out for each spell.</summary>
internal sealed class WorkingColumns(Job job, GroupScaling scaling, Spells spells)
{
    private const int Most = 5000;

    private readonly Stack<Slab<double>> _spare = [];
    private Dictionary<int, Slab<double>[]> _stored = [];

    public int[] Groups { get; private set; } = [];

    /// <summary>Where each group's columns start, and where the last ends.</summary>
    public int[] Starts { get; private set; } = [0];

    public Slab<double>[] Columns { get; private set; } = [];

    public int Count => Columns.Length;

    public bool Holds(int group) => _stored.ContainsKey(group);

    public void Set(int[] groups)
    {
        if (groups.AsSpan().SequenceEqual(Groups))
            return;
        long width = groups.Sum(group => (long)scaling.Width(group));
        if (width > Most)
            throw job.Refuse("lambda", $"the fit would hold {width} columns at once, and the limit is {Most}. Use a larger penalty.");
        Dictionary<int, Slab<double>[]> kept = groups.Where(Holds).ToDictionary(group => group, group => _stored[group]);
        foreach (Slab<double> column in _stored.Where(entry => !kept.ContainsKey(entry.Key)).SelectMany(entry => entry.Value))
            _spare.Push(column);
        Starts = new int[groups.Length + 1];
        foreach ((int place, int group) in groups.Index())
        {
            Starts[place + 1] = Starts[place] + scaling.Width(group);
            if (!kept.ContainsKey(group))
                kept[group] = [.. Enumerable.Range(0, scaling.Width(group)).Select(index => Make(group, index))];
        }

        (_stored, Groups, Columns) = (kept, groups, [.. groups.SelectMany(group => kept[group])]);
    }

    /// <summary>X beta for each spell.</summary>
    public void Combine(ReadOnlySpan<double> beta, Span<double> sum)
    {
        sum.Clear();
        for (int j = 0; j < Count; j++)
        {
            if (beta[j] != 0)
                Kernels.Add(beta[j], Columns[j], sum);
        }
    }

    /// <summary>X beta plus the offset.</summary>
    public void Predict(ReadOnlySpan<double> beta, Span<double> rest)
    {
        Combine(beta, rest);
        for (int k = 0; k < rest.Length && !spells.Offset.IsEmpty; k++)
            rest[k] += spells.Offset[spells.All[k].Row];
    }

    private Slab<double> Make(int group, int index)
    {
        job.Checkpoint();
        Slab<double> column = _spare.Count > 0 ? _spare.Pop() : job.Arena.Take<double>(spells.Count);
        scaling.Fill(group, index, spells, column);
        return column;
    }
}

namespace NativePen;

/// <summary>The result of <see cref="PenGroup.Splits"/>.</summary>
public sealed class PenGroupSplits
{
    internal PenGroupSplits(PenGroupSplit[] splits, long seed, IReadOnlyList<string> warnings) =>
        (Splits, Seed, Warnings) = (splits, seed, warnings);

    /// <summary>In the order in which they were asked for.</summary>
    public IReadOnlyList<PenGroupSplit> Splits { get; }

    /// <summary>The seed that was used.</summary>
    public long Seed { get; }

    /// <summary>What the call had to say. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

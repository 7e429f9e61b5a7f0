namespace NativePen;

/// <summary>An arm's odds ratio against the reference, in one stage and one group of rows.</summary>
public sealed class PsnrOdds
{
    internal PsnrOdds(string stage, string arm, string? modifier, string side, int count, double oddsRatio) =>
        (Stage, Arm, Modifier, Side, Count, OddsRatio) = (stage, arm, modifier, side, count, oddsRatio);

    /// <summary>The name of the stage.</summary>
    public string Stage { get; }

    /// <summary>The name of the arm.</summary>
    public string Arm { get; }

    /// <summary>The column that splits the rows, or null for all of them.</summary>
    public string? Modifier { get; }

    /// <summary>"all", "low" (up to the modifier's median) or "high".</summary>
    public string Side { get; }

    /// <summary>The number of rows in the group.</summary>
    public int Count { get; }

    /// <summary>The geometric mean of their odds ratios.</summary>
    public double OddsRatio { get; }
}

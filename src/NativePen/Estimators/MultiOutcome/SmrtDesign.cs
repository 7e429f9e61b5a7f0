namespace NativePen.Estimators.MultiOutcome;

/// <summary>What to simulate. The defaults are those of Agniel, Liao and Cai (2016, section 6).</summary>
internal sealed record SmrtDesign
{
    /// <summary>The number of rows.</summary>
    public int N { get; init; } = 250;

    /// <summary>For each outcome, its effects. By default the first 20, 16, 12 and 8 of 30 are 1, 0.5, 1 and 0.5.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Beta { get; init; }

    /// <summary>The frequency of the allele that the predictors count.</summary>
    public double Maf { get; init; } = 0.15;

    /// <summary>The correlation of the outcomes' errors, on the normal scale.</summary>
    public double Rho { get; init; } = 0.15;

    /// <summary>The correlation of neighbouring predictors' alleles, on the normal scale.</summary>
    public double Ld { get; init; }

    /// <summary>The number of equal levels into which each outcome is cut; 0 leaves it continuous.</summary>
    public int Levels { get; init; } = 10;

    /// <summary>Whether the outcomes are in turn clamped, binary, right-censored and in quartiles.</summary>
    public bool Mixed { get; init; }

    /// <summary>Gives the same data in every language.</summary>
    public long? Seed { get; init; }
}

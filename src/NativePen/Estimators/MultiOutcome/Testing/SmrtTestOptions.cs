using NativePen.Numerics;

namespace NativePen;

/// <summary>The hypotheses over which error is controlled.</summary>
public enum SmrtScope
{
    /// <summary>Each predictor's effects.</summary>
    Predictor,

    /// <summary>All effects.</summary>
    Global,
}

/// <summary>How a test allows for the other hypotheses of its family.</summary>
public enum SmrtAdjustment
{
    /// <summary>Each statistic is compared with the largest draw among it and the smaller ones.</summary>
    Stepdown,

    /// <summary>Each is compared with the largest draw of the family.</summary>
    Sup,

    /// <summary>Its own p-value is multiplied by the size of the family.</summary>
    Bonferroni,

    /// <summary>It does not.</summary>
    None,
}

/// <summary>The null distribution of the statistics.</summary>
public enum SmrtReference
{
    /// <summary>The statistics of the permutations.</summary>
    Permutation,

    /// <summary>The perturbations' distances from the estimate.</summary>
    Resampling,

    /// <summary>The standard normal.</summary>
    Normal,
}

/// <summary>Whether the test is protected against correlated predictors.</summary>
public enum SmrtMethod
{
    /// <summary>No p-value is below Holm's multiple of the unpenalised Wald p-value.</summary>
    Guarded,

    /// <summary>The paper's test, which rejects too often for a null predictor that is correlated with an active one.</summary>
    Paper,
}

/// <summary>The settings of <see cref="SmrtFit.Test"/>.</summary>
public sealed record SmrtTestOptions
{
    /// <summary>A predictor is reported only if it acts on at least this many outcomes.</summary>
    public int K { get; init; } = 1;

    /// <summary>The family-wise error rate.</summary>
    public double Fwer { get; init; } = 0.05;

    /// <summary>The family.</summary>
    public SmrtScope Scope { get; init; }

    /// <summary>The adjustment.</summary>
    public SmrtAdjustment Adjust { get; init; }

    /// <summary>The reference.</summary>
    public SmrtReference Reference { get; init; }

    /// <summary>The number of false rejections in a family that do not yet count as an error.</summary>
    public int Nfalse { get; init; }

    /// <summary>The share of false rejections in a family that does not yet count as an error.</summary>
    public double? Fdp { get; init; }

    /// <summary>The guard.</summary>
    public SmrtMethod Method { get; init; }

    internal void Check(Dialect dialect, int outcomes)
    {
        dialect.RequireDefined("scope", Scope);
        dialect.RequireDefined("adjust", Adjust);
        dialect.RequireDefined("reference", Reference);
        dialect.RequireDefined("method", Method);
        dialect.Require(K >= 1 && K <= outcomes, "k", K, $"from 1 to {outcomes}, the number of outcomes");
        dialect.Require(Fwer is > 0 and < 1, "fwer", Fwer, "above 0 and below 1");
        dialect.Require(Nfalse >= 0, "nfalse", Nfalse, "0 or more");
        dialect.Require(Fdp is null or (> 0 and < 1), "fdp", Fdp ?? 0, "above 0 and below 1");
        if (Reference == SmrtReference.Normal && Adjust is SmrtAdjustment.Stepdown or SmrtAdjustment.Sup)
            throw dialect.Refuse(
                "reference",
                $"\"normal\" has no joint draws, so {dialect.Name("adjust")} must be \"bonferroni\" or \"none\"."
            );
        if (Nfalse > 0 && Fdp is not null)
            throw dialect.Refuse("fdp", $"chooses {dialect.Name("nfalse")} itself. Give only one of them.");
        if ((Nfalse > 0 || Fdp is not null) && (K > 1 || Adjust != SmrtAdjustment.Stepdown))
            throw dialect.Refuse(Fdp is null ? "nfalse" : "fdp", $"needs {dialect.Name("k")} = 1 and the stepdown.");
    }
}

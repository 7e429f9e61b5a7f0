using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>The penalty of <see cref="Smrt"/>.</summary>
public enum SmrtPenalty
{
    /// <summary>The adaptive hierarchical lasso, which drops whole predictors and single effects.</summary>
    Hlasso,

    /// <summary>An adaptive lasso for each outcome alone.</summary>
    Alasso,

    /// <summary>No penalty: the paper's MRT.</summary>
    None,
}

/// <summary>The settings of <see cref="Smrt"/>.</summary>
public sealed record SmrtOptions
{
    /// <summary>Covariates, which are never penalised or tested.</summary>
    public Predictors? Z { get; init; }

    /// <summary>The penalty.</summary>
    public SmrtPenalty Penalty { get; init; }

    /// <summary>The grid. By default 0, 10^-1, 10^-0.9 and so on, until a fit is all zero.</summary>
    public IReadOnlyList<double>? Lambda { get; init; }

    /// <summary>The criterion's price for a non-zero effect. By default min(n^0.1, log n).</summary>
    public double? BicPenalty { get; init; }

    /// <summary>The number of perturbations, which give standard errors and intervals.</summary>
    public int Nperturb { get; init; } = 1000;

    /// <summary>The number of permutations, which give the tests their usual reference.</summary>
    public int Nperm { get; init; } = 1000;

    /// <summary>Rows by draws: weights to use in place of <see cref="Nperturb"/> random ones.</summary>
    public Predictors? PerturbWeights { get; init; }

    /// <summary>Rows by draws: permutations to use in place of <see cref="Nperm"/> random ones.</summary>
    public Predictors? PermIndex { get; init; }

    /// <summary>Whether each permutation chooses its own lambda.</summary>
    public bool PermRetune { get; init; }

    /// <summary>The tolerance of a resample's fits, in squared standard errors.</summary>
    public double Thresh { get; init; } = 1e-7;

    /// <summary>Fixes the resamples.</summary>
    public long? Seed { get; init; }

    /// <summary>Whether to drop rows with a missing predictor or covariate, with a warning, and not refuse them.</summary>
    public bool DropMissing { get; init; }

    internal void Check(Dialect dialect)
    {
        const int MostDraws = 1_000_000;
        dialect.RequireDefined("penalty", Penalty);
        dialect.Require(BicPenalty is null or (>= 0 and <= 1e100), "bic.penalty", BicPenalty ?? 0, "from 0 to 1e100");
        dialect.RequireCount("nperturb", Nperturb, 0, MostDraws);
        dialect.RequireCount("nperm", Nperm, 0, MostDraws);
        dialect.Require(Thresh is >= 1e-16 and <= 0.01, "thresh", Thresh, "from 1e-16 to 0.01");
        if (Lambda is null)
            return;
        dialect.Require(Grids.Check(dialect, "lambda", Lambda).Max() <= 1e100, "lambda", Lambda.Max(), "at most 1e100");
        if (Penalty == SmrtPenalty.None)
            throw dialect.Refuse("lambda", "cannot be used without a penalty.");
    }
}

using NativePen.Estimators.Odds;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>The penalty of a proportional-odds fit.</summary>
public enum OddsPenalty
{
    /// <summary>The lasso, with each factor divided by the size of an initial estimate.</summary>
    Adaptive,

    /// <summary>The lasso.</summary>
    Lasso,

    /// <summary>No penalty: the maximum marginal likelihood estimate (MMLE).</summary>
    None,
}

/// <summary>What chooses lambda.</summary>
public enum OddsCriterion
{
    /// <summary>Schwarz's criterion, counting the non-zero coefficients.</summary>
    Bic,

    /// <summary>Generalised cross-validation (Lu and Zhang 2007, section 4.2).</summary>
    Gcv,

    /// <summary>Akaike's criterion, counting the non-zero coefficients.</summary>
    Aic,
}

/// <summary>Where the adaptive lasso's initial estimates come from.</summary>
public enum OddsInit
{
    /// <summary>The MMLE if it exists, else the lasso.</summary>
    Auto,

    /// <summary>The unpenalised fit.</summary>
    Mmle,

    /// <summary>The lasso fit chosen by the same criterion.</summary>
    Lasso,

    /// <summary>A ridge fit, with as much penalty as there are columns.</summary>
    Ridge,

    /// <summary><see cref="PenOddsOptions.InitBeta"/>.</summary>
    User,
}

/// <summary>How the marginal likelihood is computed.</summary>
public enum OddsMethod
{
    /// <summary>Exactly up to 500 rows, else by Laplace's approximation.</summary>
    Auto,

    /// <summary>By quadrature.</summary>
    Exact,

    /// <summary>By Laplace's approximation, in linear time.</summary>
    Laplace,

    /// <summary>By the importance sampler of Lu and Zhang (2007), which biases estimates towards 0.</summary>
    Sampling,
}

/// <summary>The settings of <see cref="PenOdds"/>.</summary>
public sealed record PenOddsOptions
{
    /// <summary>The penalty on each coefficient.</summary>
    public OddsPenalty Penalty { get; init; }

    /// <summary>What chooses lambda.</summary>
    public OddsCriterion Criterion { get; init; }

    /// <summary>The source of the adaptive lasso's initial estimates.</summary>
    public OddsInit Init { get; init; }

    /// <summary>Initial estimates on the scale of the data, in place of <see cref="Init"/>. A penalised column given 0 stays 0.</summary>
    public ColumnValues? InitBeta { get; init; }

    /// <summary>A grid to use in place of the default.</summary>
    public IReadOnlyList<double>? Lambda { get; init; }

    /// <summary>The length of the default grid.</summary>
    public int Nlambda { get; init; } = 100;

    /// <summary>The end of the default grid as a share of its start: by default 0.01 with more columns than rows, else 0.0001.</summary>
    public double? LambdaMinRatio { get; init; }

    /// <summary>Multiplies each column's penalty: 0 leaves it unpenalised and infinity leaves it out.</summary>
    public ColumnValues? PenaltyFactor { get; init; }

    /// <summary>Columns whose factor is 0.</summary>
    public ColumnSet? Unpenalized { get; init; }

    /// <summary>Columns to leave out.</summary>
    public ColumnSet? Exclude { get; init; }

    /// <summary>A known part of each row's linear predictor.</summary>
    public Variable? Offset { get; init; }

    /// <summary>Whether the lasso penalises the coefficients of columns scaled to variance 1. Adaptive weights undo any scale.</summary>
    public bool Standardize { get; init; } = true;

    /// <summary>How the likelihood is computed.</summary>
    public OddsMethod Method { get; init; }

    /// <summary>The sampler's number of draws.</summary>
    public int Nsim { get; init; } = 2000;

    /// <summary>Fixes the sampler's draws.</summary>
    public long? Seed { get; init; }

    /// <summary>A fit has converged when a Newton step would move no linear predictor by this much.</summary>
    public double Thresh { get; init; } = 1e-7;

    /// <summary>The most Newton steps at one lambda.</summary>
    public int Maxit { get; init; } = 50;

    /// <summary>Whether to drop rows with missing values, with a warning, and not refuse them.</summary>
    public bool DropMissing { get; init; }

    internal void Check(Dialect dialect)
    {
        dialect.RequireDefined("penalty", Penalty);
        dialect.RequireDefined("criterion", Criterion);
        dialect.RequireDefined("init", Init);
        dialect.RequireDefined("method", Method);
        Grids.RequireLength(dialect, Nlambda);
        dialect.Require(LambdaMinRatio is null or (> 0 and < 1), "lambda.min.ratio", LambdaMinRatio ?? 0, "above 0 and below 1");
        dialect.Require(Nsim >= 1, "nsim", Nsim, "at least 1");
        dialect.Require(Thresh is >= 1e-12 and < 1, "thresh", Thresh, "at least 1e-12 and below 1");
        dialect.RequireCount("maxit", Maxit, 1, OddsSolver.MostSteps);
        if (Lambda is not null)
            Grids.Check(dialect, "lambda", Lambda);
        if (Lambda is not null && Penalty == OddsPenalty.None)
            throw dialect.Refuse("lambda", "cannot be used without a penalty.");
        if (Penalty != OddsPenalty.Adaptive && (Init != OddsInit.Auto || InitBeta is not null))
            throw dialect.Refuse("init", "applies only to the adaptive penalty.");
        if (Init != OddsInit.Auto && Init == OddsInit.User != InitBeta is not null)
            throw dialect.Refuse("init", $"is {Init}, so {dialect.Name("init.beta")} must {(InitBeta is null ? "" : "not ")}be given.");
    }
}

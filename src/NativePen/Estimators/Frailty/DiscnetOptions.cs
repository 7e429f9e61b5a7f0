using NativePen.Estimators.Frailty;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>What turns a linear predictor into the chance of an event in one period.</summary>
public enum HazardLink
{
    /// <summary>Coefficients are log odds ratios.</summary>
    Logit,

    /// <summary>Coefficients are the log hazard ratios of a Cox model whose times are grouped.</summary>
    Cloglog,
}

/// <summary>What chooses lambda, for each alpha and nu.s.</summary>
public enum DiscnetTune
{
    /// <summary>The lambda at which permuted data would first select a column.</summary>
    Permutation,

    /// <summary>The least BIC of the refits along a path. Better for groups.</summary>
    Bic,
}

/// <summary>What chooses alpha and nu.s.</summary>
public enum DiscnetCriterion
{
    /// <summary>The refit's BIC.</summary>
    Bic,

    /// <summary>The marginal deviance of held-out ids.</summary>
    CrossValidation,
}

/// <summary>How the selected columns are refitted.</summary>
public enum DiscnetRefitMethod
{
    /// <summary>Penalised quasi-likelihood, as in the paper. It underestimates the frailty variance.</summary>
    Pql,

    /// <summary>Maximum marginal likelihood, by adaptive quadrature.</summary>
    Aghq,
}

/// <summary>The settings of <see cref="Discnet"/>.</summary>
public sealed record DiscnetOptions
{
    private const int MostCells = 10_000;
    private const int MostPermutations = 1_000_000;
    private const double MostRidge = 1e8;

    /// <summary>Rows with one id share a frailty, and a fold. By default the <see cref="Subject"/>, else the row.</summary>
    public Variable? Id { get; init; }

    /// <summary>Rows with one label are one subject's, so their spells must not overlap.</summary>
    public Variable? Subject { get; init; }

    /// <summary>The link.</summary>
    public HazardLink Link { get; init; }

    /// <summary>The lasso's shares of the penalty to try, each above 0 and at most 1.</summary>
    public IReadOnlyList<double> Alpha { get; init; } = [1, 0.95, 0.8, 0.7, 0.6, 0.5];

    /// <summary>Penalties for each person-period, among which BIC chooses.</summary>
    public IReadOnlyList<double>? Lambda { get; init; }

    /// <summary>A label for each column or each variable. By default the dummies of a factor are a group.</summary>
    public Variable? Group { get; init; }

    /// <summary>The ridges on the baseline to try.</summary>
    public IReadOnlyList<double> NuS { get; init; } = [0.01, 0.1, 1, 15, 25, 50, 100];

    /// <summary>What chooses lambda, unless <see cref="Lambda"/> is given.</summary>
    public DiscnetTune Tune { get; init; }

    /// <summary>What chooses alpha and nu.s.</summary>
    public DiscnetCriterion Criterion { get; init; }

    /// <summary>How the chosen model is refitted. It does not change what is chosen.</summary>
    public DiscnetRefitMethod Refit { get; init; }

    /// <summary>Multiples of the penalty, equal within a group, and rescaled to a mean of 1.</summary>
    public ColumnValues? PenaltyFactor { get; init; }

    /// <summary>Columns that are always in the model.</summary>
    public ColumnSet? Unpenalized { get; init; }

    /// <summary>Columns that are never in it.</summary>
    public ColumnSet? Exclude { get; init; }

    /// <summary>The frailty variance, 0 for no frailty. By default it is estimated.</summary>
    public double? Sigma2 { get; init; }

    /// <summary>The number of permutations.</summary>
    public int Nperm { get; init; } = 500;

    /// <summary>The quantile of the permutations' lambdas to take. Higher selects less.</summary>
    public double PermQuantile { get; init; } = 0.5;

    /// <summary>The length of the path.</summary>
    public int Nlambda { get; init; } = 50;

    /// <summary>The last lambda over the first, when BIC chooses.</summary>
    public double LambdaMinRatio { get; init; } = 0.05;

    /// <summary>When BIC chooses, the most non-zero coefficients: by default half the events, or no limit for given lambdas.</summary>
    public int? Dfmax { get; init; }

    /// <summary>The number of folds to draw.</summary>
    public int Nfolds { get; init; } = 10;

    /// <summary>A label for each row's fold, in place of drawing them.</summary>
    public Variable? Foldid { get; init; }

    /// <summary>The number of draws of the folds to average over.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>Added to each row's linear predictor.</summary>
    public Variable? Offset { get; init; }

    /// <summary>Whether each group is made orthonormal over the person-periods, or only centred.</summary>
    public bool Standardize { get; init; } = true;

    /// <summary>A fit has converged when no standardised parameter moves by this much.</summary>
    public double Thresh { get; init; } = 1e-7;

    /// <summary>For permutations and folds, from 0 to 2^53. By default one is drawn from the system.</summary>
    public long? Seed { get; init; }

    /// <summary>Whether incomplete rows are dropped, rather than refused.</summary>
    public bool DropMissing { get; init; }

    /// <summary>Rows with one label share a fold, where that is more than an id, as the copies in a bootstrap sample are.</summary>
    internal Variable? FoldUnit { get; init; }

    /// <summary>The column that each entry of <see cref="Group"/> is for, if the caller named them.</summary>
    internal IReadOnlyList<string>? GroupColumns { get; init; }

    internal bool Permutes => Lambda is null && Tune == DiscnetTune.Permutation;

    internal void Check(Dialect dialect)
    {
        dialect.RequireDefined("link", Link);
        dialect.RequireDefined("tune", Tune);
        dialect.RequireDefined("criterion", Criterion);
        dialect.RequireDefined("refit", Refit);
        dialect.RequireEach("alpha", Alpha, alpha => alpha is >= 1e-10 and <= 1, "above 0 and at most 1");
        dialect.RequireEach("nu.s", NuS, nuS => nuS is 0 or (>= 1e-8 and <= MostRidge), "0, or from 1e-8 to 1e8");
        if ((long)Alpha.Count * NuS.Count > MostCells)
            throw dialect.Refuse("alpha", $"with {dialect.Name("nu.s")} makes more than {MostCells} cells to try.");
        if (Lambda is not null)
            Grids.Check(dialect, "lambda", Lambda);
        if (Sigma2 is double sigma2)
            dialect.Require(sigma2 is 0 or (>= 1e-100 and <= VarianceSearch.Cap), "sigma2", sigma2, $"from 0 to {VarianceSearch.Cap}");
        dialect.RequireCount("nperm", Nperm, 1, MostPermutations);
        dialect.RequireShare("perm.quantile", PermQuantile);
        Grids.RequireLength(dialect, Nlambda);
        dialect.Require(LambdaMinRatio is > 0 and < 1, "lambda.min.ratio", LambdaMinRatio, "above 0 and below 1");
        dialect.Require(Dfmax is null or >= 0, "dfmax", Dfmax ?? 0, "0 or more");
        dialect.Require(Nfolds >= 3 || Foldid is not null, "nfolds", Nfolds, "at least 3");
        dialect.Require(Thresh is >= 1e-12 and < 1, "thresh", Thresh, "at least 1e-12, and below 1");
        if (Dfmax is not null && Permutes)
            throw dialect.Refuse(
                "dfmax",
                $"applies only when BIC chooses lambda: set {dialect.Name("tune")} to \"bic\", or give the lambdas."
            );
        if (Criterion != DiscnetCriterion.CrossValidation && (Foldid is not null || Repeats != 1))
            throw dialect.Refuse(Foldid is null ? "repeats" : "foldid", $"applies only when {dialect.Name("criterion")} is \"cv\".");
    }
}

/// <summary>The settings that <see cref="Discnet.FitImputed"/> adds.</summary>
public sealed record DiscnetImputedOptions
{
    /// <summary>The share of the sets that must select a column.</summary>
    public double MinShare { get; init; } = 0.6;
}

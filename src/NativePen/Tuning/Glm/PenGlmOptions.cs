using NativePen.Families;

namespace NativePen;

/// <summary>The penalty on each coefficient.</summary>
public enum Penalty
{
    /// <summary>The lasso, or with alpha below 1 the elastic net (Zou and Hastie 2005).</summary>
    Lasso,

    /// <summary>The lasso with factors from a pilot fit (Zou 2006).</summary>
    Adaptive,

    /// <summary>The minimax concave penalty (Zhang 2010).</summary>
    Mcp,

    /// <summary>Smoothly clipped absolute deviation (Fan and Li 2001).</summary>
    Scad,

    /// <summary>The seamless L0 penalty (Dicker, Huang and Lin 2013).</summary>
    Selo,
}

/// <summary>Whose rules to follow where glmnet and ncvreg differ: grids, the scaling of factors, stopping and cross-validation.</summary>
public enum Convention
{
    /// <summary>The default, but for MCP and SCAD in ncvreg's families.</summary>
    Glmnet,

    /// <summary>The default for MCP and SCAD in the gaussian, binomial, poisson and Cox families, the only ones that it has.</summary>
    Ncvreg,
}

/// <summary>The settings of <see cref="PenGlm"/>. Names, defaults and meanings are glmnet's, then ncvreg's.</summary>
public sealed record PenGlmOptions : PathOptions
{
    /// <summary>
    /// Another link than the family's own. Giving one, even that, makes it what glmnet calls a family object: then two columns of
    /// binomial counts are successes and failures, in that order.
    /// </summary>
    public Link? Link { get; init; }

    /// <summary>The negative binomial's shape.</summary>
    public double? Theta { get; init; }

    /// <summary>Whether a column enters a multinomial model for all classes at once.</summary>
    public bool GroupClasses { get; init; }

    /// <summary>Whether to scale each of several gaussian responses to variance 1.</summary>
    public bool StandardizeResponse { get; init; }

    /// <summary>Whether to penalise the coefficients of columns scaled to variance 1. They are reported on the scale of the data.</summary>
    public bool Standardize { get; init; } = true;

    /// <summary>Whether to fit an intercept.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>The convergence threshold.</summary>
    public double Thresh { get; init; } = 1e-7;

    /// <summary>Ends the path after a fit with more non-zero coefficients than this.</summary>
    public int? Dfmax { get; init; }

    /// <summary>Ends the path, with a warning, before more columns than this have ever been non-zero.</summary>
    public int? Pmax { get; init; }

    /// <summary>Multiplies each column's penalty: 0 leaves it unpenalised and infinity leaves it out.</summary>
    public ColumnValues? PenaltyFactor { get; init; }

    /// <summary>The least value of each coefficient, 0 or less: one for all, or one for each column.</summary>
    public ColumnValues? LowerLimits { get; init; }

    /// <summary>The greatest value of each coefficient, 0 or more: one for all, or one for each column.</summary>
    public ColumnValues? UpperLimits { get; init; }

    /// <summary>Whether also to refit each set of non-zero columns without a penalty (Meinshausen 2007).</summary>
    public bool Relax { get; init; }

    /// <summary>The most passes over the working set, for the whole path.</summary>
    public int Maxit { get; init; } = 100_000;

    /// <summary>
    /// A default grid ends when the share of deviance explained gains less than this (glmnet's convention, convex penalties).
    /// </summary>
    public double Fdev { get; init; } = 1e-5;

    /// <summary>A default grid ends when the share of deviance explained passes this (glmnet's convention).</summary>
    public double Devmax { get; init; } = 0.999;

    /// <summary>The fewest fits before a default grid may end (glmnet's convention).</summary>
    public int Mnlam { get; init; } = 5;

    /// <summary>The penalty on each coefficient.</summary>
    public Penalty Penalty { get; init; }

    /// <summary>The concavity: by default 3 for MCP and 3.7 for SCAD.</summary>
    public double? Gamma { get; init; }

    /// <summary>The size at which SELO has charged more than half of its price.</summary>
    public double Tau { get; init; } = 0.005;

    /// <summary>
    /// The adaptive lasso's pilot coefficients, on the scale of the data. By default a ridge fit, made again in every fold.
    /// </summary>
    public ColumnValues? Init { get; init; }

    /// <summary>The adaptive lasso divides each factor by the size of the standardised pilot coefficient to this power.</summary>
    public double Power { get; init; } = 1;

    /// <summary>By default ncvreg's for MCP and SCAD in its families, else glmnet's.</summary>
    public Convention? Convention { get; init; }

    /// <summary>Whether to use adaptive rescaling (Breheny and Huang 2011). By default, under ncvreg's convention.</summary>
    public bool? Rescale { get; init; }

    /// <summary>Whether to find where a non-convex path stops being locally convex.</summary>
    public bool Convex { get; init; } = true;

    internal FamilyChoice FamilyChoice => new(Family, Link, Theta, CoxTies, StandardizeResponse);
}

/// <summary>The settings that <see cref="PenGlm.CrossValidate"/> adds.</summary>
public sealed record CvPenGlmOptions
{
    /// <summary>How rows are split.</summary>
    public FoldOptions Folds { get; init; } = new();

    /// <summary>How held-out predictions are scored.</summary>
    public Measure TypeMeasure { get; init; }

    /// <summary>Whether to pair a fold's fits with the full path's by position, and not by lambda (glmnet's convention).</summary>
    public bool AlignByFraction { get; init; }

    /// <summary>Whether standard errors are taken over folds, and not rows (glmnet's convention; ncvreg's takes them over rows).</summary>
    public bool Grouped { get; init; } = true;

    /// <summary>Whether to keep the held-out linear predictors.</summary>
    public bool Keep { get; init; }

    /// <summary>Whether to keep the held-out means.</summary>
    public bool ReturnY { get; init; }

    /// <summary>For a relaxed fit, the shares of the penalised fit to try. By default 0, 0.25, 0.5, 0.75 and 1.</summary>
    public IReadOnlyList<double>? Gamma { get; init; }

    /// <summary>For each fold, repeat after repeat, the columns to leave out there in place of the full fit's.</summary>
    internal ColumnSet?[]? FoldExclude { get; init; }

    /// <summary>Whether folds take the full fit's default ratio for their grids, and not the one for their own number of rows.</summary>
    internal bool ShareRatio { get; init; }
}

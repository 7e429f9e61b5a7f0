using NativePen.Estimators.Nested;

namespace NativePen;

/// <summary>One cell of the grid.</summary>
public sealed record PsnrCell
{
    internal PsnrCell() { }

    /// <summary>The strength of the lasso.</summary>
    public double Lambda1 { get; internal init; }

    /// <summary>The strength of the nesting penalty.</summary>
    public double Lambda2 { get; internal init; }

    /// <summary>The number of non-zero slopes.</summary>
    public int Df { get; internal init; }

    /// <summary>The number of columns that are active in any stage.</summary>
    public int Nvar { get; internal init; }

    /// <summary>Summed over the stages.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>Minus the log-likelihood over n, plus the penalties.</summary>
    public double Objective { get; internal init; }

    /// <summary>The extended BIC, or BIC.</summary>
    public double Criterion { get; internal init; }

    /// <summary>Whether the fit is a finite stationary point.</summary>
    public bool Converged { get; internal init; }

    /// <summary>Whether every selected column stays in the later stages.</summary>
    public bool Nested { get; internal init; }
}

/// <summary>A fitted grid, and the cell that its criterion chose.</summary>
public sealed class PsnrFit : PsnrModel
{
    internal PsnrFit(NestedModel model, int best)
        : base(model, best) { }

    /// <summary>The cells that were fitted, with lambda1 falling and then lambda2 falling.</summary>
    public IReadOnlyList<PsnrCell> Grid { get; internal init; } = [];

    /// <summary>The position of the chosen cell.</summary>
    public int Best => Chosen;

    /// <summary>The arms of the treatment, the reference first, or null.</summary>
    public IReadOnlyList<string>? Arms => Model.Treatment?.Arms;

    internal PsnrOptions Options { get; init; } = new();

    internal double[] PenaltyFactor { get; init; } = [];

    /// <summary>The odds ratios of the arms among these rows. It needs a treatment and the logit link.</summary>
    public IReadOnlyList<PsnrOdds> Odds(Predictors x, int? which = null) => At(which, (job, cell) => TreatmentOdds.Of(job, Model, cell, x));
}

/// <summary>A cross-validated grid.</summary>
public sealed class CvPsnrFit
{
    internal CvPsnrFit(PsnrFit fit) => Fit = fit;

    /// <summary>The fit to all rows. Its warnings are those of the whole call.</summary>
    public PsnrFit Fit { get; }

    /// <summary>For each cell, the held-out deviance of a subject.</summary>
    public IReadOnlyList<double> Cvm { get; internal init; } = [];

    /// <summary>Its standard error, over folds.</summary>
    public IReadOnlyList<double> Cvsd { get; internal init; } = [];

    /// <summary>The cell with the least held-out deviance.</summary>
    public int IndexMin { get; internal init; }

    /// <summary>The cell with the fewest non-zero slopes within one standard error of that.</summary>
    public int Index1se { get; internal init; }

    /// <summary>Each row's fold in the first repeat, or -1 for a row that was not used.</summary>
    public IReadOnlyList<int> Foldid { get; internal init; } = [];
}

/// <summary>Stages that were fitted one by one. The tables are columns of x by stages, with NaN for a column that was not fitted.</summary>
public sealed class PsnrStagewiseFit : PsnrModel
{
    internal PsnrStagewiseFit(NestedModel model)
        : base(model, 0) { }

    /// <summary>Each stage's lambda.min, or null for maximum likelihood.</summary>
    public IReadOnlyList<double>? Lambda { get; internal init; }

    /// <summary>For maximum likelihood, from the expected information.</summary>
    public Matrix? StandardErrors { get; internal init; }

    /// <summary>For maximum likelihood, two-sided Wald tests. They are not valid if the same rows chose the columns.</summary>
    public Matrix? PValues { get; internal init; }

    /// <summary>Those, with Bonferroni's adjustment within each stage.</summary>
    public Matrix? AdjustedPValues { get; internal init; }

    internal PsnrMethod Method { get; init; }

    internal int[]? Foldid { get; init; }
}

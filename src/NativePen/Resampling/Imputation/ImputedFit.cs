namespace NativePen;

/// <summary>One coefficient over the sets that could be fitted. Where it is not selected it counts as 0, with no variance.</summary>
public readonly struct ImputedRow
{
    internal ImputedRow(int outcome, int term, double share, double estimate, PooledTerm? pooled) =>
        (Outcome, Term, Share, Estimate, Pooled) = (outcome, term, share, estimate, pooled);

    /// <summary>The position of its linear predictor.</summary>
    public int Outcome { get; }

    /// <summary>The position of its term, or -1 for the intercept.</summary>
    public int Term { get; }

    /// <summary>The share of sets that select it.</summary>
    public double Share { get; }

    /// <summary>Its mean.</summary>
    public double Estimate { get; }

    /// <summary>By Rubin's rules, or null if the estimator gives no standard errors.</summary>
    public PooledTerm? Pooled { get; }
}

/// <summary>The fits to several imputed data sets, combined.</summary>
public sealed class ImputedFit
{
    internal ImputedFit(Matrix coefficients, Matrix fitted) => (Coefficients, Fitted) = (coefficients, fitted);

    /// <summary>The intercept, if any, and every term of the first linear predictor, then of the second, and so on.</summary>
    public IReadOnlyList<ImputedRow> Table { get; internal init; } = [];

    /// <summary>Null if the predictors had no names.</summary>
    public IReadOnlyList<string>? TermNames { get; internal init; }

    /// <summary>The names of the linear predictors, or null if there is one.</summary>
    public IReadOnlyList<string>? OutcomeNames { get; internal init; }

    /// <summary>A row for each of <see cref="Table"/> and a column for each set, which is NaN if it failed.</summary>
    public Matrix Coefficients { get; }

    /// <summary>
    /// Predictions averaged over the sets, as rows by outcomes: the expected outcome, or for times and ordered outcomes the linear
    /// predictor. NaN for a row that some set did not use.
    /// </summary>
    public Matrix Fitted { get; }

    /// <summary>The sets that failed or warned.</summary>
    public IReadOnlyList<ReplicateProblem> Problems { get; internal init; } = [];

    /// <summary>The seed that was used.</summary>
    public long Seed { get; internal init; }

    /// <summary>What the call had to say, such as that sets failed. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What the caller asked to keep of each set's fit, or null if it failed.</summary>
    internal double[]?[] Kept { get; init; } = [];
}

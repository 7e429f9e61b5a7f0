using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen;

/// <summary>How one coefficient varies over the replicates that could be fitted. Where it is not selected it counts as 0.</summary>
public readonly struct StabilityRow
{
    internal StabilityRow(int outcome, int term, double estimate, double share, double positive, double mean, double lower, double upper) =>
        (Outcome, Term, Estimate, Share, Positive, Mean, Lower, Upper) = (outcome, term, estimate, share, positive, mean, lower, upper);

    /// <summary>The position of its linear predictor.</summary>
    public int Outcome { get; }

    /// <summary>The position of its term.</summary>
    public int Term { get; }

    /// <summary>In the fit to all rows.</summary>
    public double Estimate { get; }

    /// <summary>The share of replicates that select it.</summary>
    public double Share { get; }

    /// <summary>The share in which it is positive.</summary>
    public double Positive { get; }

    /// <summary>Its mean.</summary>
    public double Mean { get; }

    /// <summary>The lower end of its percentile interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end.</summary>
    public double Upper { get; }
}

/// <summary>The stability of an estimator's selection.</summary>
public sealed class StabilityResult : ResamplingResult
{
    internal StabilityResult(Job job, Study study, Attempts attempts)
        : base(job, study, attempts) { }

    /// <summary>Every term of the first linear predictor, then of the second, and so on.</summary>
    public IReadOnlyList<StabilityRow> Table { get; internal init; } = [];

    /// <summary>Null if the predictors had no names.</summary>
    public IReadOnlyList<string>? TermNames { get; internal init; }

    /// <summary>
    /// The caller's variables, each of which may give several terms, then the estimator's own. Null if they had no names.
    /// </summary>
    public IReadOnlyList<string>? VariableNames { get; internal init; }

    /// <summary>For each variable, the share of replicates that select any of its terms for any outcome.</summary>
    public IReadOnlyList<double> VariableShares { get; internal init; } = [];

    /// <summary>The number of variables that each replicate selects; NaN if it failed.</summary>
    public IReadOnlyList<double> Sizes { get; internal init; } = [];

    /// <summary>If kept, the coefficients, with a row for each of <see cref="Table"/> and a column for each replicate.</summary>
    public Matrix? Draws { get; internal init; }
}

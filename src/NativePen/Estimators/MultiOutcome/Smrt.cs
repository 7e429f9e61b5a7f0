using NativePen.Estimators.MultiOutcome;
using NativePen.Numerics;

namespace NativePen;

/// <summary>
/// Sparse multiple regulation testing (Agniel, Liao and Cai 2016): which predictors act on which of several outcomes.
/// Input that cannot be used gives an <see cref="ArgumentException"/> that names the argument and the cause.
/// </summary>
public static class Smrt
{
    /// <summary>Fits a transformation model to each outcome, shrinks them together, and draws the resamples that tests need.</summary>
    public static SmrtFit Fit(Predictors x, IReadOnlyList<SmrtOutcome> y, SmrtOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Fit(job, x, y, options ?? new());
    }

    /// <summary><see cref="Fit(Predictors, IReadOnlyList{SmrtOutcome}, SmrtOptions, RunOptions)"/>, for <see cref="Workflow"/>.</summary>
    public static Estimator Estimator(Predictors x, IReadOnlyList<SmrtOutcome> y, SmrtOptions? options = null) =>
        new SmrtEstimator(x, [.. y], options ?? new());

    internal static SmrtFit Fit(Job job, Predictors x, IReadOnlyList<SmrtOutcome> y, SmrtOptions options) =>
        new SmrtFitter(job, new(job, x, y, options)).Fit();
}

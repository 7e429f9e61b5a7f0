using NativePen.Estimators.Frailty;
using NativePen.Numerics;

namespace NativePen;

/// <summary>
/// Discrete-time survival with a Gaussian frailty, a ridge on the baseline and a group elastic net (Saha and Sundaram 2021).
/// Each row is a spell: its start, if given, is the number of periods before it, and its time is its last period, counting from 1.
/// Input that cannot be used gives an <see cref="ArgumentException"/> that names the argument and the cause.
/// </summary>
public static class Discnet
{
    /// <summary>Tunes the penalties, selects columns and refits them.</summary>
    public static DiscnetFit Fit(Predictors x, Responses y, DiscnetOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Fit(job, x, y.Values, options ?? new());
    }

    /// <summary>Tunes on each imputed set under one seed, and pools the refits of the columns that enough sets select.</summary>
    public static DiscnetImputedFit FitImputed(
        IReadOnlyList<Predictors> x,
        Responses y,
        DiscnetOptions? options = null,
        DiscnetImputedOptions? pooling = null,
        RunOptions? run = null
    )
    {
        using var job = Job.Start(run);
        return ImputedFitter.Fit(job, x, y.Values, options ?? new(), (pooling ?? new()).MinShare);
    }

    /// <summary><see cref="Fit(Predictors, Responses, DiscnetOptions, RunOptions)"/>, for <see cref="Workflow"/>.</summary>
    public static Estimator Estimator(Predictors x, Responses y, DiscnetOptions? options = null) =>
        new DiscnetEstimator(x, y.Values, options ?? new());

    internal static DiscnetFit Fit(Job job, Predictors x, Predictors y, DiscnetOptions options) =>
        FrailtyFitter.Fit(job, FrailtyProblem.Read(job, x, y, options));
}

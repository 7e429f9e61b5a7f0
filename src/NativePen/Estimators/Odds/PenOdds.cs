using NativePen.Estimators.Odds;
using NativePen.Numerics;

namespace NativePen;

/// <summary>
/// The lasso and the adaptive lasso for the proportional-odds survival model, by marginal likelihood (Lu and Zhang 2007).
/// Input that cannot be used gives an <see cref="ArgumentException"/> that names the argument and the cause.
/// </summary>
public static class PenOdds
{
    /// <summary>Fits a path to <see cref="Responses.Survival"/> times, and chooses lambda.</summary>
    public static PenOddsFit Fit(Predictors x, Responses y, PenOddsOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Fit(job, x, y.Values, options ?? new());
    }

    /// <summary><see cref="Fit(Predictors, Responses, PenOddsOptions, RunOptions)"/>, for <see cref="Workflow"/>.</summary>
    public static Estimator Estimator(Predictors x, Responses y, PenOddsOptions? options = null) =>
        new PenOddsEstimator(x, y.Values, options ?? new());

    internal static PenOddsFit Fit(Job job, Predictors x, Predictors y, PenOddsOptions options) =>
        new OddsFitter(job, new(job, x, y, options)).Fit();
}

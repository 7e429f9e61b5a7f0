using NativePen.Data;
using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen.Estimators.Odds;

/// <summary><see cref="PenOdds"/>, for <see cref="Workflow"/>.</summary>
internal sealed class PenOddsEstimator(Predictors x, Predictors y, PenOddsOptions options)
    : Estimator(new(x, y) { Offset = options.Offset })
{
    internal override Outcomes ReadOutcomes(Job job)
    {
        (_, _, Sample sample, Survival outcome) = OddsProblem.Observe(job, Data.X, Data.Y, options);
        return new(sample, Target.Of(outcome));
    }

    internal override TunedFit Fit(Job job, Cases cases)
    {
        PenOddsFit fit = PenOdds.Fit(job, cases.X, cases.Y, options with { Offset = cases.Offset, Seed = cases.Seed });
        double[] beta = [.. fit.Chosen.Beta];
        return new(fit, fit.Schema, new(beta, beta.Length, 1), (part, rows) => [Predict(part, fit, rows)])
        {
            Errors = [.. fit.Chosen.StandardErrors],
        };
    }

    private static Forecast Predict(Job job, PenOddsFit fit, Cases rows)
    {
        double[] eta = OddsPrediction.Link(job, fit, rows.X, rows.Offset, null);
        return new(eta) { Beyond = time => OddsPrediction.Survival(job, fit.Baseline, eta, [time]).Values.ToArray() };
    }
}

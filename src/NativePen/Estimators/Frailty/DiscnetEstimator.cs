using NativePen.Data;
using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen.Estimators.Frailty;

/// <summary><see cref="Discnet"/>, for <see cref="Workflow"/>. The model of each replicate is its refit.</summary>
internal sealed class DiscnetEstimator(Predictors x, Predictors y, DiscnetOptions given)
    : Estimator(
        new(x, y)
        {
            Offset = given.Offset,
            Id = given.Id ?? given.Subject,
            Foldid = given.Foldid,
        }
    )
{
    /// <summary>Subjects are checked here, once, since a resample keeps each id whole.</summary>
    internal override Outcomes ReadOutcomes(Job job)
    {
        given.Check(job.Dialect);
        using Job quiet = job.Worker(0);
        var data = new FrailtyData(quiet, [Source.Open(quiet, "x", Data.X)], Data.Y, given);
        return new(data.Sample with { Weights = job.Arena.Copy<double>(data.Sample.Weights) }, Target.Of(data.Outcome));
    }

    internal override TunedFit Fit(Job job, Cases cases)
    {
        DiscnetOptions options = given with
        {
            Id = cases.Id,
            Subject = null,
            FoldUnit = cases.Origin,
            Foldid = cases.Foldid,
            Offset = cases.Offset,
            Seed = cases.Seed,
        };
        DiscnetFit fit = Discnet.Fit(job, cases.X, cases.Y, options);
        DiscnetRefit refit = fit.Refit;
        double[] errors = [.. Enumerable.Repeat(double.NaN, refit.Beta.Count)];
        foreach ((int place, int j) in refit.Selected.Index())
            errors[j] = Math.Sqrt(refit.Covariance[place + 1, place + 1]);
        return new(fit, fit.Facts.Schema, new(refit.Beta.ToArray(), errors.Length, 1), (part, rows) => [Predict(part, fit, rows)])
        {
            Intercepts = [refit.A0],
            Errors = errors,
            InterceptErrors = [Math.Sqrt(refit.Covariance[0, 0])],
        };
    }

    private static Forecast Predict(Job job, DiscnetFit fit, Cases rows)
    {
        HazardPrediction prediction = fit.Facts.Prediction([fit.Refit.Model(calibrated: true)]);
        Matrix Of(DiscnetPredictionType type) => prediction.Predict(job, rows.X, rows.Offset, type, null, varying: false);
        Matrix? survival = null;
        return new(Of(DiscnetPredictionType.Link).Values.ToArray())
        {
            Beyond = time => HazardPrediction.AtTimes(job, survival ??= Of(DiscnetPredictionType.Survival), [time]).Values.ToArray(),
        };
    }
}

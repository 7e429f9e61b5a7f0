using NativePen.Data;
using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen.Estimators.Nested;

/// <summary><see cref="Psnr"/>, for <see cref="Workflow"/>. Each stage is scored among the rows that met it.</summary>
internal sealed class PsnrEstimator(Predictors x, PsnrOutcome y, FoldOptions? plan, bool dropMissing, PsnrEstimator.Tuner tune)
    : Estimator(new Cases(x, y.Columns).With(plan))
{
    /// <summary>Gives the estimator's own result, the stages in it, and the cell that it chose.</summary>
    internal delegate (object Whole, PsnrModel Model, int Cell) Tuner(Job job, Cases cases, PsnrOutcome outcome);

    public static PsnrEstimator ByCriterion(Predictors x, PsnrOutcome y, PsnrOptions options) =>
        new(
            x,
            y,
            null,
            options.DropMissing,
            (job, cases, outcome) =>
            {
                PsnrFit fit = NestedFitter.Fit(job, cases.X, outcome, options);
                return (fit, fit, fit.Index);
            }
        );

    public static PsnrEstimator ByCrossValidation(Predictors x, PsnrOutcome y, PsnrOptions options, FoldOptions folds, LambdaChoice? s) =>
        new(
            x,
            y,
            folds,
            options.DropMissing,
            (job, cases, outcome) =>
            {
                bool isOneError = s?.IsOneError(job.Dialect) ?? true;
                CvPsnrFit cv = NestedValidation.Run(job, cases.X, outcome, options, cases.Plan(folds));
                return (cv, cv.Fit, isOneError ? cv.Index1se : cv.IndexMin);
            }
        );

    public static PsnrEstimator ByStage(Predictors x, PsnrOutcome y, PsnrStagewiseOptions options) =>
        new(
            x,
            y,
            options.Folds,
            options.DropMissing,
            (job, cases, outcome) =>
            {
                PsnrStagewiseFit fit = Stagewise.Fit(job, cases.X, outcome, options with { Folds = cases.Plan(options.Folds) });
                return (fit, fit, 0);
            }
        );

    internal override Outcomes ReadOutcomes(Job job)
    {
        (Stages stages, Sample sample) = StageReader.Read(job, Source.Open(job, "x", Data.X), new(Data.Y, y.IsOrdered), dropMissing);
        double[] Results(int m) => [.. stages.Passed.Zip(stages.Met, (passed, met) => met > m ? (passed > m ? 1 : 0) : double.NaN)];
        return new(sample, [.. stages.Labels.Names.Select((name, m) => new Target(name, OutcomeKind.Binary, Results(m)))]);
    }

    internal override TunedFit Fit(Job job, Cases cases)
    {
        (object whole, PsnrModel fit, int cell) = tune(job, cases, new(cases.Y, y.IsOrdered));
        NestedModel model = fit.Model;
        return new(whole, model.Schema, model.Beta(job, cell), (part, rows) => Predict(part, model, cell, rows.X))
        {
            Terms = model.Terms,
            Intercepts = model.Intercepts(cell),
            Errors = (fit as PsnrStagewiseFit)?.StandardErrors?.Values.ToArray(),
        };
    }

    private static Forecast[] Predict(Job job, NestedModel model, int cell, Predictors x)
    {
        Matrix links = model.Predict(job, cell, x, PsnrPredictionType.Link),
            chances = model.Chances(job, links, cumulative: false);
        return [.. Enumerable.Range(0, links.Columns).Select(m => new Forecast([.. links.Column(m)]) { Mean = [.. chances.Column(m)] })];
    }
}

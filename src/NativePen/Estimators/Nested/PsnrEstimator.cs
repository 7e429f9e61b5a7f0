using NativePen.Data;
using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen.Estimators.Nested;

/// <summary><see cref="Psnr"/>, for <see cref="Workflow"/>. Each stage is scored among the rows that met it.</summary>
internal sealed class PsnrEstimator : Estimator
{
    private readonly bool _isOrdered,
        _dropMissing;
    private readonly Func<Job, Cases, PsnrOutcome, (object Whole, PsnrModel Model, int Cell)> _fit;

    /// <summary>Chooses a cell by the information criterion, as <see cref="Psnr.Fit"/> does.</summary>
    public PsnrEstimator(Predictors x, PsnrOutcome y, PsnrOptions options)
        : this(x, y, null, options.DropMissing) =>
        _fit = (job, cases, outcome) =>
        {
            PsnrFit fit = NestedFitter.Fit(job, cases.X, outcome, options);
            return (fit, fit, fit.Index);
        };

    /// <summary>Chooses it by cross-validation: by default at one standard error.</summary>
    public PsnrEstimator(Predictors x, PsnrOutcome y, PsnrOptions options, FoldOptions folds, LambdaChoice? s)
        : this(x, y, folds, options.DropMissing) =>
        _fit = (job, cases, outcome) =>
        {
            bool isOneError = s?.IsOneError(job.Dialect) ?? true;
            CvPsnrFit cv = NestedValidation.Run(job, cases.X, outcome, options, cases.Plan(folds));
            return (cv, cv.Fit, isOneError ? cv.Index1se : cv.IndexMin);
        };

    /// <summary>Fits each stage alone, as <see cref="Psnr.Stagewise"/> does.</summary>
    public PsnrEstimator(Predictors x, PsnrOutcome y, PsnrStagewiseOptions stagewise)
        : this(x, y, stagewise.Folds, stagewise.DropMissing) =>
        _fit = (job, cases, outcome) =>
        {
            PsnrStagewiseFit fit = Stagewise.Fit(job, cases.X, outcome, stagewise with { Folds = cases.Plan(stagewise.Folds) });
            return (fit, fit, 0);
        };

    private PsnrEstimator(Predictors x, PsnrOutcome y, FoldOptions? folds, bool dropMissing)
        : base(new Cases(x, y.Columns).With(folds)) => (_isOrdered, _dropMissing, _fit) = (y.IsOrdered, dropMissing, null!);

    internal override Outcomes ReadOutcomes(Job job)
    {
        (Stages stages, Sample sample) = StageReader.Read(job, Source.Open(job, "x", Data.X), new(Data.Y, _isOrdered), _dropMissing);
        double[] Results(int m) => [.. stages.Passed.Zip(stages.Met, (passed, met) => met > m ? (passed > m ? 1 : 0) : double.NaN)];
        return new(sample, [.. stages.Labels.Names.Select((name, m) => new Target(name, OutcomeKind.Binary, Results(m)))]);
    }

    internal override TunedFit Fit(Job job, Cases cases)
    {
        (object whole, PsnrModel fit, int cell) = _fit(job, cases, new(cases.Y, _isOrdered));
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

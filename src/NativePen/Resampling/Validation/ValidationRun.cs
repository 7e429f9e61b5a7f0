using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>The fit to all rows with its apparent performance, which both kinds of validation start from.</summary>
internal sealed class ValidationRun
{
    private const int MostBins = 1000;
    private const int UsualFolds = 10;
    private const int UsualReplicates = 200;

    private ValidationRun(Job job, Study study, ValidationOptions options)
    {
        (Study, Bins) = (study, options.Bins);
        Target[] targets = study.Outcomes.Targets;
        Scorer = new(targets, Endpoint.Of(job, targets, options.Times), [.. study.Outcomes.Sample.Weights]);
        using Job scratch = job.Worker(0);
        Apparent = Predict(scratch, study.Fit, study.AllRows);
        ApparentScores = Scorer.Score(job, Apparent, study.AllRows);
    }

    public Study Study { get; }

    public int Bins { get; }

    public Scorer Scorer { get; }

    public Predictions Apparent { get; }

    public double[] ApparentScores { get; }

    public static ValidationResult Run(Job job, Estimator estimator, ValidationOptions options)
    {
        Dialect dialect = job.Dialect;
        Check(dialect, options);
        bool isHeldOut = options.Resampling == ResamplingMethod.CrossValidation;
        (int folds, int repeats) = (options.OuterFolds ?? UsualFolds, options.OuterRepeats ?? 1);
        int count = isHeldOut ? folds * repeats : options.Replicates ?? UsualReplicates;
        using var study = new Study(job, estimator, options.Id, Replicates.SeedOrDraw(dialect, options.Seed), count);
        var run = new ValidationRun(job, study, options);
        return isHeldOut
            ? HeldOutValidation.Run(job, run, OuterFolds.Plan(job, study, folds, repeats, options.OuterFoldid))
            : OptimismValidation.Run(job, run, count, options.Keep);
    }

    public static double MeanOfKnown(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    public Predictions Predict(Job job, TunedFit fit, int[] rows) => Predictions.Of(Study.Predict(job, fit, rows), Scorer.Endpoints);

    public ValidationRow Row(int criterion, double estimate, double se, int replicates)
    {
        (int target, ValidationMeasure measure, int endpoint) = Scorer.Criteria[criterion];
        double time = endpoint < 0 ? double.NaN : Scorer.Endpoints[endpoint].Time;
        return new(target, measure, time, ApparentScores[criterion], estimate, se, replicates);
    }

    /// <summary>The points of one endpoint's curve, but for empty bins.</summary>
    public IEnumerable<CalibrationPoint> Curve(int endpoint, CalibrationBins bins, int repeats, Func<int, double> observed)
    {
        (int target, double time) = Scorer.Endpoints[endpoint];
        return Enumerable
            .Range(0, bins.Count)
            .Where(bin => bins.Rows(bin) > 0)
            .Select(bin => new CalibrationPoint(target, time, (double)bins.Rows(bin) / repeats, bins.Predicted(bin), observed(bin)));
    }

    /// <summary>Criteria by replicates, with NaN for one that failed.</summary>
    public Matrix Tabulate(IReadOnlyList<double[]?> scores) =>
        new(
            scores.SelectMany(column => column ?? Enumerable.Repeat(double.NaN, ApparentScores.Length)).ToArray(),
            ApparentScores.Length,
            scores.Count
        );

    private static void Check(Dialect dialect, ValidationOptions options)
    {
        void Forbid(object? given, string argument, string cause)
        {
            if (given is not null)
                throw dialect.Refuse(argument, cause);
        }

        dialect.RequireCount("bins", options.Bins, 1, MostBins);
        (int folds, int repeats, int count) = (options.OuterFolds ?? UsualFolds, options.OuterRepeats ?? 1, options.Replicates ?? 2);
        dialect.RequireCount("outer.folds", folds, 2, Attempts.Most);
        dialect.RequireCount("outer.repeats", repeats, 1, Attempts.Most / folds);
        dialect.RequireCount("replicates", count, 2, Attempts.Most);
        string method = dialect.Name("resampling"),
            unused = options.Resampling switch
            {
                ResamplingMethod.Bootstrap => $"applies only where {method} is \"cv\".",
                ResamplingMethod.CrossValidation => $"cannot be given with {dialect.Name("outer.foldid")}.",
                _ => throw dialect.Refuse("resampling", "must be cross-validation or the bootstrap."),
            };
        if (options.Resampling == ResamplingMethod.Bootstrap)
            Forbid(options.OuterFoldid, "outer.foldid", unused);
        else
            Forbid(options.Replicates, "replicates", $"applies only where {method} is \"bootstrap\".");
        if (options.Resampling == ResamplingMethod.Bootstrap || options.OuterFoldid is not null)
        {
            Forbid(options.OuterFolds, "outer.folds", unused);
            Forbid(options.OuterRepeats, "outer.repeats", unused);
        }
    }
}

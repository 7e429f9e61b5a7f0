using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The results of the operations that take any estimator. </summary>
internal static class WorkflowFields
{
    private static readonly Choices<ValidationMeasure> Measures = new(
        ("auc", ValidationMeasure.Auc),
        ("concordance", ValidationMeasure.Concordance),
        ("brier", ValidationMeasure.Brier),
        ("mse", ValidationMeasure.Mse),
        ("slope", ValidationMeasure.Slope)
    );

    public static Fields Write(StabilityResult result, string resampling, double level)
    {
        IReadOnlyList<StabilityRow> rows = result.Table;
        return new()
        {
            { "format.version", SavedFits.FormatVersion },
            {
                "table",
                new Fields
                {
                    { "outcome", Names(result.OutcomeNames, rows, row => row.Outcome) },
                    { "term", Positions.Of(rows.Column(row => row.Term)) },
                    { "estimate", rows.Column(row => row.Estimate) },
                    { "share", rows.Column(row => row.Share) },
                    { "positive", rows.Column(row => row.Positive) },
                    { "mean", rows.Column(row => row.Mean) },
                    { "conf.low", rows.Column(row => row.Lower) },
                    { "conf.high", rows.Column(row => row.Upper) },
                }
            },
            { "terms", result.TermNames },
            { "variables", result.VariableNames },
            { "variable.share", result.VariableShares },
            { "size", result.Sizes },
            { "problems", Write(result.Problems) },
            { "draws", result.Draws },
            { "counts", result.Counts },
            { "seeds", result.Seeds.Column(seed => (double)seed) },
            { "resampling", resampling },
            { "level", level },
            { "nobs", result.Nobs },
            { "units", result.Units },
            { "seed", (double)result.Seed },
        };
    }

    public static Fields Write(ValidationResult result, string resampling)
    {
        (IReadOnlyList<ValidationRow> rows, IReadOnlyList<CalibrationPoint> points) = (result.Table, result.Calibration);
        return new()
        {
            { "format.version", SavedFits.FormatVersion },
            {
                "table",
                new Fields
                {
                    { "outcome", Names(result.OutcomeNames, rows, row => row.Outcome) },
                    { "measure", rows.Column(row => Measures.WordFor(row.Measure)) },
                    { "time", rows.Column(row => row.Time) },
                    { "apparent", rows.Column(row => row.Apparent) },
                    { "estimate", rows.Column(row => row.Estimate) },
                    { "std.error", rows.Column(row => row.StandardError) },
                    { "replicates", rows.Column(row => row.Replicates) },
                }
            },
            {
                "calibration",
                new Fields
                {
                    { "outcome", Names(result.OutcomeNames, points, point => point.Outcome) },
                    { "time", points.Column(point => point.Time) },
                    { "n", points.Column(point => point.Count) },
                    { "predicted", points.Column(point => point.Predicted) },
                    { "observed", points.Column(point => point.Observed) },
                }
            },
            { "scores", result.Scores },
            { "problems", Write(result.Problems) },
            { "foldid", Positions.Of(result.Foldid) },
            { "link", result.Links },
            { "predicted", result.Predictions },
            { "counts", result.Counts },
            { "seeds", result.Seeds.Column(seed => (double)seed) },
            { "resampling", resampling },
            { "outer.folds", result.OuterFolds },
            { "nobs", result.Nobs },
            { "units", result.Units },
            { "seed", (double)result.Seed },
        };
    }

    public static Fields Write(Job job, ImputedFit fit, double level)
    {
        IReadOnlyList<ImputedRow> rows = fit.Table;
        double[]? Pooled(Func<PooledTerm, double> field) => rows[0].Pooled is null ? null : rows.Column(row => field(row.Pooled!));
        return new()
        {
            { "format.version", SavedFits.FormatVersion },
            {
                "table",
                new Fields
                {
                    { "outcome", Names(fit.OutcomeNames, rows, row => row.Outcome) },
                    { "term", Positions.Of(rows.Column(row => row.Term)) },
                    { "share", rows.Column(row => row.Share) },
                    { "estimate", rows.Column(row => row.Estimate) },
                    { "std.error", Pooled(term => term.StandardError) },
                    { "df", Pooled(term => term.Df) },
                    { "p.value", Pooled(term => term.PValue) },
                    { "conf.low", Pooled(term => term.Lower) },
                    { "conf.high", Pooled(term => term.Upper) },
                    { "fmi", Pooled(term => term.Fmi) },
                }
            },
            { "terms", fit.TermNames },
            { "estimates", fit.Coefficients },
            { "fitted", fit.Fitted },
            { "fits", Array.ConvertAll(fit.Kept, kept => kept is null ? null : (object)PackedValues.Unpack(job, kept)) },
            { "problems", Write(fit.Problems) },
            { "level", level },
            { "seed", (double)fit.Seed },
        };
    }

    private static Fields Write(IReadOnlyList<ReplicateProblem> problems) =>
        new()
        {
            { "replicate", Positions.Of(problems.Column(problem => problem.Replicate)) },
            { "failed", problems.Column(problem => problem.Failed) },
            { "message", problems.Column(problem => problem.Message) },
        };

    private static string[]? Names<TRow>(IReadOnlyList<string>? names, IReadOnlyList<TRow> rows, Func<TRow, int> position) =>
        names is null ? null : rows.Column(row => names[position(row)]);
}

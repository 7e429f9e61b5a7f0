using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>A call's predictors and outcome, read and checked once, and shared by the full fit and every fold.</summary>
/// <param name="Source">The predictors as given.</param>
/// <param name="Design">The predictors as numbers.</param>
/// <param name="Moments">Of all the rows used.</param>
/// <param name="Stages">The outcome.</param>
/// <param name="Response">The rows used, with the number of stages that each passed.</param>
internal sealed record NestedData(Source Source, Design Design, Moments Moments, Stages Stages, Response Response)
{
    public Sample Sample => Response.Sample;

    public static NestedData Read(Job job, Predictors x, PsnrOutcome y, bool dropMissing)
    {
        var source = Source.Open(job, "x", x);
        (Stages stages, Sample sample) = StageReader.Read(job, source, y, dropMissing);
        var response = new Response(sample, job.Arena.Copy<double>(Array.ConvertAll(stages.Passed, count => (double)count)), default);
        if (stages.Objection(response, sample.Weights) is string objection)
            throw job.Refuse("y", objection);
        sample.WarnOfDropped(job);
        var design = Design.Learn(job, source, sample.Rows);
        var moments = Moments.Measure(job, design.Matrix, Sample.Shares(job.Arena, sample.Weights));
        moments.Check(design);
        return new(source, design, moments, stages, response);
    }

    public StageRows AllRows() => new(Stages, Enumerable.Range(0, Stages.Passed.Length));

    /// <summary>Folds that spread each count of stages evenly, and leave every stage of every training set with both results.</summary>
    public Folds[] PlanFolds(Job job, FoldOptions options) => Folds.Plan(job, options, Source, Stages, Response);
}

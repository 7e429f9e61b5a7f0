using NativePen.Estimators.Glm;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>The operations that score penglm's predictions.</summary>
internal static class GlmAssessments
{
    public static Fields Assess(Job job, Arguments arguments)
    {
        GlmAssessment assessment = Read(job, arguments, Family.Gaussian);
        IReadOnlyList<Measure> measures = assessment.Distribution.Measures;
        return new()
        {
            { "measures", measures.Select(Words.Measures.WordFor).ToArray() },
            { "names", measures.Select(assessment.Distribution.NameOf).ToArray() },
            { "values", assessment.Scores() },
        };
    }

    public static Fields Curves(Job job, Arguments arguments)
    {
        GlmAssessment assessment = Read(job, arguments, Family.Binomial);
        ReadOnlyMemory<double> PastOrigin(double[] values)
        {
            Memory<double> kept = job.NewResult<double>(values.Length - 1);
            values.AsSpan(1).CopyTo(kept.Span);
            return kept;
        }

        Fields Write(Roc roc) =>
            new()
            {
                { "FPR", PastOrigin(roc.FalsePositive) },
                { "TPR", PastOrigin(roc.TruePositive) },
                { "threshold", PastOrigin(roc.Thresholds) },
            };
        return new() { { "curves", Enumerable.Range(0, assessment.Lambdas).Select(k => (object?)Write(assessment.Curve(k))).ToArray() } };
    }

    public static Fields Confusion(Job job, Arguments arguments)
    {
        GlmAssessment assessment = Read(job, arguments, Family.Binomial);
        (Matrix counts, double[] accuracy) = assessment.Confusion();
        return new()
        {
            { "classnames", assessment.Response.ClassNames },
            { "counts", counts },
            { "accuracy", accuracy },
        };
    }

    private static GlmAssessment Read(Job job, Arguments arguments, Family usual)
    {
        Predictors predictions = arguments.NeedPredictors("predictions");
        Predictors y = arguments.NeedPredictors("y");
        FamilyChoice family = GlmArguments.ReadFamily(arguments, usual);
        var given = new Observations(y, arguments.Vector("weights"), null, arguments.RowLabels("strata"), arguments.DropMissing())
        {
            Classes = arguments.Strings("classnames") is [_, ..] names ? names : null,
        };
        arguments.RefuseUnread();
        return new(job, family, predictions, given);
    }
}

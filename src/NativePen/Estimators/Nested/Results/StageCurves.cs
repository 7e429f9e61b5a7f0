using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>A ROC curve for each stage, on any data.</summary>
internal static class StageCurves
{
    public static PsnrRoc[] Of(Job job, NestedModel model, int cell, Predictors x, PsnrOutcome y, bool cumulative, bool dropMissing)
    {
        var source = Source.Open(job, "x", x);
        (Stages stages, Sample sample) = StageReader.Read(job, source, y, dropMissing, model.Labels);
        sample.WarnOfDropped(job);
        Matrix chances = model.Chances(job, model.Links(job, cell, model.Encode(job, source, sample.Rows)), cumulative);
        return
        [
            .. Enumerable
                .Range(0, stages.Count)
                .Select(m =>
                {
                    job.Checkpoint();

                    // Whoever failed an earlier stage is known not to have passed them all.
                    bool IsKnown(int i) => stages.Met[i] > m || (cumulative && stages.Met[i] > stages.Passed[i]);
                    int[] rows = [.. Enumerable.Range(0, chances.Rows).Where(IsKnown)];
                    double[] passed = Array.ConvertAll(rows, i => stages.Passed[i] > m ? 1.0 : 0);
                    double[] scores = Array.ConvertAll(rows, i => chances[i, m]);
                    if (!passed.Contains(0) || !passed.Contains(1))
                        throw job.Refuse("y", $"needs both passes and failures in {model.Labels.Describe(m)} for its ROC curve.");
                    Slab<double> weights = sample.Weights[..rows.Length];
                    var roc = Roc.Of(passed, scores, weights);
                    double[] specificity = Array.ConvertAll(roc.FalsePositive, rate => 1 - rate);
                    return new PsnrRoc(
                        model.Labels.Names[m],
                        Auc.Of(passed, scores, weights),
                        roc.Thresholds,
                        roc.TruePositive,
                        specificity
                    );
                }),
        ];
    }
}

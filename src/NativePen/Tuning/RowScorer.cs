using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>Scores folds where each row has a loss of its own.</summary>
/// <param name="x">The columns.</param>
/// <param name="distribution">The family.</param>
/// <param name="response">The outcome.</param>
/// <param name="measure">One of the family's.</param>
/// <param name="grouped">Whether standard errors are taken over folds, and not rows.</param>
internal sealed class RowScorer(ColumnStore x, Distribution distribution, Response response, Measure measure, bool grouped) : IFoldScorer
{
    public double[] Score(Job job, SparsePath path, int[] rows, Slab<double> trainingWeights)
    {
        var heldOut = new HeldOutRows(job, x, response, path, rows);
        Slab<double> y = heldOut.Gather(response.Targets),
            given = heldOut.Gather(response.Sample.Weights),
            weights = Sample.Shares(job.Arena, given),
            eta = job.Arena.Take<double>(y.Length),
            losses = job.Arena.Take<double>(rows.Length);
        double MeanLoss(Measure by)
        {
            distribution.Losses(by, y, eta, losses);
            return Kernels.Dot(losses, weights);
        }

        double[] PerFit() => new double[path.Lambdas];
        var score = new FoldScore(
            TensorPrimitives.Sum<double>(given),
            PerFit(),
            PerFit(),
            PerFit(),
            distribution.HasClasses ? PerFit() : null
        );
        for (int k = 0; k < path.Lambdas; k++)
        {
            heldOut.Predict(k, eta);
            score.Errors?[k] = MeanLoss(Measure.Class);
            score.Deviances[k] = MeanLoss(Measure.Deviance);
            score.DevianceDeviations[k] = Deviation(losses, score.Deviances[k], weights);
            score.Means[k] =
                measure == Measure.Deviance ? score.Deviances[k]
                : measure == Measure.Auc ? Auc.Of(y, eta, weights)
                : MeanLoss(measure);
            score.Deviations[k] = measure == Measure.Deviance ? score.DevianceDeviations[k] : Deviation(losses, score.Means[k], weights);
        }

        return score.Pack();
    }

    public CvCurve Pool(Job job, double[][][] scores)
    {
        FoldScore[][] repeats = Array.ConvertAll(scores, folds => Array.ConvertAll(folds, FoldScore.Unpack));
        int scored = repeats.Min(folds => CvCurve.Scored(folds).Length),
            left = repeats[0].Length - scored;
        if (scored < 2)
            throw job.Refuse("type.measure", "\"auc\" needs both classes in at least 2 folds. Use other folds or another measure.");
        if (left > 0)
            job.Warn($"The {distribution.NameOf(measure)} leaves out {Dialect.Count(left, "fold")} that held only one class.");
        var curve = CvCurve.Pool(repeats, x.Rows, grouped);
        int infinite = curve.Means.Count(double.IsInfinity);
        if (infinite == curve.Means.Length)
            throw job.Refuse(
                "link",
                "takes some held-out mean out of the family's range at every lambda. Use one that cannot, such as the log."
            );
        if (infinite > 0)
            job.Warn(
                $"At {Dialect.Count(infinite, "lambda")} the link takes a held-out mean out of the family's range, "
                    + "so the score is infinite."
            );
        return curve;
    }

    /// <summary>In units of the mean, since the square of a squared error can leave the range of a double.</summary>
    private static double Deviation(Span<double> losses, double mean, ReadOnlySpan<double> weights)
    {
        if (!(mean > 0))
            return 0;
        TensorPrimitives.Divide(losses, mean, losses);
        return mean * Math.Sqrt(Kernels.Square(losses, 1, weights));
    }
}

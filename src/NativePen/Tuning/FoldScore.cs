using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>How a path did on one fold's held-out rows: weighted means, one for each fit.</summary>
/// <param name="Weight">The fold's total weight.</param>
/// <param name="Means">By the chosen measure.</param>
/// <param name="Deviations">Of the rows' losses about those means.</param>
/// <param name="Deviances">The mean deviance, whatever the measure.</param>
/// <param name="Errors">The share misclassified, if the family has classes.</param>
internal sealed record FoldScore(double Weight, double[] Means, double[] Deviations, double[] Deviances, double[]? Errors)
{
    /// <summary>The standard deviation of the rows' deviances.</summary>
    public double[] DevianceDeviations { get; } = new double[Deviances.Length];

    /// <summary>Takes one fit's linear predictor for the held-out rows.</summary>
    public delegate void Sink(int fit, ReadOnlySpan<double> eta);

    public static FoldScore Of(
        Job job,
        SparsePath path,
        DenseMatrix x,
        Distribution distribution,
        Response response,
        int[] rows,
        Measure measure,
        Sink? sink
    )
    {
        Slab<double> Gather(Slab<double> values)
        {
            Slab<double> part = job.Arena.Take<double>(values.IsEmpty ? 0 : rows.Length);
            for (int i = 0; i < part.Length; i++)
                part[i] = values[rows[i]];
            return part;
        }

        Slab<double> y = Gather(response.Y),
            offset = Gather(response.Offset),
            given = Gather(response.Sample.Weights);
        Slab<double> weights = Sample.Shares(job.Arena, given),
            eta = job.Arena.Take<double>(rows.Length),
            losses = job.Arena.Take<double>(rows.Length);
        DenseMatrix heldOut = x.Gather(job, rows, path.Columns.Span);
        double MeanLoss(Measure by)
        {
            distribution.Losses(by, y, eta, losses);
            return Kernels.Dot(losses, weights);
        }

        double[] PerFit() => new double[path.Count];
        var score = new FoldScore(
            TensorPrimitives.Sum<double>(given),
            PerFit(),
            PerFit(),
            PerFit(),
            distribution.Measures.Contains(Measure.Class) ? PerFit() : null
        );
        for (int k = 0; k < path.Count; k++)
        {
            job.Checkpoint();
            path.Predict(k, heldOut, offset, eta);
            sink?.Invoke(k, eta);
            score.Errors?[k] = MeanLoss(Measure.Class);
            score.Deviances[k] = MeanLoss(Measure.Deviance);
            score.DevianceDeviations[k] = Deviation(losses, score.Deviances[k], weights);
            score.Means[k] =
                measure == Measure.Deviance ? score.Deviances[k]
                : measure == Measure.Auc ? Auc.Of(y, eta, weights)
                : MeanLoss(measure);
            score.Deviations[k] = measure == Measure.Deviance ? score.DevianceDeviations[k] : Deviation(losses, score.Means[k], weights);
        }

        return score;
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

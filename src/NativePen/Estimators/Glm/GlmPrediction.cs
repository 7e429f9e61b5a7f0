using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Estimators.Glm;

/// <summary>Applies a fitted path to new rows.</summary>
internal static class GlmPrediction
{
    public static Matrix Predict(Job job, PenGlmFit fit, SparsePath path, Predictors newx, Variable? newoffset, PredictionType type)
    {
        if (type == PredictionType.Class && fit.Family != Family.Binomial) throw job.Refuse("type", "\"class\" needs the binomial family.");
        (DenseMatrix x, Slab<double> offset) = NewRows.Read(job, fit.Schema, fit.HasOffset, newx, newoffset);
        var distribution = Distribution.Of(fit.Family);

        Memory<double> values = job.NewResult<double>((long)x.Rows * path.Count);
        job.For(path.Count, (double)x.Rows * (path.Values.Length + (10.0 * path.Count)), k =>
        {
            Span<double> column = values.Span.Slice(k * x.Rows, x.Rows);
            path.Predict(k, x, offset, column);
            foreach (ref double eta in column)
            {
                if (!double.IsFinite(eta)) throw job.Refuse("newx", "has values so large that a prediction overflows.");
                if (type != PredictionType.Link) eta = type == PredictionType.Response ? distribution.Mean(eta) : job.Dialect.Position(eta > 0 ? 1 : 0);
            }
        });
        return new(values, x.Rows, path.Count);
    }
}

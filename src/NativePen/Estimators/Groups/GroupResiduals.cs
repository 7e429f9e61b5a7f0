using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Estimators.Groups;

/// <summary>Deviance residuals, from the linear predictors that a fit keeps.</summary>
internal static class GroupResiduals
{
    /// <summary>As rows by places.</summary>
    public static Matrix Of(Job job, Family family, Matrix links, double[] y, double[]? weights, GridPlace[] places)
    {
        var distribution = Distribution.Of(family);
        Memory<double> values = job.NewResult<double>((long)y.Length * places.Length);
        Slab<double> eta = job.Arena.Take<double>(y.Length);
        foreach ((int k, GridPlace place) in places.Index())
        {
            job.Checkpoint();
            eta.Span.Clear();
            Kernels.Add(1 - place.NextShare, links.Column(place.Index), eta);
            if (place.NextShare > 0)
                Kernels.Add(place.NextShare, links.Column(place.Index + 1), eta);
            Span<double> column = values.Span.Slice(k * y.Length, y.Length);
            distribution.Deviances(y, eta, column);
            for (int i = 0; i < y.Length; i++)
                column[i] = Math.CopySign(Math.Sqrt((weights?[i] ?? 1) * column[i]), y[i] - distribution.Mean(eta[i]));
        }

        return new(values, y.Length, places.Length);
    }
}

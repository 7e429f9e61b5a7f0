using System.Numerics.Tensors;

namespace NativePen.Numerics;

/// <summary>Sizes of a vector.</summary>
internal static class Norms
{
    /// <summary>The largest absolute value, or 0 if there is none.</summary>
    public static double Largest(ReadOnlySpan<double> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

    public static double Euclidean(ReadOnlySpan<double> values) => Math.Sqrt(Kernels.Dot(values, values));
}

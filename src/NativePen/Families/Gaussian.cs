using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>Squared error: the unit deviance is (y - eta)^2.</summary>
internal readonly struct Gaussian(Slab<double> y, Slab<double> weights) : IFamily
{
    public static bool IsQuadratic => true;

    public static double RescalingFloor => 0;

    public Slab<double> Weights => weights;

    public double Evaluate(ReadOnlySpan<double> eta, Span<double> residuals, Span<double> curvatures)
    {
        TensorPrimitives.Subtract<double>(y, eta, residuals);
        double loss = Kernels.Square(residuals, 0, weights) / 2;
        TensorPrimitives.Multiply<double>(residuals, weights, residuals);
        weights.CopyTo(curvatures);
        return loss;
    }
}

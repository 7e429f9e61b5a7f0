using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>Log-linear regression of a count y: the loss of a row is exp(eta) - y eta, less its least value.</summary>
internal readonly struct Poisson : IFamily
{
    // Beyond this the loss is far above any fit's, yet sums of it stay finite, and a row of weight 0 still adds 0.
    private const double LargestEta = 600;

    // Keeps a Newton step finite where the fitted means have rounded to 0, as a share of the mean of y.
    private const double LeastCurvature = 1e-12;

    private readonly Slab<double> _y;
    private readonly double[] _logs;
    private readonly double _leastCurvature;

    public Poisson(Slab<double> y, Slab<double> weights)
    {
        _y = y;
        Weights = weights;
        _logs = Array.ConvertAll(y.Span.ToArray(), count => count > 0 ? Math.Log(count) : 0);
        _leastCurvature = LeastCurvature * Kernels.Dot(y, weights);
    }

    public static bool IsQuadratic => false;

    public static double RescalingFloor => 0;

    public Slab<double> Weights { get; }

    public double Evaluate(ReadOnlySpan<double> eta, Span<double> residuals, Span<double> curvatures)
    {
        Span<double> means = curvatures[.._y.Length];
        TensorPrimitives.Min(eta[.._y.Length], LargestEta, means);
        TensorPrimitives.Exp(means, means);
        double loss = 0;
        for (int i = 0; i < means.Length; i++)
        {
            double excess = _y[i] - means[i],
                weight = Weights[i],
                logRatio = double.MinNative(eta[i], LargestEta) - _logs[i];
            // Near a large count the two terms cancel, and the series keeps the digits. The rare condition is first, to be predicted.
            loss += weight * (Math.Abs(logRatio) < 0.01 && _y[i] > 0 ? _y[i] * ExpTail(logRatio) : -excess - (_y[i] * logRatio));
            (residuals[i], curvatures[i]) = (weight * excess, weight * double.MaxNative(means[i], _leastCurvature));
        }

        return loss;
    }

    /// <summary>exp(u) - 1 - u, for small u.</summary>
    private static double ExpTail(double u) => u * u / 2 * (1 + (u / 3 * (1 + (u / 4 * (1 + (u / 5 * (1 + (u / 6 * (1 + (u / 7))))))))));
}

using System.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Quadrature for the standard normal, with rising nodes, and then nodes of weight 0 to fill a vector. A hazard goes from 0 to 1 within a
/// few units of the frailty, which under a large sigma fall between two Gauss-Hermite nodes. The trapezoid rule then takes over, at a step
/// that shrinks with sigma.
/// </summary>
internal sealed class NormalRule
{
    private const double HermiteSigma = 2;

    private static readonly NormalRule Hermite25 = Hermite(25),
        Hermite60 = Hermite(60);

    private NormalRule(int count, double widestSigma)
    {
        int padded = (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (Nodes, Weights, WidestSigma) = (new double[padded], new double[padded], widestSigma);
    }

    /// <summary>For a frailty that is known.</summary>
    public static NormalRule Single { get; } = Hermite(1);

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The largest standard deviation of the frailty that it is meant for.</summary>
    public double WidestSigma { get; }

    public int Length => Nodes.Length;

    /// <summary>
    /// To be centred and scaled at a posterior's mode. One of its tails may be the prior's, and far longer than that scale.
    /// </summary>
    public static NormalRule ForLikelihood(double sigma) =>
        sigma == 0 ? Single
        : sigma <= HermiteSigma ? Hermite25
        : Trapezoid(1.25 * sigma, 8, 0.8, u => (2.5 * Math.Sinh(u / 2.5), Math.Cosh(u / 2.5)));

    public static NormalRule ForPrediction(double sigma) =>
        sigma == 0 ? Single
        : sigma <= HermiteSigma ? Hermite60
        : Trapezoid(Math.Min(sigma, Math.Sqrt(VarianceSearch.Cap)), 12, 0.5, u => (u, 1));

    /// <summary>Over u from -reach to reach, in steps of <paramref name="frailtyStep"/> / sigma.</summary>
    private static NormalRule Trapezoid(double sigma, double reach, double frailtyStep, Func<double, (double Node, double Slope)> map)
    {
        double step = frailtyStep / sigma;
        int half = (int)(reach / step);
        var rule = new NormalRule((2 * half) + 1, sigma);
        for (int q = 0; q <= 2 * half; q++)
        {
            (double node, double slope) = map((q - half) * step);
            (rule.Nodes[q], rule.Weights[q]) = (node, step * slope * Math.Exp(-node * node / 2) / Math.Sqrt(Math.Tau));
        }

        return rule;
    }

    private static NormalRule Hermite(int count)
    {
        var rule = new NormalRule(count, HermiteSigma);
        // The roots lie within this reach, and much farther apart than the stride.
        double reach = 2 * Math.Sqrt(count),
            stride = 0.1 / Math.Sqrt(count);
        int found = 0;
        for (double left = -reach; found < count; left += stride)
        {
            if (Polynomials(count, left).Last > 0 == Polynomials(count, left + stride).Last > 0)
                continue;
            double node = left + (stride / 2);
            for (int step = 0; step < 8; step++)
            {
                (double last, double before) = Polynomials(count, node);
                node -= last / (Math.Sqrt(count) * before);
            }

            (rule.Nodes[found], rule.Weights[found++]) = (node, 1 / (count * Math.Pow(Polynomials(count, node).Before, 2)));
        }

        return rule;
    }

    /// <summary>The orthonormal polynomials of this degree and the one before.</summary>
    private static (double Last, double Before) Polynomials(int degree, double x)
    {
        (double last, double before) = (1, 0);
        for (int k = 1; k <= degree; k++)
            (last, before) = (((x * last) - (Math.Sqrt(k - 1) * before)) / Math.Sqrt(k), last);
        return (last, before);
    }
}

using MathNet.Numerics;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>Probit regression of a proportion y: a row's loss is -y log Phi(eta) - (1 - y) log Phi(-eta), less its least value.</summary>
internal readonly struct Probit(Slab<double> y, Slab<double> weights) : IFamily
{
    // Keeps a Newton step finite where every fitted probability has rounded to 0 or 1.
    private const double LeastCurvature = 1e-12;

    // Below this, Phi is near underflow and six terms of its asymptotic series are exact to rounding.
    private const double FarTail = -35;

    public static bool IsQuadratic => false;

    public static double RescalingFloor => 1e-4;

    public Slab<double> Weights => weights;

    public static double Mean(double eta) => SpecialFunctions.Erfc(-eta / Constants.Sqrt2) / 2;

    /// <summary>The expected curvature of a row: phi^2 / (Phi (1 - Phi)).</summary>
    public static double Information(double eta) => Tail(eta).Mills * Tail(-eta).Mills;

    public double Evaluate(ReadOnlySpan<double> eta, Span<double> residuals, Span<double> curvatures)
    {
        double loss = 0;
        for (int i = 0; i < y.Length; i++)
        {
            (double share, double weight) = (y[i], weights[i]);
            var success = share > 0 && weight > 0 ? Tail(eta[i]) : default;
            var failure = share < 1 && weight > 0 ? Tail(-eta[i]) : default;
            loss -= weight * ((share * success.Log) + ((1 - share) * failure.Log) + Binomial.Entropy(share));
            residuals[i] = weight * ((share * success.Mills) - ((1 - share) * failure.Mills));
            curvatures[i] = weight * Math.Max((share * success.Curvature) + ((1 - share) * failure.Curvature), LeastCurvature);
        }

        return Math.Max(loss, 0);
    }

    /// <summary>log Phi(t), its slope (the inverse Mills ratio) and minus its second derivative.</summary>
    private static (double Log, double Mills, double Curvature) Tail(double t)
    {
        if (t > FarTail)
        {
            double chance = Mean(t),
                mills = Math.Exp(-t * t / 2) / (Constants.Sqrt2Pi * chance);
            return (Math.Log(chance), mills, mills * (mills + t));
        }

        // Phi(t) = phi(t) (1 - s rest) / -t.
        double s = 1 / (t * t),
            rest = 1 - (3 * s * (1 - (5 * s * (1 - (7 * s * (1 - (9 * s * (1 - (11 * s)))))))));
        double series = 1 - (s * rest);
        return (Math.Log(series / -t) - (t * t / 2) - Constants.LogSqrt2Pi, -t / series, rest / (series * series));
    }
}

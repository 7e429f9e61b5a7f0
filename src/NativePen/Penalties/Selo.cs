using NativePen.Numerics;

namespace NativePen.Penalties;

/// <summary>Seamless L0 (Dicker, Huang and Lin 2013): lambda log2(1 + size / (size + tau)), which soon levels off at lambda.</summary>
internal readonly struct Selo(double tau) : ILeapingPenalty
{
    private static readonly double Log2 = Math.Log(2);

    public double Concavity => double.PositiveInfinity;

    public double Value(double size, double lambda) => lambda * Elementary.LogOnePlus(size / (size + tau)) / Log2;

    public double Slope(double size, double lambda) => lambda * tau / (Log2 * (size + tau) * ((2 * size) + tau));

    public Piece PieceAt(double size, double lambda) => new(0, double.PositiveInfinity, 0);

    /// <summary>The derivative is convex, so Newton's steps from z / curvature fall to its largest root, or show that it has none.</summary>
    public double Threshold(double z, double curvature, double lambda)
    {
        double t = z / curvature;
        for (int count = 0; count < 200; count++)
        {
            double slope = Slope(t, lambda),
                bend = curvature - (slope * ((1 / (t + tau)) + (2 / ((2 * t) + tau)))),
                step = ((curvature * t) - z + slope) / bend;
            if (!(bend > 0 && step < t))
                return 0;
            t -= step;
            if (step <= 1e-15 * t)
                break;
        }

        return t * (z - (curvature * t / 2)) > Value(t, lambda) ? t : 0;
    }

    /// <summary>The largest gain over penalty, by Dinkelbach's (1967) iteration, which rises to it.</summary>
    public double EntryLevel(double z, double curvature, double floor)
    {
        // The penalty is at least lambda size / (size + tau).
        double reach = z + (curvature * tau / 2);
        if (z == 0 || reach * reach <= 2 * curvature * floor)
            return 0;
        double level = z / Slope(0, 1);
        for (int count = 0; count < 100 && Threshold(z, curvature, level) is double t and > 0; count++)
        {
            double next = t * (z - (curvature * t / 2)) / Value(t, 1);
            if (!(next > level))
                break;
            level = next;
        }

        return level;
    }
}

namespace NativePen.Estimators.Nested;

/// <summary>The two strengths of one cell of the grid.</summary>
internal readonly record struct Strength(double Lambda1, double Lambda2)
{
    public Strength Times(double factor) => new(factor * Lambda1, factor * Lambda2);
}

/// <summary>
/// The penalty on one variable's row of coefficients, of sizes u: the sum over stages of lambda1 u[m] +
/// lambda2 (rho(u[m - 1] + a u[m]) - rho(u[m])), where rho(t) = log2(1 + t / (t + tau)).
/// </summary>
internal readonly struct NestingPenalty(double a, double tau)
{
    private const double InverseLog2 = 1.4426950408889634;

    public double Tau => tau;

    /// <summary>What turns lambda2 into kappa, the least barrier that keeps a new variable out.</summary>
    public double KappaPerLambda2 => (a - 1) * InverseLog2 / tau;

    /// <summary>The barrier before the last stage, in kappas.</summary>
    public double EarlyBarrier => a / (a - 1);

    public double Value(ReadOnlySpan<double> row, Strength strength)
    {
        double sizes = 0,
            power = 1,
            before = 0;
        foreach (double b in row)
        {
            double size = Math.Abs(b);
            (sizes, power, before) = (sizes + size, power * Power(before + (a * size)) / Power(size), size);
        }

        return (strength.Lambda1 * sizes) + (strength.Lambda2 * InverseLog2 * Math.Log(power));
    }

    /// <summary>What the score of a coefficient must equal in size, or at zero not exceed.</summary>
    public double Threshold(ReadOnlySpan<double> row, int stage, Strength strength) =>
        strength.Lambda1 + (strength.Lambda2 * Derivatives(Neighbours.Of(row, stage), Math.Abs(row[stage])).Slope);

    /// <summary>The rho terms that hold one size.</summary>
    public double Terms(Neighbours near, double size) =>
        InverseLog2 * Math.Log(Power(near.Before + (a * size)) / Power(size) * (near.IsLast ? 1 : Power(size + (a * near.After))));

    /// <summary>Of <see cref="Terms"/>, from the right.</summary>
    public (double Slope, double Curvature) Derivatives(Neighbours near, double size)
    {
        (double earlier, double earlierBend) = Rho(near.Before + (a * size));
        (double own, double ownBend) = Rho(size);
        (double later, double laterBend) = near.IsLast ? default : Rho(size + (a * near.After));
        return ((a * earlier) + (later - own), (a * a * earlierBend) + (laterBend - ownBend));
    }

    /// <summary>2^rho(t). A sum of rhos is the logarithm of a product of these.</summary>
    private double Power(double t) => ((2 * t) + tau) / (t + tau);

    private (double Slope, double Curvature) Rho(double t)
    {
        double inverse = 1 / ((t + tau) * ((2 * t) + tau)),
            slope = InverseLog2 * tau * inverse;
        return (slope, -slope * inverse * ((4 * t) + (3 * tau)));
    }
}

/// <summary>The sizes of a variable's coefficients in the stages on either side of one.</summary>
internal readonly record struct Neighbours(double Before, double After, bool IsLast)
{
    public static Neighbours Of(ReadOnlySpan<double> row, int stage) =>
        new(stage > 0 ? Math.Abs(row[stage - 1]) : 0, stage + 1 < row.Length ? Math.Abs(row[stage + 1]) : 0, stage + 1 == row.Length);
}

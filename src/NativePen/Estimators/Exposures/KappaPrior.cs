using NativePen.Numerics;

namespace NativePen.Estimators.Exposures;

/// <summary>Flat on the power between two ends, and normal about 0 on the intercept and the slope.</summary>
internal sealed record KappaPrior(double Least, double Most, double InterceptSd, double SlopeSd)
{
    private const double LargestPower = 10;

    public static KappaPrior From(Dialect dialect, double[] range, double[] deviations)
    {
        if (range is not [>= -LargestPower and double least, <= LargestPower and double most] || !(least < most))
            throw dialect.Refuse("kappa.range", $"must be two rising numbers from {-LargestPower} to {LargestPower}.");
        return deviations is [>= 1e-6 and <= 1e6 and double intercept, >= 1e-6 and <= 1e6 and double slope]
            ? new(least, most, intercept, slope)
            : throw dialect.Refuse("prior.sd", "must be two numbers from 1e-6 to 1e6, for the intercept and the slope.");
    }
}

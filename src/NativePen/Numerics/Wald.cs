using MathNet.Numerics.Distributions;

namespace NativePen.Numerics;

/// <summary>Two-sided inference for an estimate that is taken to be normal.</summary>
internal static class Wald
{
    /// <summary>From the estimate over its standard error.</summary>
    public static double PValue(double statistic) => 2 * Normal.CDF(0, 1, -Math.Abs(statistic));

    /// <summary>Half the width of an interval, in standard errors.</summary>
    public static double Multiplier(double level) => -Normal.InvCDF(0, 1, (1 - level) / 2);
}

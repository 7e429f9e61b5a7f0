using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>The distribution function of each link, and its inverse.</summary>
internal static class OrdinalLinks
{
    public static double Cdf(this OrdinalLink link, double t) =>
        link switch
        {
            OrdinalLink.Logit => Binomial.Mean(t),
            OrdinalLink.Probit => Probit.Mean(t),
            OrdinalLink.Cloglog => -Elementary.ExpMinusOne(-Math.Exp(t)),
            _ => Math.Exp(-Math.Exp(-t)),
        };

    /// <summary>F(upper) - F(lower), from the upper tails where they are the smaller.</summary>
    public static double Mass(this OrdinalLink link, double upper, double lower)
    {
        OrdinalLink mirror = link switch
        {
            OrdinalLink.Cloglog => OrdinalLink.Loglog,
            OrdinalLink.Loglog => OrdinalLink.Cloglog,
            _ => link,
        };
        return lower > 0 ? mirror.Cdf(-lower) - mirror.Cdf(-upper) : link.Cdf(upper) - link.Cdf(lower);
    }

    public static double Quantile(this OrdinalLink link, double chance) =>
        link switch
        {
            OrdinalLink.Logit => LogitLink.Apply(chance),
            OrdinalLink.Probit => ProbitLink.Apply(chance),
            OrdinalLink.Cloglog => Math.Log(-Math.Log(1 - chance)),
            _ => -Math.Log(-Math.Log(chance)),
        };
}

using MathNet.Numerics.Distributions;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>The binomial distribution with the probit link.</summary>
internal sealed class ProbitDistribution : BinomialDistribution
{
    public override TResult Bind<TResult>(Slab<double> y, Slab<double> weights, IFamilyUser<TResult> user) =>
        user.Use(new Probit(y, weights));

    public override double Mean(double eta) => Probit.Mean(eta);

    public override double Link(double mean) => Normal.InvCDF(0, 1, mean);

    public override double Information(double eta) => Probit.Information(eta);
}

using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Frailty;

/// <summary>Tests and intervals for the intercept and the selected coefficients: Wald's for one refit, and Rubin's for several.</summary>
internal static class FrailtyTerms
{
    public static PooledTerm[] Of(Dialect dialect, IReadOnlyList<DiscnetRefit> refits, double level)
    {
        dialect.RequireLevel(level);
        double[][] estimates = [.. refits.Select(refit => refit.Estimates)];
        return
        [
            .. Enumerable
                .Range(0, estimates[0].Length)
                .Select(term =>
                    refits is [DiscnetRefit only]
                        ? Pooling.Single(estimates[0][term], Math.Sqrt(only.Covariance[term, term]), level)
                        : Pooling.Term(
                            [.. estimates.Select(set => set[term])],
                            [.. refits.Select(refit => refit.Covariance[term, term])],
                            level
                        )
                ),
        ];
    }
}

using MathNet.Numerics.Distributions;
using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>Rubin's (1987) rules for combining the estimates from M imputed data sets, M being at least 2.</summary>
internal static class Pooling
{
    // Beyond this the t distribution is normal to 1e-7, and its continued fraction is slow and loses digits.
    private const double NormalDf = 1e7;

    /// <summary>Whether a column chosen in <paramref name="count"/> of <paramref name="sets"/> reaches the share that keeps it.</summary>
    public static bool Keeps(int count, int sets, double minShare) => count >= (minShare * sets) - 1e-9;

    /// <summary>Element by element, summed in the order of the sets.</summary>
    public static double[] Mean(IReadOnlyList<double[]> sets) =>
        [.. Enumerable.Range(0, sets[0].Length).Select(j => sets.Sum(set => set[j]) / sets.Count)];

    /// <summary>V = W + (1 + 1/M) B, from each set's k estimates and their k by k covariance.</summary>
    public static double[] Covariance(IReadOnlyList<double[]> estimates, IReadOnlyList<double[]> covariances)
    {
        double[] mean = Mean(estimates),
            total = Mean(covariances);
        double factor = (1 + (1.0 / estimates.Count)) / (estimates.Count - 1);
        for (int at = 0; at < total.Length; at++)
        {
            (int j, int i) = Math.DivRem(at, mean.Length);
            total[at] += factor * estimates.Sum(set => (set[i] - mean[i]) * (set[j] - mean[j]));
        }

        return total;
    }

    /// <summary>One term, from its estimate and squared standard error in each set.</summary>
    /// <param name="estimates">One for each set.</param>
    /// <param name="variances">One for each set.</param>
    /// <param name="level">Of the t interval.</param>
    /// <param name="completeDf">The residual degrees of freedom with no value missing. If finite, Barnard and Rubin's (1999) df.</param>
    public static PooledTerm Term(
        IReadOnlyList<double> estimates,
        IReadOnlyList<double> variances,
        double level = 0.95,
        double completeDf = double.PositiveInfinity
    )
    {
        int sets = estimates.Count;
        // About the first, so that equal estimates have a spread of exactly 0.
        double mean = estimates[0] + (estimates.Sum(value => value - estimates[0]) / sets),
            within = variances.Sum() / sets,
            between = estimates.Sum(value => (value - mean) * (value - mean)) / (sets - 1),
            added = (1 + (1.0 / sets)) * between,
            se = Math.Sqrt(within + added);
        if (!(se > 0 && double.IsFinite(se)))
            return new(mean, se, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

        double share = added / (within + added),
            observedDf = double.IsFinite(completeDf) ? (completeDf + 1) / (completeDf + 3) * completeDf * (1 - share) : completeDf,
            df = 1 / ((share * share / (sets - 1)) + (1 / observedDf)),
            margin = se * Quantile((1 + level) / 2, df);
        return new(
            mean,
            se,
            df,
            2 * LowerTail(-Math.Abs(mean) / se, df),
            mean - margin,
            mean + margin,
            share + ((1 - share) * 2 / (df + 3))
        );
    }

    /// <summary>One term of a single fit, by Wald's test.</summary>
    public static PooledTerm Single(double estimate, double se, double level)
    {
        double margin = se * Wald.Multiplier(level);
        return new(estimate, se, double.PositiveInfinity, Wald.PValue(estimate / se), estimate - margin, estimate + margin, 0);
    }

    private static double LowerTail(double t, double df) =>
        df > NormalDf ? Normal.CDF(0, 1, t)
        : df > 0 ? StudentT.CDF(0, 1, df, t)
        : 0.5;

    private static double Quantile(double probability, double df)
    {
        if (df > NormalDf)
            return Normal.InvCDF(0, 1, probability);
        // Bisection on a logarithmic scale: with few degrees of freedom the quantile is huge, and a bracketing search gives up.
        (double low, double high) = (1e-20, 1e100);
        for (int step = 0; step < 64; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = LowerTail(-middle, df) > 1 - probability ? (middle, high) : (low, middle);
        }

        return high < 1e100 ? high : double.PositiveInfinity;
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NativePen.Numerics;

/// <summary>A Gaussian kernel density with Silverman's (1986) rule of thumb for the bandwidth, R's bw.nrd0.</summary>
internal static class KernelDensity
{
    // Points this close, in bandwidths, are merged at their mean. That changes a density by about 1e-5 and makes the cost linear.
    private const double MergeWidth = 0.01;
    private const double Reach = 9;

    /// <summary>The density of a sample at each of its own points.</summary>
    public static double[] AtEach(double[] sample)
    {
        if (sample.Length == 0)
            return [];
        double[] sorted = [.. sample.Order()];
        double bandwidth = Bandwidth(sorted);
        (List<double> centres, List<int> counts) = ([], []);
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            do end++;
            while (end < sorted.Length && sorted[end] - sorted[start] <= MergeWidth * bandwidth);
            centres.Add(sorted[start..end].Average());
            counts.Add(end - start);
        }

        return Array.ConvertAll(
            sample,
            point =>
            {
                int found = centres.BinarySearch(point - (Reach * bandwidth));
                double sum = 0;
                for (int k = found < 0 ? ~found : found; k < centres.Count && centres[k] <= point + (Reach * bandwidth); k++)
                    sum += counts[k] * Normal.PDF(centres[k], bandwidth, point);
                return sum / sample.Length;
            }
        );
    }

    private static double Bandwidth(double[] sorted)
    {
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
        double deviation = sorted.Length > 1 ? ArrayStatistics.StandardDeviation(sorted) : 0;
        double[] spreads = [Math.Min(deviation, (Quantile(0.75) - Quantile(0.25)) / 1.34), deviation, Math.Abs(sorted[0]), 1];
        return 0.9 * spreads.First(spread => spread > 0) * Math.Pow(sorted.Length, -0.2);
    }
}

namespace NativePen.Numerics;

/// <summary>Quantiles of a sample.</summary>
internal static class Quantiles
{
    /// <summary>Hyndman and Fan's (1996) type 7, the default of R and numpy, from the values in rising order.</summary>
    public static double Of(Func<int, double> ranked, int count, double probability)
    {
        double place = probability * (count - 1),
            below = ranked((int)place);
        return below + ((place - (int)place) * (ranked(Math.Min((int)place + 1, count - 1)) - below));
    }

    public static double OfSorted(double[] sorted, double probability) => Of(rank => sorted[rank], sorted.Length, probability);

    /// <summary>The lower of two middle values, so that it is one of the sample's.</summary>
    public static double LowerMedian(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(sorted.Length - 1) / 2];
    }
}

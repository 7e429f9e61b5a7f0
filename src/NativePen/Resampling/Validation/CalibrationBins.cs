using NativePen.Numerics;

namespace NativePen.Resampling;

/// <summary>Mean predictions and outcomes, among rows whose predictions lie between the same two edges.</summary>
/// <param name="edges">Rising. A bin holds its upper edge.</param>
internal sealed class CalibrationBins(double[] edges)
{
    private readonly Sums[] _sums = new Sums[edges.Length + 1];

    public int Count => _sums.Length;

    /// <summary>Edges that give bins of equal size, as far as ties allow.</summary>
    public static double[] Edges(IEnumerable<double> predictions, int bins)
    {
        double[] sorted = [.. predictions.Order()];
        return sorted.Length == 0
            ? []
            : [.. Enumerable.Range(1, bins - 1).Select(k => Quantiles.OfSorted(sorted, (double)k / bins)).Distinct()];
    }

    /// <param name="predicted">One row's prediction.</param>
    /// <param name="weight">Its weight.</param>
    /// <param name="y">Its outcome.</param>
    /// <param name="knownWeight">Its weight, allowing for censoring.</param>
    public void Add(double predicted, double weight, double y, double knownWeight)
    {
        int at = Array.BinarySearch(edges, predicted);
        ref Sums sums = ref _sums[at >= 0 ? at : ~at];
        sums = new(
            sums.Rows + 1,
            sums.Weight + weight,
            sums.Predicted + (weight * predicted),
            sums.KnownWeight + knownWeight,
            sums.Observed + (knownWeight * y)
        );
    }

    public int Rows(int bin) => _sums[bin].Rows;

    public double Predicted(int bin) => _sums[bin].Predicted / _sums[bin].Weight;

    public double Observed(int bin) => _sums[bin].Observed / _sums[bin].KnownWeight;

    public double[] Gaps() => [.. Enumerable.Range(0, Count).Select(bin => Observed(bin) - Predicted(bin))];

    private readonly record struct Sums(int Rows, double Weight, double Predicted, double KnownWeight, double Observed);
}

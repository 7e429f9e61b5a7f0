using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>
/// Of the pairs of rows in which one outcome is known to be the higher, the share in which its linear predictor is too. Ties count half.
/// Unlike Harrell's C it takes censoring on either side, and for a binary outcome it is the AUC.
/// </summary>
internal static class OutcomeConcordance
{
    /// <summary>From a linear predictor for each subject.</summary>
    public static double Of(RankedOutcome y, Slab<double> eta)
    {
        double[] ByRow(Func<int, double> value) => [.. Enumerable.Range(0, y.Count).Select(value)];

        // As survival data: a row that is bounded above is an event at its highest point, and is at risk only if that is its one point.
        // Any other row outlives the points below its own.
        bool IsBounded(int i) => y.Upper[i] < y.Points;
        double[] time = ByRow(i => (IsBounded(i) ? y.Upper[i] : y.Lower[i]) - 1),
            status = ByRow(i => IsBounded(i) ? 1 : 0),
            start = ByRow(i => IsBounded(i) && y.Upper[i] > y.Lower[i] + 1 ? time[i] : double.NegativeInfinity);
        return Concordance.Of(time, status, ByRow(i => -eta[y.Subjects[i]]), start: start);
    }
}

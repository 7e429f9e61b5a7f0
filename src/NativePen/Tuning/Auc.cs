using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>
/// The area under the ROC curve: the weighted share of pairs of an event and a non-event that a score orders rightly, ties half.
/// </summary>
internal static class Auc
{
    /// <summary>NaN unless both classes are present. A y between 0 and 1 splits its row's weight.</summary>
    public static double Of(ReadOnlySpan<double> y, ReadOnlySpan<double> scores, ReadOnlySpan<double> weights)
    {
        (double[] sorted, int[] order) = Ordering.Sort(scores);
        double ordered = 0,
            events = 0,
            others = 0;
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            double tiedEvents = 0,
                tiedOthers = 0;
            for (; end < sorted.Length && sorted[end].Equals(sorted[start]); end++)
            {
                tiedEvents += weights[order[end]] * y[order[end]];
                tiedOthers += weights[order[end]] * (1 - y[order[end]]);
            }

            ordered += tiedEvents * (others + (tiedOthers / 2));
            (events, others) = (events + tiedEvents, others + tiedOthers);
        }

        return ordered / (events * others);
    }
}

using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>
/// A ROC curve, from (0, 0) to (1, 1). At each point the rows whose score is at least the threshold are called events. Tied scores move
/// together, so the area under the straight segments is <see cref="Auc"/>. A rate is NaN if its class is absent.
/// </summary>
/// <param name="Thresholds">Infinity, then the distinct scores, falling.</param>
/// <param name="FalsePositive">One less the specificity.</param>
/// <param name="TruePositive">The sensitivity.</param>
/// <param name="Prevalence">The events' share of the weight.</param>
internal sealed record Roc(double[] Thresholds, double[] FalsePositive, double[] TruePositive, double Prevalence)
{
    /// <summary>A y between 0 and 1 splits its row's weight.</summary>
    public static Roc Of(ReadOnlySpan<double> y, ReadOnlySpan<double> scores, ReadOnlySpan<double> weights)
    {
        (double[] sorted, int[] order) = Ordering.Sort(scores);
        List<double> thresholds = [double.PositiveInfinity],
            falseCalls = [0],
            trueCalls = [0];
        double events = 0,
            others = 0;
        for (int k = sorted.Length - 1; k >= 0; k--)
        {
            events += weights[order[k]] * y[order[k]];
            others += weights[order[k]] * (1 - y[order[k]]);
            if (k > 0 && sorted[k - 1].Equals(sorted[k]))
                continue;
            thresholds.Add(sorted[k]);
            falseCalls.Add(others);
            trueCalls.Add(events);
        }

        double[] Rates(List<double> calls) => [.. calls.Select(weight => weight / calls[^1])];
        return new([.. thresholds], Rates(falseCalls), Rates(trueCalls), events / (events + others));
    }

    /// <summary>The rates when scores above the cutoff are called events.</summary>
    public (double Accuracy, double Sensitivity, double Specificity) At(double cutoff)
    {
        int point = Math.Max(Array.FindLastIndex(Thresholds, threshold => threshold > cutoff), 0);
        (double sensitivity, double specificity) = (TruePositive[point], 1 - FalsePositive[point]);
        double accuracy = (Prevalence > 0 ? Prevalence * sensitivity : 0) + (Prevalence < 1 ? (1 - Prevalence) * specificity : 0);
        return (accuracy, sensitivity, specificity);
    }

    /// <summary>The sensitivity at a false-positive rate, the highest where the curve is upright. It lets curves be averaged.</summary>
    public double SensitivityAt(double falsePositive)
    {
        int left = Array.FindLastIndex(FalsePositive, rate => rate <= falsePositive);
        if (left < 0 || left == FalsePositive.Length - 1)
            return left < 0 ? double.NaN : TruePositive[left];
        double share = (falsePositive - FalsePositive[left]) / (FalsePositive[left + 1] - FalsePositive[left]);
        return TruePositive[left] + (share * (TruePositive[left + 1] - TruePositive[left]));
    }
}

namespace NativePen.Tuning;

/// <summary>Held-out scores pooled over folds, and averaged over repeats, for the fits that every fold reached.</summary>
/// <param name="Means">By the chosen measure.</param>
/// <param name="StandardErrors">Of those means.</param>
/// <param name="Deviances">The mean deviance.</param>
/// <param name="Errors">The share misclassified, if the family has classes.</param>
internal sealed record CvCurve(double[] Means, double[] StandardErrors, double[] Deviances, double[]? Errors)
{
    // Scores that differ by rounding alone are tied: error rates are often equal, and the order of a sum must not choose between them.
    private const double Tie = 1e-13;

    /// <param name="repeats">The folds of each repeat.</param>
    /// <param name="rows">The number of rows, to take the standard error over rows; null to take it over folds.</param>
    public static CvCurve Pool(FoldScore[][] repeats, int? rows)
    {
        int count = repeats.Min(folds => folds.Min(fold => fold.Means.Length));
        double[] Average(Func<FoldScore[], int, double> pooled) => [.. Enumerable.Range(0, count).Select(k => repeats.Average(folds => pooled(folds, k)))];
        return new(
            Average((folds, k) => Mean(Scored(folds), fold => fold.Means[k])),
            Average((folds, k) => StandardError(Scored(folds), k, rows)),
            Average((folds, k) => Mean(folds, fold => fold.Deviances[k])),
            repeats[0][0].Errors is null ? null : Average((folds, k) => Mean(folds, fold => fold.Errors![k])));
    }

    /// <summary>A fold with one class has no AUC.</summary>
    public static FoldScore[] Scored(FoldScore[] folds) => Array.FindAll(folds, fold => !double.IsNaN(fold.Means[0]));

    /// <summary>The first fit at the optimum, and the first within one standard error of it.</summary>
    public (int Best, int WithinOneError) Choose(bool higherIsBetter)
    {
        double[] losses = higherIsBetter ? Array.ConvertAll(Means, mean => -mean) : Means;
        int FirstUpTo(double bound) => Array.FindIndex(losses, loss => loss <= bound + (Tie * Math.Abs(bound)));
        int best = FirstUpTo(losses.Min());
        return (best, FirstUpTo(losses[best] + StandardErrors[best]));
    }

    private static double Mean(FoldScore[] folds, Func<FoldScore, double> value)
    {
        double total = folds.Sum(fold => fold.Weight);
        return folds.Sum(fold => fold.Weight / total * value(fold));
    }

    private static double StandardError(FoldScore[] folds, int k, int? rows)
    {
        double mean = Mean(folds, fold => fold.Means[k]);
        double unit = mean > 0 ? mean : 1;
        double variance = Mean(folds, fold => Math.Pow((fold.Means[k] - mean) / unit, 2) + (rows is null ? 0 : Math.Pow(fold.Deviations[k] / unit, 2)));
        return unit * Math.Sqrt(variance / ((rows ?? folds.Length) - 1));
    }
}

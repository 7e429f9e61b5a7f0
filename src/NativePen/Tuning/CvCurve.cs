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

    /// <summary>The standard error of <see cref="Deviances"/>, over rows; empty if their number is not given.</summary>
    public double[] DevianceErrors { get; private init; } = [];

    /// <param name="repeats">The folds of each repeat.</param>
    /// <param name="rows">The number of rows; null to take every standard error over folds.</param>
    /// <param name="grouped">Whether to take the measure's over folds even so.</param>
    public static CvCurve Pool(FoldScore[][] repeats, int? rows, bool grouped = false)
    {
        int count = repeats.Min(folds => folds.Min(fold => fold.Means.Length));
        double[] Average(Func<FoldScore[], int, double> pooled) =>
            [.. Enumerable.Range(0, count).Select(k => repeats.Average(folds => pooled(folds, k)))];
        return new(
            Average((folds, k) => Mean(Scored(folds), fold => fold.Means[k])),
            Average((folds, k) => StandardError(Scored(folds), grouped ? null : rows, fold => fold.Means[k], fold => fold.Deviations[k])),
            Average((folds, k) => Mean(folds, fold => fold.Deviances[k])),
            repeats[0][0].Errors is null ? null : Average((folds, k) => Mean(folds, fold => fold.Errors![k]))
        )
        {
            DevianceErrors = rows is null
                ? []
                : Average((folds, k) => StandardError(folds, rows, fold => fold.Deviances[k], fold => fold.DevianceDeviations[k])),
        };
    }

    /// <summary>A fold with one class has no AUC.</summary>
    public static FoldScore[] Scored(FoldScore[] folds) => Array.FindAll(folds, fold => !double.IsNaN(fold.Means[0]));

    /// <summary>The first fit at the optimum, and the first within one standard error of it.</summary>
    public (int Best, int WithinOneError) Choose(bool higherIsBetter)
    {
        int best = FirstBest(Means, higherIsBetter);
        return (best, FirstBest(Means, higherIsBetter, StandardErrors[best]));
    }

    /// <summary>The first score that is within a margin of the best.</summary>
    public static int FirstBest(double[] scores, bool higherIsBetter, double margin = 0)
    {
        double[] losses = higherIsBetter ? Array.ConvertAll(scores, score => -score) : scores;
        double bound = losses.Min() + margin;
        return Array.FindIndex(losses, loss => loss <= bound + (Tie * Math.Abs(bound)));
    }

    private static double Mean(FoldScore[] folds, Func<FoldScore, double> value)
    {
        double total = folds.Sum(fold => fold.Weight);
        return folds.Sum(fold => fold.Weight / total * value(fold));
    }

    private static double StandardError(FoldScore[] folds, int? rows, Func<FoldScore, double> score, Func<FoldScore, double> deviation)
    {
        double mean = Mean(folds, score),
            unit = mean > 0 ? mean : 1;
        double variance = Mean(
            folds,
            fold => Math.Pow((score(fold) - mean) / unit, 2) + (rows is null ? 0 : Math.Pow(deviation(fold) / unit, 2))
        );
        return unit * Math.Sqrt(variance / ((rows ?? folds.Length) - 1));
    }
}

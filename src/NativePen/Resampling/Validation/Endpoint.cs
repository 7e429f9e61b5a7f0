using NativePen.Numerics;

namespace NativePen.Resampling;

/// <summary>Something whose mean a fit predicts: a target itself, or whether its value is at or before a time.</summary>
/// <param name="Target">The target's position.</param>
/// <param name="Time">NaN for the target itself.</param>
internal sealed record Endpoint(int Target, double Time)
{
    private const int MostTimes = 1000;

    public bool IsCut => !double.IsNaN(Time);

    /// <summary>
    /// Those of each target in turn. Start-stop rows have none, since a row does not say whether its subject outlived a time.
    /// </summary>
    public static Endpoint[] Of(Job job, Target[] targets, IReadOnlyList<double>? times)
    {
        if (times is not null)
            Check(job, targets, times);
        return
        [
            .. targets.SelectMany(
                (target, k) =>
                    (
                        target.Kind switch
                        {
                            OutcomeKind.Survival when target.Start is not null => [],
                            OutcomeKind.Survival => times ?? [Median(target)],
                            OutcomeKind.Ordered => [Median(target)],
                            _ => [double.NaN],
                        }
                    ).Select(time => new Endpoint(k, time))
            ),
        ];
    }

    public double[] Predict(Forecast[] forecasts) =>
        IsCut ? Array.ConvertAll(forecasts[Target].Beyond!(Time), beyond => 1 - beyond) : forecasts[Target].Mean!;

    /// <summary>
    /// Each row's value and weight. A row censored before the time gets weight 0, and the others are weighted by the inverse of their
    /// chance of not being so censored. One censored at the time itself has outlived it.
    /// </summary>
    public (double[] Y, double[] Weights) Observe(Target target, double[] weights)
    {
        double[] y = new double[weights.Length],
            known = new double[weights.Length];
        int[] rows = [.. Enumerable.Range(0, y.Length).Where(i => weights[i] > 0 && !double.IsNaN(target.Y[i]))];
        if (!IsCut)
        {
            Array.ForEach(rows, i => (y[i], known[i]) = (target.Y[i], weights[i]));
            return (y, known);
        }

        // Kaplan and Meier's curve for censoring, in which a time's events leave before its censorings.
        double atRisk = rows.Sum(i => weights[i]),
            uncensored = 1;
        foreach (IGrouping<double, int> tied in rows.OrderBy(i => target.Y[i]).GroupBy(i => target.Y[i]))
        {
            double censored = 0;
            foreach (int i in tied)
            {
                double status = target.Status?[i] ?? 1;
                bool isKnown = status == 1 || (status == 0 ? tied.Key >= Time : tied.Key <= Time);
                (y[i], known[i]) = (status != 0 && tied.Key <= Time ? 1 : 0, isKnown ? weights[i] / uncensored : 0);
                (censored, atRisk) = status == 0 ? (censored + weights[i], atRisk) : (censored, atRisk - weights[i]);
            }

            if (tied.Key < Time && censored > 0)
                (uncensored, atRisk) = (uncensored * (1 - (censored / atRisk)), atRisk - censored);
        }

        return (y, known);
    }

    /// <summary>The lower median of the values that were not censored above, or the next below it if no value exceeds that.</summary>
    private static double Median(Target target)
    {
        double[] exact = [.. target.Y.Where((y, i) => !double.IsNaN(y) && target.Status?[i] != 0).Order()];
        double median = Quantiles.LowerMedian(exact);
        bool isOutlived = target.Y.Where((y, i) => y > median || (y == median && target.Status?[i] == 0)).Any();
        return isOutlived ? median : exact.LastOrDefault(y => y < median, median);
    }

    private static void Check(Job job, Target[] targets, IReadOnlyList<double> times)
    {
        if (targets is not [{ Kind: OutcomeKind.Survival } target])
            throw job.Refuse("times", "applies only to a model of survival times.");
        if (target.Start is not null)
            throw job.Refuse("times", "cannot be used with start-stop rows, which are scored by their concordance alone.");
        if (times.Count is 0 or > MostTimes)
            throw job.Refuse("times", $"must have from 1 to {MostTimes} values, but has {times.Count}.");
        double last = target.Y.Max();
        foreach (double time in times)
            job.Dialect.Require(time >= 0 && time <= last, "times", time, $"from 0 to the last time ({Dialect.Number(last)})");
    }
}

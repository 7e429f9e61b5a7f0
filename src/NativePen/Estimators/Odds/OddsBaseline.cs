namespace NativePen.Estimators.Odds;

/// <summary>
/// The log-odds of an event by each event time, for a row whose linear predictor is 0. It is a right-continuous step function.
/// </summary>
/// <param name="Times">Rising.</param>
/// <param name="LogOdds">Rising; the last is infinite if no row outlived it.</param>
internal sealed record OddsBaseline(double[] Times, double[] LogOdds)
{
    // A curve that reaches a level exactly, as Kaplan-Meier's does a half, must not miss it by rounding.
    private const double Rounding = 1e-9;

    public double LogOddsAt(double time) => CountUpTo(Times, time) is int passed and > 0 ? LogOdds[passed - 1] : double.NegativeInfinity;

    /// <summary>The first event time by which the log-odds reach a level, or NaN.</summary>
    public double TimeToReach(double logOdds)
    {
        int below = CountUpTo(LogOdds, Math.Min(logOdds - Rounding, double.MaxValue));
        return below < Times.Length ? Times[below] : double.NaN;
    }

    private static int CountUpTo(double[] rising, double value)
    {
        int at = Array.BinarySearch(rising, value);
        return at >= 0 ? at + 1 : ~at;
    }
}

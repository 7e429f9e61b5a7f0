namespace NativePen;

/// <summary>
/// Rows with like predictions. For a time or an ordered outcome, the event is a value at or before <see cref="Time"/>.
/// </summary>
public sealed class CalibrationPoint
{
    internal CalibrationPoint(int outcome, double time, double count, double predicted, double observed) =>
        (Outcome, Time, Count, Predicted, Observed) = (outcome, time, count, predicted, observed);

    /// <summary>The position of the linear predictor.</summary>
    public int Outcome { get; }

    /// <summary>As in <see cref="ValidationRow"/>.</summary>
    public double Time { get; }

    /// <summary>The number of rows, averaged over repeats.</summary>
    public double Count { get; }

    /// <summary>Their mean prediction.</summary>
    public double Predicted { get; }

    /// <summary>Their mean outcome: held out, or corrected for optimism.</summary>
    public double Observed { get; }
}

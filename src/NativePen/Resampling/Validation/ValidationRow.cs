namespace NativePen;

/// <summary>A measure of prediction.</summary>
public enum ValidationMeasure
{
    /// <summary>The area under the ROC curve.</summary>
    Auc,

    /// <summary>Harrell's C.</summary>
    Concordance,

    /// <summary>The mean squared error of a probability, with weights for censoring (Graf et al. 1999).</summary>
    Brier,

    /// <summary>The mean squared error.</summary>
    Mse,

    /// <summary>The slope of the outcome's regression on its prediction. Below 1, predictions are too extreme.</summary>
    Slope,
}

/// <summary>One measure of one outcome.</summary>
public sealed class ValidationRow
{
    internal ValidationRow(
        int outcome,
        ValidationMeasure measure,
        double time,
        double apparent,
        double estimate,
        double standardError,
        int replicates
    ) =>
        (Outcome, Measure, Time, Apparent, Estimate, StandardError, Replicates) = (
            outcome,
            measure,
            time,
            apparent,
            estimate,
            standardError,
            replicates
        );

    /// <summary>The position of the linear predictor.</summary>
    public int Outcome { get; }

    /// <summary>What was measured.</summary>
    public ValidationMeasure Measure { get; }

    /// <summary>At which a time, or an ordered outcome, was cut in two; else NaN.</summary>
    public double Time { get; }

    /// <summary>For the fit to all rows, on those same rows.</summary>
    public double Apparent { get; }

    /// <summary>Held out, or corrected for optimism.</summary>
    public double Estimate { get; }

    /// <summary>For cross-validation, by the jackknife over folds. It ignores that their fits share rows. Else NaN.</summary>
    public double StandardError { get; }

    /// <summary>The number that gave a value.</summary>
    public int Replicates { get; }
}

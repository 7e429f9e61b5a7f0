using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen;

/// <summary>How well an estimator predicts.</summary>
public sealed class ValidationResult : ResamplingResult
{
    internal ValidationResult(Job job, Study study, Attempts attempts)
        : base(job, study, attempts) { }

    /// <summary>The measures of each outcome in turn.</summary>
    public IReadOnlyList<ValidationRow> Table { get; internal init; } = [];

    /// <summary>The calibration curve of each outcome and time in turn.</summary>
    public IReadOnlyList<CalibrationPoint> Calibration { get; internal init; } = [];

    /// <summary>
    /// A row for each of <see cref="Table"/> and a column for each replicate: the fold's own score, or the bootstrap sample's optimism.
    /// </summary>
    public Matrix Scores { get; internal init; } = new(default, 0, 0);

    /// <summary>Each row's outer fold in the first repeat, or -1 for a row that was not used. Null for the bootstrap.</summary>
    public IReadOnlyList<int>? Foldid { get; internal init; }

    /// <summary>The first repeat's held-out linear predictors, as rows by outcomes. Null for the bootstrap.</summary>
    public Matrix? Links { get; internal init; }

    /// <summary>Its held-out means or chances of the event, with a column for each calibration curve. Null for the bootstrap.</summary>
    public Matrix? Predictions { get; internal init; }

    /// <summary>The number of outer folds in each repeat, or null.</summary>
    internal int? OuterFolds { get; init; }
}

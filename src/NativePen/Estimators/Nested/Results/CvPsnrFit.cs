namespace NativePen;

/// <summary>A cross-validated grid.</summary>
public sealed class CvPsnrFit
{
    internal CvPsnrFit(PsnrFit fit) => Fit = fit;

    /// <summary>The fit to all rows. Its warnings are those of the whole call.</summary>
    public PsnrFit Fit { get; }

    /// <summary>For each cell, the held-out deviance of a subject.</summary>
    public IReadOnlyList<double> Cvm { get; internal init; } = [];

    /// <summary>Its standard error, over folds.</summary>
    public IReadOnlyList<double> Cvsd { get; internal init; } = [];

    /// <summary>The cell with the least held-out deviance.</summary>
    public int IndexMin { get; internal init; }

    /// <summary>The cell with the fewest non-zero slopes within one standard error of that.</summary>
    public int Index1se { get; internal init; }

    /// <summary>Each row's fold in the first repeat, or -1 for a row that was not used.</summary>
    public IReadOnlyList<int> Foldid { get; internal init; } = [];
}

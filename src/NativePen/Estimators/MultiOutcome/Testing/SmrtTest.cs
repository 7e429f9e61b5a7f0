namespace NativePen;

/// <summary>The result of <see cref="SmrtFit.Test"/>.</summary>
public sealed class SmrtTest
{
    internal SmrtTest(Matrix adjusted) => AdjustedPValues = adjusted;

    /// <summary>Predictors by outcomes. NaN for a separated effect.</summary>
    public Matrix AdjustedPValues { get; }

    /// <summary>For each effect, in the order of <see cref="AdjustedPValues"/>'s values.</summary>
    public IReadOnlyList<bool> Reject { get; internal init; } = [];

    /// <summary>Each predictor's number of rejections.</summary>
    public IReadOnlyList<int> Count { get; internal init; } = [];

    /// <summary>The number of false rejections tolerated in each family: as asked, or as the false discovery proportion allowed.</summary>
    public IReadOnlyList<int> Nfalse { get; internal init; } = [];

    /// <summary>The number of draws of the reference.</summary>
    public int Ndraws { get; internal init; }

    /// <summary>What the call had to say. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

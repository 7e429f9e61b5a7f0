using NativePen.Estimators.Nested;

namespace NativePen;

/// <summary>Stages that were fitted one by one. The tables are columns of x by stages, with NaN for a column that was not fitted.</summary>
public sealed class PsnrStagewiseFit : PsnrModel
{
    internal PsnrStagewiseFit(NestedModel model)
        : base(model, 0) { }

    /// <summary>Each stage's lambda.min, or null for maximum likelihood.</summary>
    public IReadOnlyList<double>? Lambda { get; internal init; }

    /// <summary>For maximum likelihood, from the expected information.</summary>
    public Matrix? StandardErrors { get; internal init; }

    /// <summary>For maximum likelihood, two-sided Wald tests. They are not valid if the same rows chose the columns.</summary>
    public Matrix? PValues { get; internal init; }

    /// <summary>Those, with Bonferroni's adjustment within each stage.</summary>
    public Matrix? AdjustedPValues { get; internal init; }

    internal PsnrMethod Method { get; init; }

    internal int[]? Foldid { get; init; }
}

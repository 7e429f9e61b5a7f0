using NativePen.Families;
using NativePen.Tuning;

namespace NativePen;

/// <summary>The settings that <see cref="PenGlm"/> and <see cref="PenGroup"/> share.</summary>
public abstract record PathOptions
{
    private protected PathOptions() { }

    /// <summary>The distribution of the outcome. Group penalties take the gaussian, binomial, poisson and Cox families.</summary>
    public Family Family { get; init; }

    /// <summary>How a Cox model treats tied events.</summary>
    public CoxTies CoxTies { get; init; }

    /// <summary>For a Cox model, a label for each row. Each stratum has a baseline hazard of its own.</summary>
    public Variable? Strata { get; init; }

    /// <summary>A weight for each row. A row of weight 0 is as if absent.</summary>
    public Variable? Weights { get; init; }

    /// <summary>A known part of each row's linear predictor, with a column for each class or response that has one.</summary>
    public Variable? Offset { get; init; }

    /// <summary>The share of the penalty that is not ridge, from 0 to 1. A group penalty needs more than 0.</summary>
    public double Alpha { get; init; } = 1;

    /// <summary>A grid to use in place of the default.</summary>
    public IReadOnlyList<double>? Lambda { get; init; }

    /// <summary>The length of the default grid.</summary>
    public int Nlambda { get; init; } = 100;

    /// <summary>The end of the default grid as a share of its start. By default it is less if rows outnumber columns.</summary>
    public double? LambdaMinRatio { get; init; }

    /// <summary>Columns that pay no penalty. A group penalty takes only whole groups.</summary>
    public ColumnSet? Unpenalized { get; init; }

    /// <summary>Columns to leave out. A group penalty takes only whole groups.</summary>
    public ColumnSet? Exclude { get; init; }

    /// <summary>Whether to drop rows with missing values, with a warning, and not refuse them.</summary>
    public bool DropMissing { get; init; }

    /// <summary>In place of <see cref="Offset"/>, a data frame with a column for each linear predictor.</summary>
    internal Predictors? Offsets { get; init; }

    internal Observations Observations(Predictors y) => new(y, Weights, FittedPath.AsColumns(Offset) ?? Offsets, Strata, DropMissing);
}

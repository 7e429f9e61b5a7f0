using NativePen.Estimators.Groups;
using NativePen.Tuning;

namespace NativePen;

/// <summary>A fitted path of a group penalty. Every list has one value for each lambda, unless it says otherwise.</summary>
public sealed class PenGroupFit : PathFit
{
    internal PenGroupFit(FittedPath model, Grouping groups)
        : base(model) => Groups = groups;

    /// <summary>The strength of smoothing.</summary>
    public double Lambda2 { get; internal init; }

    /// <summary>The effective degrees of freedom, any intercept included (Breheny and Huang 2009).</summary>
    public IReadOnlyList<double> Df { get; internal init; } = [];

    /// <summary>The label of each group but 0, in order.</summary>
    public IReadOnlyList<string> GroupLabels => Groups.Labels;

    /// <summary>The multiplier in force for each of those groups.</summary>
    public IReadOnlyList<double> GroupMultiplier { get; internal init; } = [];

    /// <summary>The standard deviation of each group's part of the linear predictor, as groups by lambdas.</summary>
    public Matrix GroupNorm { get; internal init; } = new(default, 0, 0);

    internal Grouping Groups { get; }

    internal PenGroupOptions Options { get; init; } = new();

    internal Matrix LinearPredictors { get; init; } = new(default, 0, 0);

    internal double[] Y { get; init; } = [];

    internal KeptTimes? Times { get; init; }

    internal double[]? Weights { get; init; }

    internal double[] ParameterCounts { get; init; } = [];

    internal (string Name, double[] Values)[] Criteria { get; init; } = [];

    internal int[] Passes { get; init; } = [];
}

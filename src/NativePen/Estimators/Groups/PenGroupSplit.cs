namespace NativePen;

/// <summary>One split into training and test rows, and how the model tuned on the first did on the second.</summary>
public sealed class PenGroupSplit
{
    internal PenGroupSplit() { }

    /// <summary>Which split it is. That and the seed fix its rows and folds.</summary>
    public int Index { get; internal init; }

    /// <summary>The test rows, rising.</summary>
    public IReadOnlyList<int> Test { get; internal init; } = [];

    /// <summary>The predicted mean of each test row.</summary>
    public IReadOnlyList<double> Predicted { get; internal init; } = [];

    /// <summary>Whether each group but 0 is in the model, in the order of their labels.</summary>
    public IReadOnlyList<bool> Selected { get; internal init; } = [];

    /// <summary>The chosen strength of the group penalty.</summary>
    public double Lambda { get; internal init; }

    /// <summary>The chosen strength of smoothing.</summary>
    public double Lambda2 { get; internal init; }

    /// <summary>The mean deviance of the test rows.</summary>
    public double Deviance { get; internal init; }

    /// <summary>For the binomial family, the area under the test rows' ROC curve.</summary>
    public double? Auc { get; internal init; }

    /// <summary>For the binomial family, the share of test rows that the cutoff classifies rightly.</summary>
    public double? Accuracy { get; internal init; }

    /// <summary>That share among the events.</summary>
    public double? Sensitivity { get; internal init; }

    /// <summary>That share among the other rows.</summary>
    public double? Specificity { get; internal init; }

    internal int[] Train { get; init; } = [];

    internal int[] Foldid { get; init; } = [];

    internal double[] TrainRoc { get; init; } = [];

    internal double[] TestRoc { get; init; } = [];
}

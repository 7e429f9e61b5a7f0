namespace NativePen;

/// <summary>One stage's ROC curve. At each point, a predicted chance of at least the threshold is called a pass.</summary>
public sealed class PsnrRoc
{
    internal PsnrRoc(string stage, double auc, double[] thresholds, double[] sensitivity, double[] specificity) =>
        (Stage, Auc, Thresholds, Sensitivity, Specificity) = (stage, auc, thresholds, sensitivity, specificity);

    /// <summary>The name of the stage.</summary>
    public string Stage { get; }

    /// <summary>The area under the curve, in which ties count half.</summary>
    public double Auc { get; }

    /// <summary>Infinity, then the distinct chances, falling.</summary>
    public IReadOnlyList<double> Thresholds { get; }

    /// <summary>At each threshold.</summary>
    public IReadOnlyList<double> Sensitivity { get; }

    /// <summary>At each threshold.</summary>
    public IReadOnlyList<double> Specificity { get; }
}

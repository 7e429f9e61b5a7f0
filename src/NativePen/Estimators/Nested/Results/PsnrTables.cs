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

/// <summary>An arm's odds ratio against the reference, in one stage and one group of rows.</summary>
public sealed class PsnrOdds
{
    internal PsnrOdds(string stage, string arm, string? modifier, string side, int count, double oddsRatio) =>
        (Stage, Arm, Modifier, Side, Count, OddsRatio) = (stage, arm, modifier, side, count, oddsRatio);

    /// <summary>The name of the stage.</summary>
    public string Stage { get; }

    /// <summary>The name of the arm.</summary>
    public string Arm { get; }

    /// <summary>The column that splits the rows, or null for all of them.</summary>
    public string? Modifier { get; }

    /// <summary>"all", "low" (up to the modifier's median) or "high".</summary>
    public string Side { get; }

    /// <summary>The number of rows in the group.</summary>
    public int Count { get; }

    /// <summary>The geometric mean of their odds ratios.</summary>
    public double OddsRatio { get; }
}

/// <summary>Simulated data.</summary>
public sealed class PsnrSample
{
    internal PsnrSample(Matrix x, Matrix y, Matrix beta) => (X, Y, Beta) = (x, y, beta);

    /// <summary>The predictors.</summary>
    public Matrix X { get; }

    /// <summary>Rows by stages: 1 for a pass, 0 for a failure and NaN for a stage that was not met.</summary>
    public Matrix Y { get; }

    /// <summary>The true coefficients, as columns of x by stages.</summary>
    public Matrix Beta { get; }
}

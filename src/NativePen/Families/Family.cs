namespace NativePen;

/// <summary>The distribution of the outcome, with its usual link.</summary>
public enum Family
{
    /// <summary>Numbers, by least squares.</summary>
    Gaussian,

    /// <summary>Two classes, or counts of them, by logistic regression.</summary>
    Binomial,

    /// <summary>Counts, by log-linear regression. Only <see cref="PenGroup"/> fits them.</summary>
    Poisson,
}

/// <summary>How held-out predictions are scored.</summary>
public enum Measure
{
    /// <summary>Squared error for the gaussian family, else the deviance.</summary>
    Default,

    /// <summary>The mean deviance. Probabilities are clipped to [1e-5, 1 - 1e-5].</summary>
    Deviance,

    /// <summary>The mean squared error, summed over classes.</summary>
    Mse,

    /// <summary>The mean absolute error, summed over classes.</summary>
    Mae,

    /// <summary>The share of rows put in the wrong class.</summary>
    Class,

    /// <summary>The area under the ROC curve within each fold.</summary>
    Auc,
}

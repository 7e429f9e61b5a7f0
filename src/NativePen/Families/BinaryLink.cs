namespace NativePen;

/// <summary>How the chance of an event depends on the linear predictor.</summary>
public enum BinaryLink
{
    /// <summary>Through the logistic distribution, so that coefficients are log odds ratios.</summary>
    Logit,

    /// <summary>Through the normal distribution.</summary>
    Probit,
}

namespace NativePen;

/// <summary>The scale of a prediction.</summary>
public enum PredictionType
{
    /// <summary>The linear predictor.</summary>
    Link,

    /// <summary>The mean: for the binomial family, the probability of the second class; for Cox's, the relative risk.</summary>
    Response,

    /// <summary>The position of the likeliest class.</summary>
    Class,
}

namespace NativePen;

/// <summary>
/// One coefficient, by Rubin's rules over imputed data sets, or by Wald's test in a single fit.
/// With no variance at all, the inference is NaN.
/// </summary>
public sealed class PooledTerm
{
    internal PooledTerm(double estimate, double standardError, double df, double pValue, double lower, double upper, double fmi) =>
        (Estimate, StandardError, Df, PValue, Lower, Upper, Fmi) = (estimate, standardError, df, pValue, lower, upper, fmi);

    /// <summary>The mean over the sets.</summary>
    public double Estimate { get; }

    /// <summary>From the variance within the sets and between them.</summary>
    public double StandardError { get; }

    /// <summary>Of the t distribution. Infinite where the sets agree and the complete-data inference is normal.</summary>
    public double Df { get; }

    /// <summary>Two-sided, against 0.</summary>
    public double PValue { get; }

    /// <summary>The interval's lower end.</summary>
    public double Lower { get; }

    /// <summary>The interval's upper end.</summary>
    public double Upper { get; }

    /// <summary>The fraction of missing information.</summary>
    public double Fmi { get; }
}

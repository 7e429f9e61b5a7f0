using NativePen.Tuning;

namespace NativePen;

/// <summary>A cross-validated path. Every list has one value for each lambda that was scored, unless it says otherwise.</summary>
public sealed class CvPenGlmFit : CvPathFit
{
    internal CvPenGlmFit(PenGlmFit fit, CvCurve curve, bool higherIsBetter)
        : base(fit, curve, curve.Choose(higherIsBetter)) => Fit = fit;

    /// <summary>The fit to all rows. Its warnings are those of the whole call.</summary>
    public PenGlmFit Fit { get; }

    /// <summary>The lambdas that were scored: the first ones of the fit.</summary>
    public IReadOnlyList<double> Lambda => field ??= Fit.Grid[..Cvm.Count];

    /// <summary>The mean held-out score.</summary>
    public IReadOnlyList<double> Cvm => Curve.Means;

    /// <summary>Its standard error.</summary>
    public IReadOnlyList<double> Cvsd => Curve.StandardErrors;

    /// <summary>
    /// If they were asked for, the held-out linear predictors as rows by outputs by lambdas; NaN for a row that was not used.
    /// </summary>
    public Matrix? FitPreval { get; internal init; }

    /// <summary>
    /// For a relaxed fit, the scores of every blend and the choices among them. The rest of this object is the penalised fit's.
    /// </summary>
    public RelaxedCv? Relaxed { get; internal set; }

    /// <summary>As glmnet counts them: where classes choose their columns apart, the median over classes, rounded up.</summary>
    internal int[] NonZeros =>
        [
            .. Enumerable
                .Range(0, Cvm.Count)
                .Select(k => Fit is { Family: Family.Multinomial, Options.GroupClasses: false } ? MedianCount(k) : Fit.Df[k]),
        ];

    internal double[] Upper => [.. Cvm.Zip(Cvsd, (mean, error) => mean + error)];

    internal double[] Lower => [.. Cvm.Zip(Cvsd, (mean, error) => mean - error)];

    private int MedianCount(int lambda)
    {
        int[] counts = [.. Enumerable.Range(lambda * Fit.Outputs, Fit.Outputs).Select(Fit.Path.NonZeros).Order()];
        return (counts[(counts.Length - 1) / 2] + counts[counts.Length / 2] + 1) / 2;
    }
}

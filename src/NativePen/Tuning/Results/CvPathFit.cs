using NativePen.Tuning;

namespace NativePen;

/// <summary>What cross-validation chose from a path.</summary>
public abstract class CvPathFit
{
    private readonly PathFit _fit;

    private protected CvPathFit(PathFit fit, CvCurve curve, (int Best, int WithinOneError) choices) =>
        (_fit, Curve, (IndexMin, Index1se)) = (fit, curve, choices);

    /// <summary>The measure that was used.</summary>
    public Measure TypeMeasure { get; internal init; }

    /// <summary>The largest lambda with the best score.</summary>
    public double LambdaMin => _fit.Lambda[IndexMin];

    /// <summary>The largest lambda whose score is within one standard error of the best.</summary>
    public double Lambda1se => _fit.Lambda[Index1se];

    /// <summary>The position of <see cref="LambdaMin"/> on the path.</summary>
    public int IndexMin { get; }

    /// <summary>The position of <see cref="Lambda1se"/>.</summary>
    public int Index1se { get; }

    /// <summary>Each row's fold in the first repeat, or -1 for a row that was not used.</summary>
    public IReadOnlyList<int> Foldid { get; internal init; } = [];

    /// <summary>If they were asked for, the held-out means as rows by outputs by lambdas; NaN for a row that was not used.</summary>
    public Matrix? Y { get; internal init; }

    /// <summary>The held-out scores of the path.</summary>
    internal CvCurve Curve { get; }

    internal double NullDeviance { get; init; }

    internal double[] RSquared =>
        Array.ConvertAll(Curve.Deviances, deviance => Math.Clamp(_fit.Model.Distribution.RSquared(deviance, NullDeviance), 0, 1));

    internal double[] SignalToNoise => Array.ConvertAll(RSquared, share => share / (1 - share));

    internal double[]? Sigma => _fit.Family == Family.Gaussian ? Array.ConvertAll(Curve.Deviances, Math.Sqrt) : null;
}

namespace NativePen;

/// <summary>Simulated data.</summary>
public sealed class PenGlmSample
{
    internal PenGlmSample(Matrix x, ReadOnlyMemory<double> y, double[] beta) => (X, Y, Beta) = (x, y, beta);

    /// <summary>The predictors.</summary>
    public Matrix X { get; }

    /// <summary>The outcome.</summary>
    public ReadOnlyMemory<double> Y { get; }

    /// <summary>The true coefficients.</summary>
    public IReadOnlyList<double> Beta { get; }
}

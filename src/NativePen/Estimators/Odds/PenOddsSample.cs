namespace NativePen;

/// <summary>Simulated survival data.</summary>
public sealed class PenOddsSample
{
    internal PenOddsSample(Matrix x, Matrix sigma) => (X, Sigma) = (x, sigma);

    /// <summary>The predictors.</summary>
    public Matrix X { get; }

    /// <summary>The covariance from which they were drawn.</summary>
    public Matrix Sigma { get; }

    /// <summary>Of the event or of censoring.</summary>
    public ReadOnlyMemory<double> Time { get; internal init; }

    /// <summary>1 for an event, 0 for censoring.</summary>
    public ReadOnlyMemory<double> Status { get; internal init; }

    /// <summary>The true coefficients.</summary>
    public IReadOnlyList<double> Beta { get; internal init; } = [];

    /// <summary>Censoring times are uniform from 0 to this.</summary>
    public double C0 { get; internal init; }
}

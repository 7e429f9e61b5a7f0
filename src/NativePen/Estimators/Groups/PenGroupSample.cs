namespace NativePen;

/// <summary>Simulated data in groups, with a test set.</summary>
public sealed class PenGroupSample
{
    internal PenGroupSample((Matrix, ReadOnlyMemory<double>) training, (Matrix, ReadOnlyMemory<double>) test, int[] group, double[] beta) =>
        ((X, Y), (Xtest, Ytest), Group, Beta) = (training, test, group, beta);

    /// <summary>The predictors of the training rows.</summary>
    public Matrix X { get; }

    /// <summary>Their outcome, 0 or 1.</summary>
    public ReadOnlyMemory<double> Y { get; }

    /// <summary>The predictors of the test rows.</summary>
    public Matrix Xtest { get; }

    /// <summary>Their outcome.</summary>
    public ReadOnlyMemory<double> Ytest { get; }

    /// <summary>Each column's group, from 1.</summary>
    public IReadOnlyList<int> Group { get; }

    /// <summary>The true coefficients.</summary>
    public IReadOnlyList<double> Beta { get; }
}

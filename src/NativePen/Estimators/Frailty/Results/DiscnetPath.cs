using NativePen.Estimators.Frailty;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>The penalised fits at the chosen alpha and nu.s. Every list has a value, and every matrix a column, for each lambda.</summary>
public sealed class DiscnetPath
{
    internal DiscnetPath(double[] lambda, double[] a0, Matrix beta, Matrix baseline, double[] sigma2) =>
        (Grid, A0, Beta, Baseline, Sigma2) = (lambda, a0, beta, baseline, sigma2);

    /// <summary>Falling.</summary>
    public IReadOnlyList<double> Lambda => Grid;

    /// <summary>The intercepts.</summary>
    public IReadOnlyList<double> A0 { get; }

    /// <summary>The coefficients, on the scale of the data.</summary>
    public Matrix Beta { get; }

    /// <summary>Gamma for each period, summing to 0.</summary>
    public Matrix Baseline { get; }

    /// <summary>The frailty variances.</summary>
    public IReadOnlyList<double> Sigma2 { get; }

    /// <summary>For each id, in order of first appearance.</summary>
    public Matrix Frailty { get; internal init; } = null!;

    /// <summary>The numbers of non-zero coefficients.</summary>
    public IReadOnlyList<int> Df { get; internal init; } = [];

    /// <summary>Whether a finite optimum was reached.</summary>
    public IReadOnlyList<bool> Converged { get; internal init; } = [];

    internal double[] Grid { get; }

    /// <summary>Fits are not interpolated, since the variance and the selected set jump.</summary>
    internal HazardModel Nearest(Job job, double s)
    {
        job.Dialect.Require(s is >= 0 and < double.PositiveInfinity, "s", s, "a finite lambda of 0 or more");
        int k = Enumerable.Range(0, Grid.Length).MinBy(k => Math.Abs(Grid[k] - Math.Min(s, Grid[0])));
        if (Math.Abs(Grid[k] - s) > Grids.PrintedError * Grid[k])
        {
            job.Warn(
                $"{job.Dialect.Name("s")}: {Dialect.Number(s)} is not on the path, so the nearest lambda, "
                    + $"{Dialect.Number(Grid[k])}, is used. For the exact fit, give that value as {job.Dialect.Name("lambda")}."
            );
        }

        return new(A0[k], Beta.Column(k).ToArray(), Baseline.Column(k).ToArray(), Sigma2[k]);
    }
}

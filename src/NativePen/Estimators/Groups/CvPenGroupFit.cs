using NativePen.Estimators.Groups;
using NativePen.Tuning;

namespace NativePen;

/// <summary>
/// A cross-validated group penalty. Its grids and scores have a column for each lambda2, and NaN where a path had ended. Its choices of
/// lambda and its held-out means are at <see cref="Lambda2Min"/>.
/// </summary>
public sealed class CvPenGroupFit : CvPathFit
{
    internal CvPenGroupFit(PenGroupFit fit, GroupGrid[] grids, CvCurve[] curves, int best, (int Best, int WithinOneError) choices)
        : base(fit, curves[best], choices)
    {
        (Fit, IndexLambda2) = (fit, best);
        int rows = grids.Length == 1 ? Curve.Means.Length : grids.Max(grid => grid.Lambda.Length);
        Matrix Table(IEnumerable<double[]> columns) =>
            new(columns.SelectMany(column => column.Concat(Enumerable.Repeat(double.NaN, rows)).Take(rows)).ToArray(), rows, grids.Length);
        Lambda2 = Array.ConvertAll(grids, grid => grid.Lambda2);
        Lambda = Table(grids.Select(grid => grid.Lambda));
        (Cvm, Cvsd) = (Table(curves.Select(curve => curve.Means)), Table(curves.Select(curve => curve.StandardErrors)));
    }

    /// <summary>The fit to all rows at <see cref="Lambda2Min"/>. Its warnings are those of the whole call.</summary>
    public PenGroupFit Fit { get; }

    /// <summary>The strengths of smoothing, falling.</summary>
    public IReadOnlyList<double> Lambda2 { get; }

    /// <summary>The grid of each.</summary>
    public Matrix Lambda { get; }

    /// <summary>The mean held-out score.</summary>
    public Matrix Cvm { get; }

    /// <summary>Its standard error over folds.</summary>
    public Matrix Cvsd { get; }

    /// <summary>The largest strength of smoothing with the best score.</summary>
    public double Lambda2Min => Fit.Lambda2;

    internal int IndexLambda2 { get; }
}

using NativePen.Estimators.Groups;
using NativePen.Tuning;

namespace NativePen;

/// <summary>A cross-validated group penalty. Its matrices have a column for each lambda2, and NaN where a path had ended.</summary>
public sealed class CvPenGroupFit
{
    internal CvPenGroupFit(PenGroupFit fit, GroupGrid[] grids, CvCurve[] curves, int best, (int Best, int WithinOneError) choices)
    {
        (Fit, Curve, IndexLambda2, (IndexMin, Index1se)) = (fit, curves[best], best, choices);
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

    /// <summary>The measure that was used.</summary>
    public Measure TypeMeasure { get; internal init; }

    /// <summary>The largest strength of smoothing with the best score.</summary>
    public double Lambda2Min => Fit.Lambda2;

    /// <summary>The largest lambda with the best score there.</summary>
    public double LambdaMin => Fit.Lambda[IndexMin];

    /// <summary>The largest lambda there whose score is within one standard error of the best.</summary>
    public double Lambda1se => Fit.Lambda[Index1se];

    /// <summary>Each row's fold in the first repeat, or -1 for a row that was not used.</summary>
    public IReadOnlyList<int> Foldid { get; internal init; } = [];

    /// <summary>If they were asked for, the held-out means at <see cref="Lambda2Min"/>, as rows by lambdas.</summary>
    public Matrix? Y { get; internal init; }

    internal CvCurve Curve { get; }

    internal int IndexLambda2 { get; }

    internal int IndexMin { get; }

    internal int Index1se { get; }

    internal double NullDeviance { get; init; }

    internal double[] RSquared { get; init; } = [];

    internal double[]? Sigma { get; init; }
}

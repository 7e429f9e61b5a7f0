using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>Why a path has no more fits.</summary>
internal enum PathEnd
{
    /// <summary>The grid is done, or a rule found no use in going on.</summary>
    Complete,
    Unfinished,
    Saturated,
    TooManyActive,
    NoFiniteOptimum,

    /// <summary>The path is whole, but its last fits are finite only because adaptive rescaling brings the penalty back.</summary>
    HeldByRescaling,
}

/// <summary>An estimator's rules for ending a path early.</summary>
internal interface IPathRules
{
    /// <summary>A fit with a lower loss is saturated.</summary>
    double LeastLoss { get; }

    /// <summary>A reason to end the path without this fit, or null.</summary>
    PathEnd? Reject(PathPoint point);

    /// <summary>Whether to end the path with the last of these fits.</summary>
    bool IsEnough(IReadOnlyList<PathPoint> points);
}

/// <summary>The fits of a path, and why it ended.</summary>
/// <param name="Points">Never empty: if the first fit fails, it is kept as it was left.</param>
/// <param name="End">Why there are no more.</param>
/// <param name="FailedAt">The position on the grid of the fit that failed, if one did.</param>
internal sealed record SolvedPath(IReadOnlyList<PathPoint> Points, PathEnd End, int FailedAt)
{
    /// <summary>The path up to a fit that is found to have failed.</summary>
    public SolvedPath CutAt(int position, PathEnd end) => new([.. Points.Take(Math.Max(position, 1))], end, position);
}

/// <summary>Runs a solver down a grid. A failure at one lambda keeps the fits before it.</summary>
internal static class PathDriver
{
    /// <param name="job">Gets the progress, and owns the fits.</param>
    /// <param name="solver">At its null fit.</param>
    /// <param name="grid">Falling.</param>
    /// <param name="startsAtNull">Whether the first fit is the null fit by definition.</param>
    /// <param name="rules">When to end early.</param>
    public static SolvedPath Run(Job job, IPathSolver solver, double[] grid, bool startsAtNull, IPathRules rules)
    {
        var points = new List<PathPoint>();
        for (int k = 0; k < grid.Length; k++)
        {
            job.Checkpoint();
            Outcome outcome = k == 0 && startsAtNull ? Outcome.Converged : solver.Solve(grid[k], grid.Length - k - 1, rules.LeastLoss);
            points.Add(solver.Snapshot(job.Arena, grid[k]));
            PathEnd? failure =
                outcome == Outcome.Unfinished ? PathEnd.Unfinished
                : outcome == Outcome.Saturated || solver.Loss < rules.LeastLoss ? PathEnd.Saturated
                : rules.Reject(points[k]);
            if (failure is PathEnd end)
                return new SolvedPath(points, end, k).CutAt(k, end);
            if (rules.IsEnough(points))
                break;
            job.Report((k + 1.0) / grid.Length);
        }

        job.Report(1);
        return new(points, PathEnd.Complete, -1);
    }
}

using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Odds;

/// <summary>Fits at falling lambdas under one set of weights.</summary>
/// <param name="Weights">The penalty.</param>
/// <param name="Points">At least one.</param>
/// <param name="NullLogLikelihood">Of the offset alone.</param>
internal sealed record OddsPath(OddsWeights Weights, IReadOnlyList<OddsPoint> Points, double NullLogLikelihood)
{
    // The end of the default grid over its start, as in glmnet.
    private const double WideRatio = 0.01;
    private const double TallRatio = 1e-4;

    /// <summary>The unpenalised fit as a path of one point, or why there is none.</summary>
    public static (OddsPath? Path, string? Cause) FitMmle(Job job, OddsProblem problem)
    {
        using Job part = job.Part(0);
        var weights = OddsWeights.None(problem);
        (OddsSolver? solver, OddsPoint? point, string? cause) = FitUnpenalized(part, problem, weights);
        return (cause is null ? new(weights, [point! with { Lambda = 0 }], solver!.NullLogLikelihood) : null, cause);
    }

    /// <param name="job">Told the progress.</param>
    /// <param name="problem">The data.</param>
    /// <param name="weights">The penalty.</param>
    /// <param name="lambda">Null for the default grid.</param>
    public static OddsPath Fit(Job job, OddsProblem problem, OddsWeights weights, IReadOnlyList<double>? lambda)
    {
        weights = weights.WithoutCopies(job, problem);
        (OddsSolver? solver, OddsPoint? start, string? cause) = FitUnpenalized(job, problem, weights);
        if (cause is not null)
            throw job.Refuse("x", $"the unpenalised columns cannot be fitted, because {cause}. Penalise them, or leave some out.");
        double top = solver!.LargestPull();
        double ratio = problem.Options.LambdaMinRatio ?? (problem.Rows < problem.Columns.Length ? WideRatio : TallRatio);
        double[] grid =
            lambda is not null ? [.. lambda.OrderDescending()]
            : top > 0 ? Grids.LogSpaced(top, ratio, problem.Options.Nlambda)
            : [0];

        var points = new List<OddsPoint>();
        foreach (double strength in grid)
        {
            // Without a penalty, convergence alone would not show that the estimate is finite and unique.
            cause = strength == 0 && top > 0 ? ObstacleAtZero(job, problem, weights) : null;
            OddsPoint? point =
                strength >= top ? start! with { Lambda = strength }
                : cause is null ? solver.Solve(strength)
                : null;
            if (point is null)
            {
                EndEarly(job, grid, points.Count, cause ?? ExplainFailure(job.Dialect, solver, problem.Options.Maxit));
                break;
            }

            points.Add(point);
            job.Report((double)points.Count / grid.Length);
            if (lambda is null && problem.IsWide && 2 * point.Columns.Length > problem.Outcome.Events)
                break;
        }

        return new(weights, points, solver.NullLogLikelihood);
    }

    /// <summary>The position of the first fit with the lowest criterion.</summary>
    public int Choose(OddsProblem problem) =>
        Enumerable.Range(0, Points.Count).MinBy(k => Points[k].Score(problem.Options.Criterion, problem.Rows));

    private static (OddsSolver? Solver, OddsPoint? Point, string? Cause) FitUnpenalized(Job job, OddsProblem problem, OddsWeights weights)
    {
        int[] columns = weights.Where(weight => weight == 0);
        Identifiability? check = columns.Length == 0 ? null : new(job, problem, columns);
        // A finite set of draws gives a maximum even where the likelihood itself has none.
        string? cause =
            check is not null && problem.Likelihood is SampledLikelihood
                ? FitUnpenalized(job, problem.With(new LaplaceLikelihood(job, problem.Nodes)), weights).Cause
                : check?.BeforeFit();
        if (cause is not null)
            return (null, null, cause);
        var solver = new OddsSolver(job, problem, weights);
        OddsPoint? point = solver.Solve(double.PositiveInfinity);
        return (solver, point, check?.AfterFit(point, solver.Information));
    }

    private static string? ObstacleAtZero(Job job, OddsProblem problem, OddsWeights weights)
    {
        using Job part = job.Part(0);
        return FitUnpenalized(part, problem, new(Array.ConvertAll(weights.Weights, weight => double.IsFinite(weight) ? 0 : weight))).Cause;
    }

    private static string ExplainFailure(Dialect dialect, OddsSolver solver, int maxit) =>
        solver.IsFull ? $"more than {OddsSolver.MostColumns} columns enter, which is the limit"
        : !solver.IsOutOfSteps ? "no step improves the fit, whose log-odds are too extreme for the likelihood. Keep to larger lambdas"
        : $"the fit did not converge in {Dialect.Count(maxit, "step")}. Raise {dialect.Name("maxit")}, or keep to larger lambdas";

    private static void EndEarly(Job job, double[] grid, int done, string cause)
    {
        if (done == 0)
            throw job.Refuse("lambda", $"there is no fit at the first value ({Dialect.Number(grid[0])}), because {cause}.");
        job.Warn($"The path ends after {done} of {grid.Length} lambdas: at the next ({Dialect.Number(grid[done])}) {cause}.");
    }
}

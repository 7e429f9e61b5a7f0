using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;

namespace NativePen.Estimators.Groups;

/// <summary>What a path is for, which decides how closely it is examined and what it says.</summary>
internal enum PathUse
{
    /// <summary>The caller sees it.</summary>
    Result,

    /// <summary>It is examined as a result is, but saturates and separates in silence.</summary>
    Candidate,

    /// <summary>It is only scored.</summary>
    Fold,
}

/// <summary>Fits a problem's paths to the rows of positive weight. Once a strength is prepared, threads may fit at the same time.</summary>
internal sealed class GroupFitter : IDisposable
{
    // A score below this share of the outcome's spread is what rounding, and the fit of the unpenalised columns, leave of 0.
    private const double RoundingPull = 1e-10;

    private readonly Job _job;
    private readonly GroupProblem _problem;
    private readonly Slab<double> _y,
        _offset;
    private readonly double _shift;
    private GroupBasis? _basis;
    private Job? _basisOwner;
    private bool _smooths;

    /// <param name="job">Owns the working memory, and must outlive the fitter.</param>
    /// <param name="problem">The data.</param>
    /// <param name="weights">On any scale.</param>
    public GroupFitter(Job job, GroupProblem problem, Slab<double> weights)
    {
        (_job, _problem, Weights) = (job, problem, Sample.Shares(job.Arena, weights));
        Moments = Moments.Measure(job, problem.X, Weights);
        (_y, _offset, _shift) = problem.Distribution.Condition(job.Arena, problem.Response, Weights, intercept: true);
        Stretch = problem.Options.Family switch
        {
            Family.Gaussian or Family.Cox => 1,
            Family.Binomial => 0.25,
            _ => Kernels.Dot(problem.Response.Y, Weights),
        };
    }

    public Slab<double> Weights { get; }

    public Moments Moments { get; }

    /// <summary>The typical curvature v of a row's loss.</summary>
    public double Stretch { get; }

    /// <summary>Makes the basis that a strength of smoothing needs. One of the other kind is freed, and its paths with it.</summary>
    public void Prepare(double lambda2)
    {
        if (_basis is not null && _smooths == lambda2 > 0)
            return;
        _basisOwner?.Dispose();
        _basisOwner = _job.Part(0);
        _basis = new(_basisOwner, _problem, Moments, Weights, _smooths = lambda2 > 0);
    }

    /// <summary>Says if the prepared basis has lost a direction to the scales of a smoothed group's columns.</summary>
    public void WarnOfScales(Job job)
    {
        if (_basis!.Lopsided() is [Block first, ..] all)
        {
            job.Warn(
                $"{job.Dialect.Name("x")}: the columns of {_problem.Groups.Describe(first.Group)}"
                    + (all.Length > 1 ? $" (and {Dialect.Count(all.Length - 1, "other")})" : "")
                    + " differ so much in scale that the smallest are lost in smoothing. Put them in one unit."
            );
        }
    }

    public void Dispose() => _basisOwner?.Dispose();

    /// <param name="job">Gets the progress and the warnings, and owns the path.</param>
    /// <param name="lambda2">A strength of smoothing that has been prepared.</param>
    /// <param name="use">What the path is for.</param>
    /// <param name="whole">For a fold, the plan of the fit to all rows.</param>
    public GroupPath Fit(Job job, double lambda2, PathUse use, GroupGrid? whole = null)
    {
        var model = new GroupModel(job, _problem, _basis!, lambda2, Stretch, whole?.Multipliers);
        (double[]? lambda, double gamma) = (whole?.Lambda ?? _problem.Settings.Lambda, _problem.Settings.Gamma ?? double.NaN);
        return _problem.Options.Penalty switch
        {
            GroupPenalty.Mcp => Fit(job, model, new Mcp(gamma), lambda2, lambda, use),
            GroupPenalty.Scad => Fit(job, model, new Scad(gamma), lambda2, lambda, use),
            _ => Fit(job, model, default(Lasso), lambda2, lambda, use),
        };
    }

    private GroupPath Fit<TPenalty>(Job job, GroupModel model, TPenalty penalty, double lambda2, double[]? lambda, PathUse use)
        where TPenalty : struct, IPenalty
    {
        PenGroupOptions options = _problem.Options;
        PenaltyPlan plan = model.Plan with { RidgeFactors = job.Arena.Copy<double>(model.Plan.Factors) };
        using Job scratch = job.Part(0);
        IPathSolver solver = Bind(
            new SolverFactory<TPenalty>(scratch, model.Columns, _offset, penalty, plan, new(options.Thresh, int.MaxValue))
        );
        WithinGroupSolver? within = _problem.Settings.SelectsWithin ? new(solver, _problem, model) : null;
        solver = within ?? solver;

        Outcome start = solver.Include(_problem.HasIntercept ? [model.Blocks.Length] : []);
        double nullLoss = solver.Loss;
        int[] unpenalized = [.. Enumerable.Range(0, model.Blocks.Length).Where(block => plan.Factors[block] == 0)];
        if (unpenalized.Length > 0)
            start = solver.Include(unpenalized);
        if (unpenalized.Length > 0 && use != PathUse.Fold)
            RefuseSeparation(job, model, solver);
        double freeLoss = solver.Loss,
            pull = solver.LargestPull();
        if (pull * plan.Factors.Span.ToArray().Where(double.IsFinite).Max() <= RoundingPull * Math.Sqrt(Stretch * 2 * nullLoss))
            pull = 0;
        solver.Require(Math.Sqrt(Math.Max(options.Thresh, 1e-24) * Stretch * 2 * nullLoss), options.Maxit);

        bool isTall = _problem.X.Rows > _problem.X.Columns;
        double[] grid = lambda ?? (pull > 0 ? _problem.Settings.DefaultGrid(pull / options.Alpha, isTall) : [0]);
        if (lambda is null && pull == 0)
            job.Warn("No penalised column is correlated with the residuals, so the path is the null fit alone.");
        var rules = new GroupRules(options, model, solver, nullLoss);
        SolvedPath path =
            start == Outcome.Converged
                ? PathDriver.Run(job, solver, grid, startsAtNull: lambda is null, rules)
                : new([solver.Snapshot(job.Arena, grid[0])], PathEnd.Unfinished, 0);
        if (use != PathUse.Fold && CanSeparate)
        {
            Action<PathPoint>? adapt = within is null ? null : point => within.SetFactors(point, negligible: 1e-8);
            path = Bind(new SeparatedFits<TPenalty>(job, model.Columns, _offset, plan, penalty, path) { Adapt = adapt });
        }

        if (path.End == PathEnd.Unfinished || (path.End != PathEnd.Complete && use == PathUse.Result && options.Warn))
            job.Warn(PathWarnings.Explain(job.Dialect, path, grid, solver.Accuracy with { IsOutOfPasses = true }, 0));
        foreach (PathPoint point in options.Threshold > 0 ? path.Points : [])
            model.Threshold(point, Weights, options.Threshold);
        return new(new(lambda2, grid[..path.Points.Count], model.Multipliers), model, path.Points, _shift, nullLoss, freeLoss)
        {
            Passes = [.. rules.Passes.Append(solver.Passes).Take(path.Points.Count)],
            Df = use == PathUse.Result ? [.. path.Points.Select(point => Df(model, plan, penalty, within, point))] : [],
        };
    }

    private bool CanSeparate => _problem.Distribution.CanSeparate && (_problem.Settings.IsCox || _problem.Response.Y.Span.Contains(0.0));

    private double Df<TPenalty>(GroupModel model, PenaltyPlan plan, TPenalty penalty, WithinGroupSolver? within, PathPoint point)
        where TPenalty : struct, IPenalty
    {
        within?.SetFactors(point);
        double df = _problem.HasIntercept ? 1 : 0;
        foreach ((int block, Range entries) in model.Active(point))
        {
            double size = plan.Stretch * WorkingSet.Norm(point.Values[entries]);
            double slope = penalty.Slope(size, plan.Level(block, point.Lambda)) + (plan.Ridge(block, point.Lambda) * size);
            if (size > 0)
                df += model.Trace(block) * size / (size + slope);
        }

        return df;
    }

    private void RefuseSeparation(Job job, GroupModel model, IPathSolver solver)
    {
        if (!CanSeparate)
            return;
        var start = new SolvedPath([solver.Snapshot(job.Arena, 1)], PathEnd.Complete, -1);
        if (Bind(new SeparatedFits<Lasso>(job, model.Columns, _offset, model.Plan, default, start)).End == PathEnd.Complete)
            return;
        throw job.Refuse(
            _problem.Groups.Multipliers?.Contains(0) == true ? _problem.Options.MultiplierArgument : "group",
            $"the unpenalised columns separate {job.Dialect.Name("y")}, so there is no finite optimum. Put them in a penalised group."
        );
    }

    private TResult Bind<TResult>(IFamilyUser<TResult> user) => _problem.Distribution.Bind(_y, Weights, user);
}

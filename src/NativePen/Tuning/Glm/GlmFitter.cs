using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>Fits a problem's path to the rows of positive weight: all of them, or a fold's training rows.</summary>
internal sealed class GlmFitter
{
    private readonly Job _job;
    private readonly GlmProblem _problem;
    private readonly Moments _moments;
    private readonly StandardizedColumns _view;
    private readonly Slab<double> _weights,
        _y,
        _offset;
    private readonly double _shift;
    private readonly int _rows;
    private readonly bool _isFold;

    /// <param name="job">Owns the working memory.</param>
    /// <param name="problem">The data.</param>
    /// <param name="foldWeights">Empty for the full fit. A fold is not examined for convexity, and saturates in silence.</param>
    public GlmFitter(Job job, GlmProblem problem, Slab<double> foldWeights = default)
    {
        (_job, _problem, _isFold) = (job, problem, !foldWeights.IsEmpty);
        PenGlmOptions options = problem.Settings.Options;
        _weights = Sample.Shares(job.Arena, _isFold ? foldWeights : problem.Response.Sample.Weights);
        _rows = _weights.Length - _weights.Span.Count(0.0);
        _moments = _isFold ? Moments.Measure(job, problem.Design.Matrix, _weights) : problem.Moments;
        _view = new(job, problem.Design.Matrix, _moments, options.Intercept, options.Standardize);
        (_y, _offset, _shift) = problem.Distribution.Condition(job.Arena, problem.Response, _weights, options.Intercept);
    }

    public GlmPath Fit(GlmSettings settings)
    {
        double[] factors = settings.Options.Penalty == Penalty.Adaptive ? AdaptiveFactors(settings) : _problem.Factors;
        return Fit(_job, settings, GlmRules.Scale(settings.Convention, factors));
    }

    private GlmPath Fit(Job job, GlmSettings settings, double[] factors) =>
        settings.Options.Penalty switch
        {
            Penalty.Mcp => Fit(job, settings, factors, new Mcp(settings.Gamma!.Value)),
            Penalty.Scad => Fit(job, settings, factors, new Scad(settings.Gamma!.Value)),
            _ => Fit(job, settings, factors, default(Lasso)),
        };

    private GlmPath Fit<TPenalty>(Job job, GlmSettings settings, double[] factors, TPenalty penalty)
        where TPenalty : struct, IPenalty
    {
        PenGlmOptions options = settings.Options;
        var plan = new PenaltyPlan(job.Arena.Copy<double>([.. factors, 0]), options.Alpha)
        {
            RidgeScale = RidgeScale(settings),
            Rescale = settings.Rescale,
        };
        int[] unpenalized = [.. Enumerable.Range(0, factors.Length).Where(j => factors[j] == 0 && _moments.Varies(j))];
        IPathSolver solver;
        SolvedPath path;
        GlmRules rules;
        double[] grid;
        double nullLoss;
        using (Job scratch = job.Part(0))
        {
            solver = Bind(
                new SolverFactory<TPenalty>(
                    scratch,
                    _view,
                    _offset,
                    penalty,
                    plan,
                    options.Thresh / Math.Pow(_view.Inflation, 2),
                    options.Maxit
                )
            );
            Outcome start = solver.Include(options.Intercept ? [_view.Intercept] : []);
            rules = GlmRules.For(settings, factors.Length, nullLoss = solver.Loss);
            if (unpenalized.Length > 0)
                start = solver.Include(unpenalized);
            double pull = solver.LargestPull();
            grid = settings.Lambda ?? (pull > 0 ? rules.DefaultGrid(pull, _rows, unpenalized.Length > 0) : [0]);
            if (double.IsInfinity(grid[0]))
                throw job.Refuse("alpha", "is so small that the grid would start at infinity.");
            if (settings.Lambda is null && pull == 0 && !_isFold)
                job.Warn("No penalised column is correlated with the residuals, so the path is the null fit alone.");
            path =
                start == Outcome.Converged
                    ? PathDriver.Run(job, solver, grid, startsAtNull: settings.Lambda is null, rules)
                    : new([solver.Snapshot(job.Arena, grid[0])], PathEnd.Unfinished, 0);
        }

        SolvedPath finite = _problem.Distribution.CanSeparate
            ? Bind(new SeparatedFits<TPenalty>(job, _view, _offset, plan, penalty, path))
            : path;
        if (!_isFold)
            path = finite;
        else if (finite.End == PathEnd.NoFiniteOptimum)
            job.Warn(PathWarnings.SeparatedFold(grid[finite.FailedAt]));
        if (path.End != PathEnd.Complete && !(_isFold && path.End == PathEnd.Saturated))
            job.Warn(PathWarnings.Explain(job.Dialect, path, grid, solver.Accuracy, rules.MostEverActive));
        int? convexMin =
            options.Convex && !_isFold && penalty.Concavity > 0
                ? Bind(new LocalConvexity(job, _view, _offset, plan, penalty.Concavity, path.Points))
                : null;
        double[] losses = [.. path.Points.Select(point => point.Loss)];
        return new(
            grid[..losses.Length],
            SparsePath.From(job, path.Points, _view, _shift),
            losses,
            nullLoss,
            factors,
            solver.Passes,
            convexMin
        );
    }

    private TResult Bind<TResult>(IFamilyUser<TResult> user) => _problem.Distribution.Bind(_y, _weights, user);

    /// <summary>glmnet fits a gaussian outcome scaled to variance 1, which scales the ridge part alone.</summary>
    private double RidgeScale(GlmSettings settings) =>
        settings is { Convention: Convention.Glmnet, Options.Family: Family.Gaussian } ? Math.Sqrt(Kernels.Square(_y, 0, _weights)) : 1;

    private double[] AdaptiveFactors(GlmSettings settings)
    {
        double[] pilot = _problem.Init ?? FitPilot(settings);
        double[] factors = [.. _problem.Factors];
        int[] varying = [.. Enumerable.Range(0, factors.Length).Where(_moments.Varies)];
        foreach (int j in varying.Where(j => factors[j] > 0))
        {
            factors[j] /= Math.Pow(Math.Abs(pilot[j] / _view.Factor(j)), settings.Options.Power);
            if (pilot[j] != 0 && double.IsFinite(_problem.Factors[j]) && factors[j] is < 1e-250 or > 1e250)
                throw _job.Refuse(
                    "power",
                    $"takes the factor of {_problem.Design.Describe(j)} out of the range of numbers. Lower it, or rescale the data."
                );
        }

        // A constant column has no pilot. The others' mean, in their units, leaves the scale of lambda as it is without that column.
        double neutral = varying.Length == 0 ? 1 : PenaltyFactors.Mean(varying.Select(j => factors[j]));
        return [.. factors.Select((factor, j) => _moments.Varies(j) ? factor : neutral)];
    }

    /// <summary>
    /// A ridge fit, which always exists. A fold makes its own: a shared one has seen the held-out rows, and flatters the fit.
    /// </summary>
    private double[] FitPilot(GlmSettings settings)
    {
        using Job part = _job.Part(0);
        part.WarningPrefix += "The adaptive lasso's pilot fit. ";
        GlmSettings ridge = settings with
        {
            Options = settings.Options with { Penalty = Penalty.Lasso, Alpha = 0, Dfmax = null, Pmax = null },
            Lambda = [RidgeScale(settings) * Enumerable.Range(0, _problem.Factors.Length).Count(_moments.Varies) / _rows],
        };
        return Fit(part, ridge, GlmRules.Scale(settings.Convention, _problem.Factors)).Coefficients.Dense(0);
    }
}

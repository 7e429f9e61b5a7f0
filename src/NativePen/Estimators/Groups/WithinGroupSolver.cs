using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;

namespace NativePen.Estimators.Groups;

/// <summary>
/// gel and cMCP. Their fits are those of a lasso in which each column's level depends on the fit, so this sets the levels and solves the
/// lasso in turn until they agree: the local linear approximation of Zou and Li (2008).
/// </summary>
/// <param name="lasso">Reads the factors of the model's plan, which this changes.</param>
/// <param name="problem">Gives the penalty.</param>
/// <param name="model">Each penalised block is one column.</param>
internal sealed class WithinGroupSolver(IPathSolver lasso, GroupProblem problem, GroupModel model) : IPathSolver
{
    // A factor of exactly 0 would take a column out of the solver's screen.
    private const double LeastShare = 1e-100;
    private const int RoundsAStep = 10;

    private readonly double[] _sizes = new double[model.Blocks.Length],
        _totals = new double[problem.Groups.Count];

    // Constant columns have no block, and do not count toward a group's size.
    private readonly Dictionary<int, int> _widths = model.Blocks.CountBy(block => block.Group).ToDictionary();
    private double _tolerance,
        _change;
    private int _mostSteps;

    public double Loss => lasso.Loss;

    public int Passes => lasso.Passes;

    public Accuracy Accuracy => new(lasso.Accuracy.Violation + _change, _tolerance, IsOutOfPasses: true);

    public void Require(double violation, int mostSteps)
    {
        (_tolerance, _mostSteps) = (violation, mostSteps);
        lasso.Require(violation / 2, mostSteps);
    }

    public Outcome Include(ReadOnlySpan<int> blocks) => lasso.Include(blocks);

    public double LargestPull() => lasso.LargestPull();

    public PathPoint Snapshot(Arena arena, double lambda) => lasso.Snapshot(arena, lambda);

    public Outcome Solve(double lambda, int remaining, double leastLoss)
    {
        using var arena = new Arena();
        _change = SetFactors(lasso.Snapshot(arena, lambda));
        for (long round = 0; round < (long)RoundsAStep * _mostSteps; round++)
        {
            // There is no use in solving closely for levels that are still on the move.
            double tolerance = Math.Max(_tolerance / 2, 0.02 * _change);
            lasso.Require(tolerance, _mostSteps);
            if (lasso.Solve(lambda, remaining, leastLoss) is Outcome outcome and not Outcome.Converged)
                return outcome;
            if (Loss < leastLoss)
                return Outcome.Saturated;
            arena.Dispose();
            _change = SetFactors(lasso.Snapshot(arena, lambda));
            if (_change + tolerance <= _tolerance)
                return Outcome.Converged;
        }

        return Outcome.Unfinished;
    }

    /// <summary>Gives the plan the factors that a fit implies, and returns the largest change in a level.</summary>
    /// <param name="point">The fit.</param>
    /// <param name="negligible">A factor below this share of its multiplier becomes 0.</param>
    public double SetFactors(PathPoint point, double negligible = 0)
    {
        (PenaltyPlan plan, Block[] blocks) = (model.Plan, model.Blocks);
        double level = plan.Alpha * point.Lambda,
            change = 0,
            gamma = problem.Settings.Gamma ?? double.NaN;
        bool isGel = problem.Options.Penalty == GroupPenalty.Gel;
        var inner = new Mcp(gamma);
        Array.Clear(_sizes);
        Array.Clear(_totals);
        if (level == 0)
            return 0;
        foreach ((int block, Range entries) in model.Active(point))
        {
            if (model.Multiplier(blocks[block]) is not (double multiplier and > 0))
                continue;
            double size = _sizes[block] = Math.Abs(point.Values[entries][0]);
            _totals[blocks[block].Group] += isGel ? size / plan.Stretch : inner.Value(size / plan.Stretch, Math.Sqrt(level * multiplier));
        }

        for (int block = 0; block < blocks.Length; block++)
        {
            double multiplier = model.Multiplier(blocks[block]),
                share = 1;
            if (multiplier is 0 or double.PositiveInfinity)
                continue;
            if (_totals[blocks[block].Group] is double total and > 0)
            {
                double whole = level * multiplier,
                    width = _widths[blocks[block].Group];
                share = isGel
                    ? Math.Exp(-problem.Options.Tau * total / whole)
                    : Math.Max(1 - (2 * total / (width * gamma * whole)), 0)
                        * Math.Max(1 - (_sizes[block] / (gamma * Math.Sqrt(whole))), 0);
            }

            double factor = share < negligible ? 0 : multiplier * Math.Max(share, LeastShare);
            change = Math.Max(change, level * Math.Abs(factor - plan.Factors[block]));
            plan.Factors[block] = factor;
        }

        return change;
    }
}

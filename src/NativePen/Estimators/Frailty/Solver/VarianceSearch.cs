using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Finds the frailty variance at which the EM step of Saha and Sundaram stands still, as a root of D. The search always starts from 0, so
/// where D has several roots the answer does not depend on the fits that came before.
/// </summary>
internal sealed class VarianceSearch(Job job, FrailtyProblem problem, ModeSolver solver)
{
    public const double Cap = 100;

    private const double FirstTrial = 0.1;

    private readonly Slab<double> _belowFrailty = job.Arena.Take<double>(problem.Spells.Ids),
        _aboveFrailty = job.Arena.Take<double>(problem.Spells.Ids);
    private End? _below,
        _above;

    /// <summary>Leaves the solver at the optimum for the variance that is given or found.</summary>
    public void Fit()
    {
        solver.MoveTo(solver.State with { IsCapped = false });
        Search();
        solver.HoldSaturated();
    }

    private void Search()
    {
        if (problem.Options.Sigma2 is double given)
        {
            solver.Optimise(given);
            return;
        }

        if (!(Try(0) > 0))
            return;
        for (double sigma2 = FirstTrial; Try(sigma2) > 0; sigma2 = Math.Min(2 * sigma2, Cap))
        {
            if (sigma2 == Cap)
            {
                solver.MoveTo(solver.State with { IsCapped = true });
                return;
            }
        }

        Narrow();
        // D jumps where a group enters. If the root is at such a jump, the group is 0 there.
        solver.MoveTo(new[] { _below!, _above! }.MinBy(end => (end.State.Selected(problem.Scaling).Length, Math.Abs(end.Excess)))!.State);
    }

    private double Try(double sigma2)
    {
        solver.Optimise(sigma2);
        double excess = solver.VarianceExcess();
        if (excess > 0)
            _below = new(solver.State.StoredIn(_belowFrailty), excess);
        else
            _above = new(solver.State.StoredIn(_aboveFrailty), excess);
        return excess;
    }

    /// <summary>
    /// Brent's (1973) method, until the bracket is shorter than the threshold. Its ends are the last trials of each sign.
    /// </summary>
    private void Narrow()
    {
        double tolerance = problem.Options.Thresh / 2;
        (double X, double D) best = (_above!.State.Sigma2, _above.Excess),
            other = (_below!.State.Sigma2, _below.Excess),
            previous = other;
        double step = best.X - other.X,
            earlierStep = step;
        for (int trial = 0; trial < ModeSolver.MostSteps; trial++)
        {
            if (Math.Abs(other.D) < Math.Abs(best.D))
                (previous, best, other) = (best, other, best);
            double half = (other.X - best.X) / 2;
            if (Math.Abs(half) <= tolerance || best.D == 0)
                return;
            double guess =
                Math.Abs(earlierStep) >= tolerance && Math.Abs(previous.D) > Math.Abs(best.D)
                    ? Interpolate(previous, best, other)
                    : double.NaN;
            bool isSafe = guess / half is > 0 and < 1.5 && Math.Abs(guess) < Math.Abs(earlierStep) / 2;
            (earlierStep, step) = isSafe ? (step, guess) : (half, half);
            double next = best.X + (Math.Abs(step) > tolerance ? step : Math.CopySign(tolerance, half));
            (previous, best) = (best, (next, Try(next)));
            if (best.D > 0 == other.D > 0)
                (other, step, earlierStep) = (previous, next - previous.X, next - previous.X);
        }
    }

    /// <summary>The step from the best point to the root of the secant, or of the inverse parabola if the three points differ.</summary>
    private static double Interpolate((double X, double D) a, (double X, double D) best, (double X, double D) c) =>
        a.X == c.X
            ? (a.X - best.X) * best.D / (best.D - a.D)
            : ((a.X - best.X) * best.D / (a.D - best.D) * c.D / (a.D - c.D))
                + ((c.X - best.X) * best.D / (c.D - best.D) * a.D / (c.D - a.D));

    private sealed record End(FrailtyState State, double Excess);
}

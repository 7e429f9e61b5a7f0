using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>
/// Minimises a quadratic model plus the penalty. Sweeps over the blocks find the support, and Newton steps finish where they crawl.
/// </summary>
internal sealed class BlockDescent<TPenalty>(Job job, int capacity, WorkingSet set, WorkingPenalty<TPenalty> penalty, double blockBound = 0)
    where TPenalty : struct, IPenalty
{
    // A move that mends less than this share of the tolerance is not worth its update of the scores.
    private const double IdleShare = 0.3;

    // Up to this many slots, a Newton step costs no more than a couple of sweeps.
    private const int SmallSize = 48;
    private const double SweepsWorthAJump = 4;

    // A pass is dear if the aim is worth fewer than so many.
    private const int DearGrace = 10;

    // Where enough is far above the tolerance, plain sweeps usually reach it for less than a Newton step. They are reviewed after each
    // round, and if they are failing they pause for some calls. Without a factor a Newton step is so dear that they get more chances.
    private const double RoughRatio = 10;
    private const int RoughRound = 16;
    private const int MostRoughSweeps = 256;
    private const double HopelessExcess = 3;
    private const int MostRoughFailures = 4;
    private const int RoughPause = 12;

    // Sweeps that shrink the violation by no more than this are crawling; or at the second rate, held up by a few restless members.
    private const double CrawlingRate = 0.4;
    private const double RestlessRate = 0.7;

    private readonly NewtonStep<TPenalty> _newton = new(job, capacity, set, penalty);
    private bool _isRough;
    private int _roughPause;
    private double _firstRate = 0.5,
        _lastViolation;

    // Once sweeps have crawled they will again, so from then on they only settle which members are at zero, while that makes progress.
    private bool _hasCrawled;

    public Sweeper<TPenalty> Sweeper { get; } = new(job.Arena, capacity, set, penalty, blockBound);

    /// <summary>Whether the last call settled for enough, and gave up the tolerance.</summary>
    public bool HasSettled { get; private set; }

    /// <summary>Whether a descent of this model heeds <see cref="Goal.NormShare"/>.</summary>
    public bool MeasuresNorm(QuadraticModel model) => penalty.IsPlain && !model.KeepsScores;

    /// <summary>
    /// Returns the passes made. With a non-convex penalty, members that have never entered are visited only if <paramref name="admit"/>,
    /// and then once, first: the caller lets the active set converge before it admits columns.
    /// </summary>
    public int Minimise(QuadraticModel model, Goal goal, bool admit, int mostPasses)
    {
        double tolerance = goal.Tolerance,
            enough = goal.EnoughForSweep,
            normShare = MeasuresNorm(model) ? goal.NormShare : 0,
            idle = normShare > 0 ? 0 : IdleShare * tolerance,
            last = normShare > 0 && goal.Failures > 0 ? _lastViolation : double.PositiveInfinity;
        Scope whole = penalty.IsConvex ? Scope.All : Scope.Entered,
            scope = whole;
        if (admit && !penalty.IsConvex)
            Sweeper.Sweep(model, Scope.Waiting, idle, isLazy: false);
        bool isDear = penalty.IsConvex && Goal.Grace(model) < DearGrace;
        StartRoughly(model, goal, normShare > 0 || (isDear && goal.Enough > RoughRatio * tolerance));
        bool slow = set.Size <= SmallSize || (!penalty.IsScalar && (blockBound == 0 || _hasCrawled)),
            mayBeLazy = penalty.IsPlain && model.KeepsScores,
            isLazy = _hasCrawled && !_isRough && mayBeLazy,
            mayGuess = isDear && !model.KeepsScores && goal.Failures < (goal.Enough > 0 ? 1 : 2);
        int passes = 0,
            lastPass = mostPasses;
        for (int sweeps = 1; ; sweeps++)
        {
            job.Checkpoint();
            double violation = _lastViolation = Math.Max(Sweeper.Sweep(model, scope, idle, isLazy), normShare * Sweeper.Norm),
                rate = double.IsInfinity(last) ? _firstRate : Math.Min(violation / last, 1);
            if (normShare > 0 ? sweeps <= 2 && !goal.IsForecast : sweeps == 2)
                _firstRate = Math.Max(rate, 0.05);
            if (violation <= enough && (sweeps > 1 || isLazy))
                lastPass = Math.Min(lastPass, passes + 1 + (isDear && violation * rate * rate * rate > tolerance ? 0 : Goal.Grace(model)));
            HasSettled = ++passes >= lastPass && lastPass < mostPasses;
            if (passes >= lastPass || double.IsNaN(violation))
                return passes;

            // The caller measures what is left, so the sweep that would confirm it is saved.
            if (violation * rate <= tolerance && normShare > 0 && _isRough)
                return passes;
            if (violation * rate <= tolerance && mayGuess)
            {
                // A guess that is always taken would never be tested, so each makes the next more cautious.
                _firstRate *= 1.2;
                return passes;
            }

            if (violation <= tolerance)
            {
                // Among correlated columns, many small moves can add up to a large violation. A Newton step begins by measuring it.
                int mending =
                    violation > IdleShare * tolerance && !Sweeper.ChangedPiece
                        ? _newton.Take(model, tolerance, IdleShare * tolerance, lastPass - passes)
                        : 0;
                if (scope == whole && mending == 0)
                    return passes;
                (scope, passes) = (whole, passes + mending);
                continue;
            }

            if (!model.KeepsScores && !penalty.IsConvex)
                scope = Scope.NonZero;
            double target = lastPass < mostPasses || !isDear ? tolerance : Math.Max(tolerance, enough);
            bool crawls = sweeps > 1 && violation * Math.Pow(rate, SweepsWorthAJump) > target;
            if (_isRough)
                GoOnRoughly(model, sweeps, rate, violation / target);
            _hasCrawled |= crawls && !isLazy && rate > CrawlingRate;
            slow |= crawls || isLazy;
            isLazy = _hasCrawled && !_isRough && mayBeLazy && (violation < last || !isLazy);
            last = violation;
            if (slow && !Sweeper.ChangedPiece && !_isRough)
                passes += _newton.Take(
                    model,
                    IdleShare * target,
                    (target > tolerance ? 2 : 1) * IdleShare * target,
                    Math.Min(lastPass - passes, isDear && !model.KeepsScores ? 5 * sweeps : int.MaxValue)
                );
        }
    }

    private void StartRoughly(QuadraticModel model, Goal goal, bool mayBeRough)
    {
        if (_isRough && goal.Failures >= (model.KeepsScores ? 1 : MostRoughFailures))
            _roughPause = RoughPause;
        _hasCrawled |= goal.Enough > 0 && goal.Failures > 1;
        _isRough = mayBeRough && --_roughPause < 0;
    }

    /// <param name="model">The one swept.</param>
    /// <param name="sweeps">So far.</param>
    /// <param name="rate">By which the last shrank the violation.</param>
    /// <param name="excess">The violation, as a multiple of the target.</param>
    private void GoOnRoughly(QuadraticModel model, int sweeps, double rate, double excess)
    {
        if (
            sweeps % RoughRound == 0
            && (model.KeepsScores || sweeps == MostRoughSweeps || excess * Math.Pow(rate, RoughRound) > HopelessExcess)
        )
            (_isRough, _roughPause) = (false, RoughPause);
        else if (rate > RestlessRate && MeasuresNorm(model))
            Sweeper.CalmRestless(model);
    }
}

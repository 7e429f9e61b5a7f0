using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>
/// At each lambda: forecast which blocks will enter, fit the working set, check the rest, and repeat until none is left out.
/// </summary>
internal sealed class PathSolver<TFamily, TPenalty> : IPathSolver
    where TFamily : struct, IFamily
    where TPenalty : struct, IPenalty
{
    // A jump in lambda longer than this is taken in stages, or too many columns would want in at once.
    private const double StageRatio = 0.6;

    private readonly IColumns _design;
    private readonly PenaltyPlan _plan;
    private readonly WorkingSet _set;
    private readonly Likelihood<TFamily> _likelihood;
    private readonly ProximalNewton<TFamily, TPenalty> _newton;
    private readonly Screen _screen;
    private readonly Leaps<TFamily, TPenalty>? _leaps;
    private readonly Slab<double> _lastResiduals;
    private readonly Slab<bool> _keep;
    private readonly Slab<int> _oldSlots;
    private readonly StoppingRule<TFamily> _rule;
    private readonly bool _isConvex;
    private double _lambda,
        _lastLambda = double.NaN,
        _largestLambda,
        _objective;
    private bool _holdsAll;

    public PathSolver(
        Job job,
        IColumns design,
        TFamily family,
        Slab<double> offset,
        TPenalty penalty,
        PenaltyPlan plan,
        Precision precision
    )
    {
        (_design, _plan, _isConvex) = (design, plan, penalty.Concavity == 0);
        _set = new(job.Arena, design, plan);
        _likelihood = new(job.Arena, design, family, offset);
        _lastResiduals = job.Arena.Copy<double>(Residuals());
        _rule = new(design, _likelihood, _isConvex, precision);
        _newton = new(job, design, plan, _set, _likelihood, _rule, penalty, precision.MostPasses);
        _screen = new(job.Arena, design, plan, _set, family.Weights, _isConvex);
        if (WorkingPenalty<TPenalty>.Leaps)
            _leaps = new(job, design, family, penalty, plan, _set, _likelihood);
        (_keep, _oldSlots) = (job.Arena.Take<bool>(plan.BlockCount), job.Arena.Take<int>(design.Count));
        _objective = Loss;
    }

    public double Loss => _likelihood.Loss;

    public bool ChecksOutside { get; set; } = true;

    public int Passes => _newton.Passes;

    public Accuracy Accuracy => new(_rule.Violation, _rule.Violation > _rule.Required ? _rule.Required : _rule.Aim, _newton.IsOutOfPasses);

    private int MostAdmitted => _isConvex && _lambda * _plan.Alpha > 0 ? Math.Max(32, _set.Count) : int.MaxValue;

    public void Require(double violation, int mostSteps) => _rule.Fix(violation, mostSteps);

    public Outcome Include(ReadOnlySpan<int> blocks)
    {
        Admit(blocks);
        _rule.SetForStart();
        _newton.Prepare(0);
        Outcome outcome = _newton.Settle(0);
        Residuals();
        _objective = Loss;
        return outcome;
    }

    public double LargestPull()
    {
        Slab<double> residuals = Residuals();
        double pull = _leaps?.LargestLevel() ?? _screen.LargestPull(residuals);
        _rule.StartPath(_largestLambda = _lambda = pull / _plan.Alpha);
        return pull;
    }

    public Outcome Solve(double lambda, int remaining, double leastLoss)
    {
        if (lambda >= _largestLambda)
            return Outcome.Converged;
        if (_leaps is not null && lambda > 0)
            return FitByLeaps(_leaps, lambda, leastLoss);
        bool isStaged = _isConvex && _plan.Alpha > 0 && 2.0 * _design.Count > _design.Rows;
        while (isStaged && _lambda * StageRatio * StageRatio > Math.Max(lambda, 1e-4 * _largestLambda))
        {
            if (Fit(_lambda * StageRatio, remaining, 0) != Outcome.Converged)
                return Outcome.Unfinished;
        }

        return Fit(lambda, remaining, _isConvex ? 0 : leastLoss);
    }

    public PathPoint Snapshot(Arena arena, double lambda)
    {
        int count = _set.Size - _set.B.Span.Count(0.0),
            next = 0;
        var point = new PathPoint(lambda, arena.Take<int>(count), arena.Take<double>(count), Loss);
        foreach (int member in _set.Order)
        {
            for (int slot = _set.Start(member); slot < _set.Start(member + 1); slot++)
            {
                if (_set.B[slot] != 0)
                    (point.Columns[next], point.Values[next++]) = (_set.Columns[slot], _set.B[slot]);
            }
        }

        return point;
    }

    private Outcome Fit(double lambda, int remaining, double leastLoss)
    {
        Outcome outcome = FitAndCheck(lambda, remaining, leastLoss);
        _design.AllowRounding(false);
        return outcome;
    }

    private Outcome FitAndCheck(double lambda, int remaining, double leastLoss)
    {
        double fall = _lambda - lambda,
            reach = fall / (_lastLambda - _lambda) is double ratio and > 0 and <= 2 ? ratio : 0;
        if (fall > 0)
            _lastLambda = _lambda;
        _lambda = lambda;
        double level = _plan.Alpha * lambda;
        SetRule();

        if (ChecksOutside)
            Prune(level);
        if (!_holdsAll && ChecksOutside)
        {
            _holdsAll = level == 0 || ShouldHoldAll(remaining);
            Admit(_holdsAll ? _screen.All() : Forecast(fall, reach));
        }

        if (!_screen.IsEmpty || !TFamily.IsQuadratic)
            Residuals().CopyTo(_lastResiduals);
        _design.AllowRounding(_rule.MayRoundColumns(_set.Size));
        _newton.Prepare(lambda);
        _newton.Extrapolate(_isConvex ? reach : 0);
        while (true)
        {
            Outcome outcome = _newton.Settle(leastLoss);
            if (outcome != Outcome.Converged)
                return outcome;
            if (
                !ChecksOutside
                || _screen.IsEmpty
                || !Admit(_screen.Check(Residuals(), level, Math.Max(_rule.Aim, _rule.Violation), MostAdmitted))
            )
                break;
            _newton.Prepare(lambda);
        }

        _objective = _newton.Objective;
        return Outcome.Converged;
    }

    private Outcome FitByLeaps(Leaps<TFamily, TPenalty> leaps, double lambda, double leastLoss)
    {
        _lambda = lambda;
        SetRule();
        do
        {
            _screen.Invalidate();
            _newton.Prepare(lambda);
            _newton.Evaluate();
            Outcome outcome = _newton.Settle(leastLoss);
            if (outcome != Outcome.Converged)
                return outcome;
            Residuals();
        } while (leaps.Take(lambda));

        _objective = _newton.Objective;
        return Outcome.Converged;
    }

    private void SetRule() => _rule.Set(_lambda, _objective, _set.Size, isSwept: _set.Size > _newton.GramLimit);

    /// <summary>A non-convex fit depends on the order in which columns enter, so it errs on the side of having them all at hand.</summary>
    private Slab<int> Forecast(double fall, double reach) =>
        _screen.Forecast(_plan.Alpha * (_lambda - Math.Min((_isConvex ? 0.2 : 1.5) * fall, 0.2 * _lambda)), reach, MostAdmitted);

    /// <summary>
    /// With a quadratic loss and the whole Gram matrix, the rest of the path needs no pass over the data. Any other loss is only spared
    /// the passes that each addition to a sparse Gram matrix takes.
    /// </summary>
    private bool ShouldHoldAll(int remaining)
    {
        if (_design.Count > Math.Min(_newton.GramLimit, _design.Rows))
            return false;
        if (!TFamily.IsQuadratic)
            return _isConvex && _newton.HasCheapGram && 3 * _set.Size > _design.Count;
        double costInPasses = _design.Costs.IsSparse ? 6 + (_design.Costs.Entries / _design.Rows / 3) : _design.Count / 14.0;
        return costInPasses <= Math.Min(remaining, 10) || (8 * _set.Size > _design.Count && costInPasses < 2 * remaining);
    }

    private bool Admit(ReadOnlySpan<int> blocks)
    {
        if (blocks.IsEmpty)
            return false;
        Slab<double> residuals = Residuals();
        int first = _set.Size;
        foreach (int block in blocks)
            _set.Add(block);
        _screen.Invalidate();
        _design.Hold(_set.Columns);
        _design.Products(_set.Columns[first..], residuals, _set.Scores[first..]);
        _design.Products(_set.Columns[first..], _lastResiduals, _set.LastScores[first..]);
        return true;
    }

    /// <summary>Lets go of the members that are at zero and far from entering, once there are enough of them to slow every move.</summary>
    private void Prune(double level)
    {
        if (_holdsAll)
            return;
        int idle = 0;
        for (int member = 0; member < _set.Count; member++)
        {
            _keep[member] =
                WorkingSet.Norm(_set.Part(_set.B, member)) + WorkingSet.Norm(_set.Part(_set.LastB, member)) > 0
                || (!_isConvex && _set.HasEntered[member])
                || WorkingSet.Norm(_set.Part(_set.Scores, member)) >= 0.9 * level * _plan.Factors[_set.Blocks[member]];
            if (!_keep[member])
                idle++;
        }

        if (idle < Math.Max(16, _set.Count / 8))
            return;
        for (int member = 0; member < _set.Count; member++)
        {
            if (_keep[member])
                continue;
            _screen.NoteLeaving(
                _set.Blocks[member],
                WorkingSet.Norm(_set.Part(_set.Scores, member)),
                WorkingSet.Norm(_set.Part(_set.LastScores, member))
            );
        }

        Residuals();
        _set.Retain(_keep, _oldSlots);
        _design.Hold(_set.Columns);
        _newton.Retain(_oldSlots[.._set.Size]);
    }

    private Slab<double> Residuals()
    {
        if (!_likelihood.IsCurrent)
            _likelihood.Evaluate(_set.Columns, _set.B);
        return _likelihood.Residuals;
    }
}

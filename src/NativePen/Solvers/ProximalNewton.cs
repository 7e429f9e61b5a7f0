using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>
/// Makes the working set stationary. Scores are always exact, but the Hessian is kept from an earlier point until the extra steps that
/// costs add up to the price of a new one; Anderson mixing makes up most of the difference.
/// </summary>
internal sealed class ProximalNewton<TFamily, TPenalty>
    where TFamily : struct, IFamily
    where TPenalty : struct, IPenalty
{
    private const int MostPassesAStep = 300;

    // A non-convex fit that is still moving after so many steps, with a standardised coefficient so large, is separating some rows.
    private const int StepsToRunOff = 500;
    private const double RunawaySize = 100;

    // The diagonal stand-in for a coupled family's Hessian is cheaper, and serves until a fit takes this many steps.
    private const int StepsBeforeExactHessian = 4;

    private const double MostCancellation = 1e7;

    // Waiting members are admitted once the others' violation is down to this share of theirs.
    private const double AdmissionShare = 0.05;

    private readonly IColumns _design;
    private readonly PenaltyPlan _plan;
    private readonly WorkingSet _set;
    private readonly Likelihood<TFamily> _likelihood;
    private readonly StoppingRule<TFamily> _rule;
    private readonly WorkingPenalty<TPenalty> _penalty;
    private readonly BlockDescent<TPenalty> _descent;
    private readonly ModelChoice _models;
    private readonly Anderson _anderson;
    private readonly Pace? _pace;
    private readonly CoupledColumns? _coupled;
    private readonly Slab<double> _from,
        _to,
        _work;
    private readonly int _mostPasses;
    private readonly double _leastRise;
    private double _drift;
    private bool _isFresh;
    private int _stretched,
        _staleSteps,
        _firstPass;

    public ProximalNewton(
        Job job,
        IColumns design,
        PenaltyPlan plan,
        WorkingSet set,
        Likelihood<TFamily> likelihood,
        StoppingRule<TFamily> rule,
        TPenalty penalty,
        int mostPasses
    )
    {
        (_design, _plan, _set, _likelihood, _rule, _mostPasses) = (design, plan, set, likelihood, rule, mostPasses);
        // A loss near 0 is still rounded like its terms, which are near 1 unless the outcome's units make all far smaller.
        _leastRise = 1e-16 * Math.Min(1, 1e6 * likelihood.Loss);
        Arena arena = job.Arena;
        if (likelihood.Family is ICoupledFamily coupled)
            design = _coupled = new(job, design, coupled);
        _penalty = new(arena, penalty, plan, set);
        _descent = new(job, design.Count, set, _penalty, design.BlockBound);
        _models = new(job, design, set, plan.IsScalar, TFamily.IsQuadratic);
        _anderson = new(arena, TFamily.IsQuadratic ? 0 : design.Count);
        _pace = plan.Rescale && !TFamily.IsQuadratic && !_penalty.IsConvex ? new(arena, design.Count) : null;
        (_from, _to, _work) = (arena.Take<double>(design.Count), arena.Take<double>(design.Count), arena.Take<double>(design.Count));
        Refresh();
    }

    public int Passes { get; private set; }

    public bool IsOutOfPasses => Passes >= _mostPasses;

    public int GramLimit => _models.GramLimit;

    public bool HasCheapGram => _models.HasCheapGram;

    public double Objective => _likelihood.Loss + _penalty.Total(_set.B);

    public void Retain(Slab<int> oldSlots)
    {
        _models.Retain(oldSlots);
        _stretched = 0;
    }

    /// <summary>Sets the penalty for the present members.</summary>
    public void Prepare(double lambda)
    {
        _penalty.Set(lambda);
        Stretch();
        _models.AllowRounding(_rule.MayRoundModel, _penalty.IsConvex);
        _firstPass = Passes;
    }

    /// <summary>Remembers the fit as the last, and carries on along the path by <paramref name="reach"/> times the last change.</summary>
    public void Extrapolate(double reach)
    {
        Slab<double> b = _set.B,
            lastB = _set.LastB,
            scores = _set.Scores,
            lastScores = _set.LastScores;
        for (int slot = 0; slot < b.Length && _plan.HasLimits; slot++)
        {
            double next = b[slot] + (reach * (b[slot] - lastB[slot]));
            if (_plan.Clamp(_set.Columns[slot], next) != next)
                reach = 0;
        }

        double before = TFamily.IsQuadratic || reach == 0 ? 0 : Objective;
        b.CopyTo(_from);
        for (int slot = 0; slot < b.Length; slot++)
        {
            (b[slot], lastB[slot]) = (b[slot] + (reach * (b[slot] - lastB[slot])), b[slot]);
            (_work[slot], lastScores[slot]) = (scores[slot] + (reach * (scores[slot] - lastScores[slot])), scores[slot]);
        }

        if (reach == 0)
            return;
        if (TFamily.IsQuadratic)
        {
            FollowQuadratic(_work[..b.Length]);
            return;
        }

        // The extrapolated scores are right to second order, so they serve for a step without a pass over the data.
        RefreshIfDue();
        Descend(_work[..b.Length], _rule.ForecastGoal, admit: false, MostPassesAStep);
        if (!Accept(before))
            Retreat();
    }

    /// <param name="leastLoss">A loss at which to give up, since the fit is then running off to infinity.</param>
    public Outcome Settle(double leastLoss)
    {
        _anderson.Forget();
        _pace?.Restart();
        for (int step = 0; ; step++)
        {
            Violations violations = _penalty.Violations();
            if (_rule.IsMet(step, violations, Passes, _models.Model, _descent.HasSettled))
                return Outcome.Converged;
            if (_likelihood.Loss < leastLoss || (step > StepsToRunOff && IsRunningOff()))
                return Outcome.Saturated;

            if (_coupled is { IsExact: true } || Passes - _firstPass >= _models.Patience)
                _models.Widen();
            if (step == StepsBeforeExactHessian && _coupled is { IsExact: false } && _pace is null)
            {
                _coupled.Freeze(_likelihood.Eta);
                Refresh();
            }

            bool admit = violations.Entered <= Math.Max(_rule.Aim, AdmissionShare * violations.Waiting);
            if (admit && !_penalty.IsConvex)
            {
                _pace?.Restart();
                _anderson.Forget();
            }

            Goal goal = _rule.StepGoal(
                _penalty.IsConvex || admit ? _rule.Violation : violations.Entered,
                _descent.MeasuresNorm(_models.Model)
            );
            if (IsOutOfPasses || step == _rule.MostSteps || double.IsNaN(_rule.Violation) || !Step(goal, admit))
                return _rule.IsEnough && !IsOutOfPasses ? Outcome.Converged : Outcome.Unfinished;
        }
    }

    private bool IsRunningOff() =>
        !TFamily.IsQuadratic
        && !_penalty.IsConvex
        && Enumerable.Range(0, _set.Count).Any(member => WorkingSet.Norm(_set.Part(_set.B, member)) * _set.Spreads[member] > RunawaySize);

    /// <summary>Returns false if no step lowers the objective.</summary>
    private bool Step(Goal goal, bool admit)
    {
        _set.B.CopyTo(_from);
        if (TFamily.IsQuadratic)
        {
            Descend(_set.Scores, goal, admit, MostPassesAStep);
            if (_models.UsesGram)
                FollowQuadratic(_models.Gram.AllScores);
            else
                Evaluate();
            return true;
        }

        RefreshIfDue();
        _staleSteps++;
        double before = Objective;
        bool wasFresh = _isFresh;
        int passes = _pace?.Passes ?? MostPassesAStep;
        Descend(_set.Scores, goal, admit, passes);
        _pace?.Observe(_from, _set.B, _likelihood.Loss);

        // A sweep is a poor stand-in for a step that has only gone too far: a block's is timid where curvatures are small, and a convex
        // fit has no other basin to stray into.
        int halvings = _plan.IsScalar && !_penalty.IsConvex ? 3 : 24;
        if (Mix(before) || Accept(before) || ((wasFresh || _pace is not null) && Shorten(before, halvings)))
            return true;

        // Next a new Hessian; then one sweep, which is a descent direction even where the model's minimum lies in another basin.
        Retreat();
        Refresh();
        _pace?.Release();
        Descend(_set.Scores, goal, admit, wasFresh || _pace is not null ? 1 : passes);
        if (
            Accept(before)
            || Shorten(
                before,
                wasFresh ? 60
                    : _penalty.IsConvex ? halvings
                    : 3
            )
        )
            return true;
        Retreat();
        _isFresh = true;
        return !wasFresh;
    }

    private void Descend(Slab<double> scores, Goal goal, bool admit, int mostPasses)
    {
        if (_penalty.IsPlain && _models.CanWiden)
            mostPasses = Math.Min(mostPasses, _models.Patience);
        _models.Model.Start(scores);
        int passes = _descent.Minimise(_models.Model, goal, admit, Math.Min(mostPasses, _mostPasses - Passes));
        Passes += passes;
        // An old Hessian can be flat where the loss no longer is, and a descent that is lost in it has already paid for a new one.
        if (passes >= MostPassesAStep && !TFamily.IsQuadratic)
            _staleSteps += (int)_models.RefreshCost;
    }

    /// <summary>Tries Anderson's mix of the recent steps in place of the last, if it keeps every sign.</summary>
    private bool Mix(double before)
    {
        Slab<double> b = _set.B,
            mixed = _work[..b.Length];
        if (!_anderson.Propose(_from[..b.Length], b, mixed) || _pace?.Steer(_from, mixed, _likelihood.Loss) == false)
            return false;
        for (int slot = 0; slot < b.Length; slot++)
        {
            if (_plan.IsScalar ? !(mixed[slot] * b[slot] > 0) : b[slot] == 0)
                mixed[slot] = b[slot];
            if (_plan.HasLimits)
                mixed[slot] = _plan.IsAtLimit(_set.Columns[slot], b[slot]) ? b[slot] : _plan.Clamp(_set.Columns[slot], mixed[slot]);
        }

        // Steps of about one length, as toward separation, can mix to no step at all, or to a leap that costs eta its digits.
        if (!_plan.IsScalar && Distance(mixed, _from) / Distance(b, _from) is not (> 0.5 and < 100))
        {
            _anderson.Forget();
            return false;
        }

        double allowance = _pace is null ? 0 : Pace.Allowance(_from, mixed, _penalty.Stretches, before);
        b.CopyTo(_to);
        mixed.CopyTo(b);
        if (Accept(before + allowance))
            return true;
        _to[..b.Length].CopyTo(b);
        _pace?.Stumble();
        _anderson.Forget();
        return false;
    }

    private static double Distance(Slab<double> a, Slab<double> b) =>
        a.Length == 1 ? Math.Abs(a[0] - b[0]) : TensorPrimitives.Distance<double>(a, b[..a.Length]);

    private bool Shorten(double before, int mostHalvings)
    {
        _anderson.Forget();
        Slab<double> b = _set.B;
        for (int halving = 0; halving < mostHalvings; halving++)
        {
            for (int slot = 0; slot < b.Length; slot++)
                b[slot] = (b[slot] + _from[slot]) / 2;
            if (Accept(before))
                return true;
        }

        return false;
    }

    /// <summary>Keeps the coefficients unless the objective rose by more than rounding. Stretches are held while it is compared.</summary>
    private bool Accept(double before)
    {
        _likelihood.Evaluate(_set.Columns, _set.B);
        double rise = Objective - (before + (1e-13 * before) + _leastRise);
        if (!(rise <= 0 || rise <= _likelihood.LossRounding()) || _pace?.Allows(_likelihood.Loss) == false)
            return false;
        Score();
        _isFresh = false;
        return true;
    }

    private void Retreat()
    {
        _from[.._set.Size].CopyTo(_set.B);
        _likelihood.Evaluate(_set.Columns, _set.B);
        _anderson.Forget();
    }

    /// <summary>Takes the loss and the scores from the data.</summary>
    public void Evaluate()
    {
        _likelihood.Evaluate(_set.Columns, _set.B);
        Score();
    }

    private void Score()
    {
        _design.Products(_set.Columns, _likelihood.Residuals, _set.Scores);
        (_stretched, _drift) = (0, 0);
        Stretch();
    }

    private void Stretch()
    {
        if (_plan.Rescale && _stretched < _set.Size)
            _likelihood.Stretches(_set.Columns[_stretched..], _penalty.Stretches[_stretched..]);
        _stretched = _set.Size;
    }

    /// <summary>
    /// Along a line, a quadratic falls by the step times the mean of the scores at its ends. Once the terms are far larger than the loss
    /// that they cancel to, neither that nor the scores can be trusted, and both are taken from the data.
    /// </summary>
    private void FollowQuadratic(Slab<double> scores)
    {
        Slab<double> b = _set.B,
            old = _set.Scores;
        double fall = 0,
            size = 0;
        for (int member = 0; member < _set.Count; member++)
            size += WorkingSet.Norm(_set.Part(b, member)) * _set.Spreads[member];
        for (int slot = 0; slot < b.Length; slot++)
            fall += (b[slot] - _from[slot]) * (old[slot] + scores[slot]) / 2;
        for (int member = 0; member < _set.Count && _models.Gram.IsRounded; member++)
            _drift += PackedTriangle.Rounding * Distance(_set.Part(b, member), _set.Part(_from, member)) * _set.Spreads[member];
        scores.CopyTo(old);
        _likelihood.Lower(fall);
        if (!(size * size < MostCancellation * _likelihood.Loss) || _drift > _rule.MostDrift)
            Evaluate();
    }

    private void RefreshIfDue()
    {
        if (_models.IsStale(_likelihood.Curvatures, _staleSteps))
            Refresh();
    }

    private void Refresh()
    {
        _models.Refresh(_likelihood.Curvatures);
        if (_coupled is { IsExact: true })
            _coupled.Freeze(_likelihood.Eta);
        if (!_plan.IsScalar)
            _descent.Sweeper.CurvatureRatio = Math.Max(_likelihood.CurvatureRatio(), _penalty.IsSmoothed ? _plan.Stretch : 0);
        // Mixing would only blunt true Newton steps.
        if (_models.RefreshCost >= 1 || (_penalty.IsConvex && _plan.IsScalar && _coupled is not { IsExact: false }))
            _anderson.Forget();
        (_staleSteps, _isFresh) = (0, true);
    }
}

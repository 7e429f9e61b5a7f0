using System.Numerics.Tensors;
using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;

namespace NativePen.Estimators.Odds;

/// <summary>Minimises -l / n plus a weighted lasso penalty at falling lambdas, by proximal Newton steps on a working set.</summary>
internal sealed class OddsSolver
{
    public const int MostColumns = 2000;
    public const int MostSteps = 10_000;

    // Moves are the largest change in any row's linear predictor.
    private const double LongestMove = 5;
    private const double StaleMove = 0.1;
    private const double StaleSampledMove = 1e-4;
    private const double TinyMove = 1e-3;
    private const int StepsOnStale = 3;
    private const int MostHalvings = 30;
    private const int MostSweeps = 10_000;
    private const int FewColumns = 32;

    // Steps along a monotone likelihood shrink slowly, and a looser threshold would take that for convergence.
    private const double LoosestUnpenalized = 1e-7;

    private readonly Job _job;
    private readonly OddsProblem _problem;
    private readonly OddsWeights _weights;
    private readonly WorkingSet _set;
    private readonly WorkingPenalty<Lasso> _penalty;
    private readonly GramModel _model;
    private readonly BlockDescent<Lasso> _descent;
    private readonly PathForecast _forecast;
    private readonly Anderson _anderson;
    private readonly Slab<int> _candidates;
    private readonly Slab<double> _eta,
        _gradient,
        _products,
        _scores,
        _origin,
        _originScores,
        _step,
        _plainStep,
        _mixed;
    private double _logLikelihood,
        _movedSinceInformation;

    /// <summary>Starts at 0, with the unpenalised columns in the working set.</summary>
    public OddsSolver(Job job, OddsProblem problem, OddsWeights weights)
    {
        (_job, _problem, _weights) = (job, problem, weights);
        _candidates = job.Arena.Copy<int>(weights.Where(double.IsFinite));
        int capacity = Math.Clamp(_candidates.Length, 1, MostColumns);
        var plan = new PenaltyPlan(job.Arena.Copy<double>(weights.Weights), 1);
        _set = new(job.Arena, problem.View, plan);
        _penalty = new(job.Arena, default, plan, _set);
        _model = new(job, new WorkingInformation(job, problem), _set, default, capacity);
        _descent = new(job, capacity, _set, _penalty);
        _forecast = new(job.Arena, problem.Likelihood.WarmStart);
        Slab<double> Take(int count) => job.Arena.Take<double>(count);
        (_eta, _gradient, _products, _scores) = (Take(problem.Rows), Take(problem.Rows), Take(_candidates.Length), Take(problem.Width));
        (_origin, _originScores, _step) = (Take(capacity), Take(capacity), Take(capacity));
        (_anderson, _plainStep, _mixed) = (new(job.Arena, capacity), Take(capacity), Take(capacity));
        foreach (int j in weights.Where(weight => weight == 0))
            _set.Add(j);
        Evaluate();
        NullLogLikelihood = double.IsNaN(_logLikelihood)
            ? throw job.Refuse("offset", "spans so wide a range that the likelihood cannot be computed. It is on the scale of log-odds.")
            : _logLikelihood;
    }

    public double NullLogLikelihood { get; }

    /// <summary>Whether the last failure was for lack of room in the working set.</summary>
    public bool IsFull { get; private set; }

    /// <summary>Whether it was for lack of steps.</summary>
    public bool IsOutOfSteps { get; private set; }

    /// <summary>The working information over n, by slot, from near the last fit.</summary>
    public SquareMatrix Information => _model.Gram;

    /// <summary>The least lambda at which no penalised column would leave 0.</summary>
    public double LargestPull() =>
        _weights
            .Where(weight => weight is > 0 and < double.PositiveInfinity)
            .Select(j => Math.Abs(_scores[j]) / _weights.Weights[j])
            .DefaultIfEmpty()
            .Max();

    /// <summary>Null if it did not converge. An infinite lambda fits the unpenalised columns alone.</summary>
    public OddsPoint? Solve(double lambda)
    {
        double thresh = double.IsFinite(lambda) ? _problem.Options.Thresh : Math.Min(_problem.Options.Thresh, LoosestUnpenalized);
        DropIdle();
        _penalty.Set(lambda);
        StartFromForecast(lambda);
        for (int steps = 0; ; steps++)
        {
            bool isWhole = Admit(lambda);
            bool isStale = steps >= StepsOnStale || _movedSinceInformation > (_problem.Likelihood.IsConcave ? StaleMove : StaleSampledMove);
            double move = Propose(thresh, isStale);
            if (move < thresh && (isWhole || IsFull))
                return isWhole ? Finish(lambda) : null;
            IsOutOfSteps = steps == (double.IsFinite(lambda) ? _problem.Options.Maxit : _problem.MostUnpenalizedSteps);
            if (IsOutOfSteps || !double.IsFinite(move))
                return null;
            double before = _logLikelihood;
            if (steps <= StepsOnStale)
                _anderson.Forget();

            // Without a penalty, creeping is the sign of a monotone likelihood, and must not be hidden.
            bool isCreeping = steps >= StepsOnStale && lambda is > 0 and < double.PositiveInfinity;
            if (!(isCreeping && Accelerate(before)) && !Search(move, before))
                return null;
        }
    }

    private void Evaluate()
    {
        _problem.Predict(_set.Columns, _set.B, _eta);
        _logLikelihood = _problem.Likelihood.Evaluate(_eta, _gradient);
        if (double.IsNaN(_logLikelihood))
            return;
        _problem.View.Products(_candidates, _gradient, _products);
        for (int k = 0; k < _candidates.Length; k++)
            _scores[_candidates[k]] = _products[k] / _problem.Rows;
        for (int slot = 0; slot < _set.Size; slot++)
            _set.Scores[slot] = _scores[_set.Columns[slot]];
    }

    /// <summary>Adds the columns that most want to leave 0, at most doubling the set, and says whether that was all of them.</summary>
    private bool Admit(double lambda)
    {
        double Excess(int j) => Math.Abs(_scores[j]) - (lambda * _weights.Weights[j]);
        var waiting = new List<int>();
        foreach (int j in _candidates)
        {
            if (!_set.Contains(j) && Excess(j) > 0)
                waiting.Add(j);
        }

        IsFull = waiting.Count > 0 && _set.Size == _model.Capacity;
        if (waiting.Count == 0 || IsFull)
            return !IsFull;
        int room = Math.Min(Math.Max(FewColumns, _set.Size), _model.Capacity - _set.Size);
        foreach (int j in waiting.OrderByDescending(Excess).Take(room))
        {
            _set.Add(j);
            _set.Scores[^1] = _scores[j];
        }

        _penalty.Set(lambda);
        _anderson.Forget();
        _movedSinceInformation = double.PositiveInfinity;
        return waiting.Count <= room;
    }

    private void DropIdle()
    {
        bool[] keep = [.. Enumerable.Range(0, _set.Size).Select(slot => _set.B[slot] != 0 || _weights.Weights[_set.Columns[slot]] == 0)];
        if (keep.Count(kept => !kept) < FewColumns / 2)
            return;
        _set.Retain(keep, new int[keep.Length]);
        _movedSinceInformation = double.PositiveInfinity;
    }

    private void StartFromForecast(double lambda)
    {
        if (_forecast.Predict(lambda) is not var (columns, b))
            return;
        Remember();
        for (int slot = 0; slot < _set.Size; slot++)
        {
            double guess = Array.BinarySearch(columns, _set.Columns[slot]) is int at and >= 0 ? b[at] : 0;
            _step[slot] = (guess * _origin[slot] > 0 || _penalty.Level(slot) == 0 ? guess : 0) - _origin[slot];
        }

        double move = MeasureStep();
        if (!(move < LongestMove))
            return;
        if (TryStep(1, move, _logLikelihood))
            return;
        _origin[.._set.Size].CopyTo(_set.B);
        Evaluate();
    }

    /// <summary>Finds the step to the minimum of the quadratic model, and returns its move.</summary>
    private double Propose(double thresh, bool isStale)
    {
        if (_set.Size == 0)
            return 0;
        if (isStale)
        {
            _model.Invalidate();
            _movedSinceInformation = 0;
        }

        Remember();
        _model.Start(_set.Scores);
        _descent.Minimise(_model, new(Math.Max(1e-4 * thresh, 1e-15)), admit: true, MostSweeps);
        TensorPrimitives.Subtract<double>(_set.B, _origin[.._set.Size], _step);
        return MeasureStep();
    }

    private void Remember()
    {
        _set.B.CopyTo(_origin);
        _set.Scores.CopyTo(_originScores);
    }

    private double MeasureStep()
    {
        _eta.Span.Clear();
        _problem.View.AddCombination(_set.Columns, _step, _eta);
        return _problem.Extent(_eta);
    }

    /// <summary>
    /// Far into the tails the working information overstates the curvature, and steps creep. Tries Anderson's mix of the recent ones,
    /// without letting it change a sign, and leaves the plain step in place if that fails.
    /// </summary>
    private bool Accelerate(double before)
    {
        Slab<double> b = _set.B,
            mixed = _mixed[..b.Length];
        if (!_anderson.Propose(_origin[..b.Length], b, mixed))
            return false;
        _step[..b.Length].CopyTo(_plainStep);
        for (int slot = 0; slot < b.Length; slot++)
        {
            if (mixed[slot] * b[slot] > 0 || _penalty.Level(slot) == 0)
                _step[slot] = mixed[slot] - _origin[slot];
        }

        double move = MeasureStep();
        if (move > 0 && TryStep(Math.Min(1, LongestMove / move), move, before))
            return true;
        _plainStep[..b.Length].CopyTo(_step);
        _anderson.Forget();
        return false;
    }

    private bool Search(double move, double before)
    {
        double share = Math.Min(1, LongestMove / move);
        for (int halvings = 0; halvings <= MostHalvings; halvings++, share /= 2)
        {
            if (TryStep(share, move, before))
                return true;
        }

        return false;
    }

    /// <summary>Moves a share of the step from its origin, and says whether the objective did not rise.</summary>
    private bool TryStep(double share, double move, double before)
    {
        Slab<double> step = _step[.._set.Size];
        double rise = 0;
        for (int slot = 0; slot < step.Length; slot++)
        {
            _set.B[slot] = _origin[slot] + (share * step[slot]);
            rise += _penalty.Level(slot) * (Math.Abs(_set.B[slot]) - Math.Abs(_origin[slot]));
        }

        Evaluate();
        if (double.IsNaN(_logLikelihood))
            return false;
        // A tiny gain is lost in the likelihood's rounding, but the trapezoid rule on its slopes is then exact.
        double gain =
            share * move < TinyMove
                ? share * (Kernels.Dot(step, _originScores) + Kernels.Dot(step, _set.Scores)) / 2
                : (_logLikelihood - before) / _problem.Rows;
        if (rise - gain > 1e-15)
            return false;
        _movedSinceInformation += share * move;
        return true;
    }

    /// <summary>The result takes the last, tiny step. The solver stays where the likelihood was evaluated.</summary>
    private OddsPoint Finish(double lambda)
    {
        int[] slots = [.. _set.Order.Span.ToArray().Where(slot => _set.B[slot] != 0 || _weights.Weights[_set.Columns[slot]] == 0)];
        int[] columns = Array.ConvertAll(slots, slot => _set.Columns[slot]);
        double[] b = Array.ConvertAll(slots, slot => _set.B[slot]);
        double logLikelihood = _logLikelihood + (_problem.Rows * Kernels.Dot(_set.Scores, _step));
        double edf = EffectiveDegrees(slots, [.. columns.Zip(b, (column, value) => _weights.Curvature(column, value, lambda))]);
        _origin[.._set.Size].CopyTo(_set.B);
        var point = new OddsPoint(lambda, columns, b, logLikelihood, edf, _problem.Likelihood.EffectiveDraws);
        if (double.IsFinite(lambda))
            _forecast.Add(point);
        return point;
    }

    /// <summary>The trace of (I + R)^-1 I.</summary>
    private double EffectiveDegrees(int[] slots, double[] ridges)
    {
        if (ridges.All(ridge => ridge == 0))
            return slots.Length;
        using var scratch = new Arena();
        SquareMatrix inverse = Definite.Invert(_job, scratch, _model.Gram, slots, ridges);
        return Math.Max(slots.Length - ridges.Select((ridge, k) => ridge * inverse[k, k]).Sum(), 0);
    }
}

using System.Numerics;
using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>
/// Newton's method for P(y &lt;= v_k) = F(theta_k - eta). The thresholds' block of the Hessian is tridiagonal and is eliminated, so a step
/// costs n q^2 for q columns even if every value is distinct.
/// </summary>
internal sealed unsafe class TransformationModel
{
    private const int MostSteps = 100;
    private const int MostHalvings = 60;
    private const int RowsPerCheckpoint = 4096;

    // So many rows stay in the cache while each of their sums is taken.
    private const int StripRows = 64;

    // No likelihood comes this near 1 unless the columns put every row in its place.
    private const double PerfectFit = -1e-4;

    private readonly Job _job;
    private readonly RankedOutcome _y;
    private readonly RowMatrix _x;
    private readonly Slab<double> _offset;

    // By row.
    private readonly Slab<double> _upperScores,
        _lowerScores,
        _upperWeights,
        _lowerWeights,
        _couplings;

    // By threshold: the factors L D L' of their block, and what forward elimination leaves of their scores and cross terms.
    private readonly Slab<double> _pivots,
        _carries,
        _scores,
        _thresholdStep;
    private readonly RowMatrix _cross;

    private Slab<double> _trialThresholds,
        _trialSlopes;

    /// <param name="job">Owns the memory.</param>
    /// <param name="y">The outcome.</param>
    /// <param name="x">A row for each of its rows, in their order.</param>
    /// <param name="offset">Empty, or a known part of each row's eta.</param>
    public TransformationModel(Job job, RankedOutcome y, RowMatrix x, Slab<double> offset = default)
    {
        (_job, _y, _x, _offset) = (job, y, x, offset);
        Arena arena = job.Arena;
        Slab<double> ByRow() => arena.Take<double>(RowMatrix.Padded(y.Count));
        Slab<double> ByThreshold() => arena.Take<double>(y.Points + 1);
        (_upperScores, _lowerScores, _upperWeights, _lowerWeights) = (ByRow(), ByRow(), ByRow(), ByRow());
        _couplings = ByRow();
        (_pivots, _carries, _scores, _thresholdStep) = (ByThreshold(), ByThreshold(), ByThreshold(), ByThreshold());
        (Thresholds, _trialThresholds) = (ByThreshold(), ByThreshold());
        Slopes = RowMatrix.ZeroRow(arena, x.Columns);
        _trialSlopes = RowMatrix.ZeroRow(arena, x.Columns);
        SlopeStep = RowMatrix.ZeroRow(arena, x.Columns);
        _cross = RowMatrix.Take(arena, y.Points + 1, x.Columns);
        Factor = new(job, x.Columns);
    }

    /// <summary>One more than there are support points, since they begin with -Inf and end with Inf.</summary>
    public Slab<double> Thresholds { get; private set; }

    public Slab<double> Slopes { get; private set; }

    public double LogLikelihood { get; private set; }

    /// <summary>The slopes' part of the last Newton step.</summary>
    public Slab<double> SlopeStep { get; }

    /// <summary>Of the slopes' information, with the thresholds profiled out.</summary>
    public RowFactor Factor { get; }

    /// <summary>Slopes beyond those given start at 0.</summary>
    public void Start(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> slopes)
    {
        thresholds.CopyTo(Thresholds);
        Slopes.Span.Clear();
        slopes.CopyTo(Slopes);
    }

    /// <summary>False if there is no maximum, or none was found.</summary>
    /// <param name="tolerance">For g' H^-1 g.</param>
    /// <param name="inspectStart">Called once <see cref="Factor"/> is that of the starting point.</param>
    public bool Maximize(double tolerance, Action? inspectStart = null)
    {
        LogLikelihood = Evaluate(Thresholds, Slopes);
        for (int step = 0; step < MostSteps && LogLikelihood is <= PerfectFit and > double.NegativeInfinity; step++)
        {
            double decrement = FindStep();
            if (step == 0)
                inspectStart?.Invoke();
            if (decrement < tolerance)
            {
                // The last step is taken unchecked: it costs nothing, and doubles the digits.
                if (Try(1))
                    Accept();
                return true;
            }

            if (!double.IsFinite(decrement) || !Advance())
                return false;
        }

        return false;
    }

    /// <summary>
    /// Writes each row's score for the slopes, less what the thresholds absorb of it. <see cref="Factor"/> turns it into the row's
    /// influence. To be called once, after <see cref="Maximize"/>.
    /// </summary>
    public void WriteEfficientScores(RowMatrix scores)
    {
        int last = _y.Points;
        _cross.Row(0).Clear();
        _cross.Row(last).Clear();
        for (int k = last - 1; k > 0; k--)
        {
            CheckpointAt(k);
            foreach (ref double value in _cross.Row(k))
                value /= _pivots[k];
            _cross.AddRow(k + 1, _carries[k], _cross[k]);
        }

        for (int i = 0; i < _y.Count; i++)
        {
            CheckpointAt(i);
            scores.Row(i).Clear();
            _cross.AddRow(_y.Upper[i], _upperScores[i], scores[i]);
            _cross.AddRow(_y.Lower[i], _lowerScores[i], scores[i]);
            _x.AddRow(i, -(_upperScores[i] + _lowerScores[i]), scores[i]);
        }
    }

    private void CheckpointAt(int row)
    {
        if ((row + 1) % RowsPerCheckpoint == 0)
            _job.Checkpoint();
    }

    /// <summary>Halves the step until the thresholds rise and the likelihood does not fall by more than rounding.</summary>
    private bool Advance()
    {
        double least = LogLikelihood - (1e-12 * (1 - LogLikelihood));
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            if (!Try(Math.ScaleB(1, -halvings)))
                continue;
            double trial = Evaluate(_trialThresholds, _trialSlopes);
            if (trial >= least)
            {
                Accept();
                LogLikelihood = trial;
                return true;
            }
        }

        return false;
    }

    private bool Try(double share)
    {
        int last = _y.Points;
        (_trialThresholds[0], _trialThresholds[last]) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int k = 1; k < last; k++)
        {
            _trialThresholds[k] = Thresholds[k] + (share * _thresholdStep[k]);
            if (!(_trialThresholds[k] > _trialThresholds[k - 1]))
                return false;
        }

        for (int j = 0; j < _x.Columns; j++)
            _trialSlopes[j] = Slopes[j] + (share * SlopeStep[j]);
        return true;
    }

    private void Accept() => (Thresholds, _trialThresholds, Slopes, _trialSlopes) = (_trialThresholds, Thresholds, _trialSlopes, Slopes);

    /// <summary>The log-likelihood. It leaves each row's derivatives behind.</summary>
    private double Evaluate(Slab<double> thresholds, Slab<double> slopes)
    {
        // Each row's ends wait where its scores will go. The padding is rows that allow every value.
        Slab<double> upper = _upperScores,
            lower = _lowerScores;
        (RowMatrix x, Slab<int> above, Slab<int> below, Slab<double> offset) = (_x, _y.Upper, _y.Lower, _offset);
        for (int i = 0; i < above.Length; i++)
        {
            CheckpointAt(i);
            double eta = x.Dot(i, slopes.Pointer) + (offset.IsEmpty ? 0 : offset[i]);
            (upper[i], lower[i]) = (thresholds[above[i]] - eta, thresholds[below[i]] - eta);
        }

        upper[above.Length..].Span.Fill(double.PositiveInfinity);
        lower[above.Length..].Span.Fill(double.NegativeInfinity);
        return _y.Link switch
        {
            OrdinalLink.Logit => Differentiate<LogisticError>(),
            OrdinalLink.Probit => Differentiate<NormalError>(),
            OrdinalLink.Cloglog => Differentiate<CloglogError>(),
            _ => Differentiate<LoglogError>(),
        };
    }

    private double Differentiate<TError>()
        where TError : struct, IErrorDistribution
    {
        Vector<double> total = default;
        for (int i = 0; i < _y.Count; i += Vector<double>.Count)
        {
            CheckpointAt(i + Vector<double>.Count - 1);
            IntervalTerms terms = TError.Evaluate(Vector.Load(_upperScores.Pointer + i), Vector.Load(_lowerScores.Pointer + i));
            total += terms.LogChance;
            terms.UpperScore.Store(_upperScores.Pointer + i);
            terms.LowerScore.Store(_lowerScores.Pointer + i);
            terms.UpperWeight.Store(_upperWeights.Pointer + i);
            terms.LowerWeight.Store(_lowerWeights.Pointer + i);
            terms.Coupling.Store(_couplings.Pointer + i);
        }

        return Vector.Sum(total);
    }

    /// <summary>Solves for the Newton step, and returns g' H^-1 g.</summary>
    private double FindStep()
    {
        SumRows();
        double decrement = EliminateThresholds();
        Factor.Factor();
        decrement += Factor.Solve(SlopeStep);
        double next = 0;
        for (int k = _y.Points - 1; k > 0; k--)
            next = _thresholdStep[k] = ((_scores[k] + _cross.Dot(k, SlopeStep.Pointer)) / _pivots[k]) + (_carries[k] * next);
        return decrement;
    }

    /// <summary>The gradient and the Hessian. For now the pivots hold the tridiagonal's row sums, and the carries its couplings.</summary>
    private void SumRows()
    {
        (RowMatrix x, RowMatrix cross, Slab<int> above, Slab<int> below) = (_x, _cross, _y.Upper, _y.Lower);
        _pivots.Span.Clear();
        _carries.Span.Clear();
        _scores.Span.Clear();
        SlopeStep.Span.Clear();
        Factor.Upper.Clear(_job);
        cross.Row(0).Clear();
        cross.Row(_y.Points).Clear();
        double* scores = stackalloc double[StripRows],
            weights = stackalloc double[StripRows];
        for (int top = 0, cleared = 0; top < above.Length; top += StripRows)
        {
            RowMatrix strip = x.Strip(top, StripRows);
            for (int i = top; i < top + strip.Rows; i++)
            {
                (int upper, int lower) = (above[i], below[i]);
                // Rows come in order, so a threshold's cross terms are cleared just before their first use.
                while (cleared < (upper == _y.Points ? lower : upper))
                    cross.Row(++cleared).Clear();
                _scores[upper] += _upperScores[i];
                _scores[lower] += _lowerScores[i];
                _pivots[upper] += _upperWeights[i];
                _pivots[lower] += _lowerWeights[i];
                _carries[lower] += _couplings[i];
                x.AddRow(i, _upperWeights[i], cross[upper]);
                x.AddRow(i, _lowerWeights[i], cross[lower]);
                (scores[i - top], weights[i - top]) = (_upperScores[i] + _lowerScores[i], _upperWeights[i] + _lowerWeights[i]);
            }

            strip.AddRows(0, strip.Rows, scores, 1, -1, SlopeStep.Pointer);
            strip.AddOuterProducts(weights, Factor.Upper);
            _job.Checkpoint();
        }

        for (int j = 0; j < x.Columns; j++)
            Factor.Scales[j] = Factor.Upper[j][j];
    }

    /// <summary>Leaves the slopes' system with the thresholds profiled out, and returns the thresholds' part of g' H^-1 g.</summary>
    private double EliminateThresholds()
    {
        int last = _y.Points;
        (_carries[0], _carries[last - 1]) = (0, 0);
        double excess = 0,
            decrement = 0;
        double* steps = stackalloc double[StripRows],
            weights = stackalloc double[StripRows];
        for (int top = 1; top < last; top += StripRows)
        {
            RowMatrix strip = _cross.Strip(top, Math.Min(StripRows, last - top));
            for (int k = top; k < top + strip.Rows; k++)
            {
                double carry = _carries[k - 1];
                // The pivot's excess over the next coupling has its own recurrence, so no large numbers are subtracted.
                excess = _pivots[k] + (carry * excess);
                _pivots[k] = Math.Max(excess + _carries[k], 1e-200);
                _carries[k] /= _pivots[k];
                _scores[k] += carry * _scores[k - 1];
                _cross.AddRow(k - 1, carry, _cross[k]);
                (steps[k - top], weights[k - top]) = (_scores[k] / _pivots[k], -1 / _pivots[k]);
                decrement += _scores[k] * steps[k - top];
            }

            strip.AddRows(0, strip.Rows, steps, 1, 1, SlopeStep.Pointer);
            strip.AddOuterProducts(weights, Factor.Upper);
            _job.Checkpoint();
        }

        return decrement;
    }
}

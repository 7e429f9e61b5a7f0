using System.Numerics;
using System.Numerics.Tensors;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// The log-likelihood with each id's frailty, sigma times a standard normal z, integrated out by adaptive quadrature. Its
/// gradient is the posterior mean of the score, and its information the mean information less the score's variance (Louis 1982). The
/// parameters are the baseline, the working columns' coefficients and sigma, in that order.
/// </summary>
internal sealed class MarginalLikelihood
{
    private const double WidestFrailty = 150;

    private readonly Job _job;
    private readonly Spells _spells;
    private readonly HazardLink _link;
    private readonly WorkingColumns _working;
    private readonly Scores _scores;
    private readonly Information _information;
    private readonly NormalRule _rule;
    private readonly ResizableSquare _variance;
    private readonly Slab<double> _modes,
        _posteriors,
        _spellCross;

    // For each node of the id in hand: z, the frailty's exponential, and a spell's score.
    private readonly double[] _z,
        _multiple,
        _spellScore,
        _logWeights,
        _sigmaRow;

    public MarginalLikelihood(Job job, Spells spells, HazardLink link, WorkingColumns working, double sigma)
    {
        (_job, _spells, _link, _working) = (job, spells, link, working);
        _scores = new(job.Arena, spells, link);
        _information = new(job, spells, _scores, working);
        _rule = NormalRule.ForLikelihood(sigma);
        (_variance, Matrix) = (new(job.Arena), new(job.Arena));
        (_modes, _spellCross) = (job.Arena.Filled(spells.Ids, 0.0), job.Arena.Take<double>(spells.Count));
        _posteriors = job.Arena.Take<double>(_information.Strip(Size).Rows);
        (_z, _multiple, _spellScore) = (PerNode(), PerNode(), PerNode());
        _logWeights =
        [
            .. _rule.Weights.Select((weight, q) => (weight > 0 ? Math.Log(weight) : -1e300) + (_rule.Nodes[q] * _rule.Nodes[q] / 2)),
        ];
        _sigmaRow = new double[Size];
        double[] PerNode() => new double[_rule.Length];
    }

    public int Size => _spells.Periods + _working.Count + 1;

    /// <summary>Beyond this, its nodes are too few.</summary>
    public double WidestSigma => _rule.WidestSigma;

    /// <summary>The observed information at the last point that was asked for a gradient.</summary>
    public ResizableSquare Matrix { get; }

    /// <param name="a">The baseline.</param>
    /// <param name="rest">Each spell's linear predictor, without the baseline and the frailty.</param>
    /// <param name="sigma">Of either sign.</param>
    /// <param name="gradient">Null if only the value is wanted.</param>
    public double Evaluate(double[] a, Slab<double> rest, double sigma, double[]? gradient = null) =>
        _link == HazardLink.Logit ? Evaluate<LogitHazard>(a, rest, sigma, gradient) : Evaluate<CloglogHazard>(a, rest, sigma, gradient);

    private double Evaluate<THazard>(double[] a, Slab<double> rest, double sigma, double[]? gradient)
        where THazard : struct, IHazard
    {
        double total = -_scores.FillOdds(a, rest);
        ColumnMatrix strip = _information.Strip(Size);
        int idsPerStrip = strip.Rows / _rule.Length;
        gradient?.AsSpan().Clear();
        Array.Clear(_sigmaRow);
        _variance.Zero(gradient is null ? 0 : Size);
        for (int first = 0; first < _spells.Ids; first += idsPerStrip)
        {
            _job.Checkpoint();
            int ids = Math.Min(idsPerStrip, _spells.Ids - first);
            for (int j = 0; j < _variance.Size; j++)
                strip[j].Span.Clear();
            for (int i = 0; i < ids; i++)
            {
                Span<double> posterior = _posteriors.Slice(i * _rule.Length, _rule.Length);
                total += Integrate<THazard>(first + i, a, rest, sigma, posterior);
                if (gradient is not null)
                    Differentiate<THazard>(first + i, posterior, strip, i * _rule.Length, gradient);
            }

            if (gradient is not null && _rule != NormalRule.Single)
                _information.AddStrip(_variance, _posteriors[..(ids * _rule.Length)]);
        }

        if (gradient is not null)
            AssembleInformation();
        return total;
    }

    /// <summary>Places the nodes for one id, and gives its log-likelihood and each node's posterior weight.</summary>
    private double Integrate<THazard>(int id, double[] a, Slab<double> rest, double sigma, Span<double> posterior)
        where THazard : struct, IHazard
    {
        (double mode, double spread) = sigma == 0 ? (0, 1) : FindMode<THazard>(id, sigma);
        for (int q = 0; q < _rule.Length; q += Vector<double>.Count)
        {
            Vector<double> z = new Vector<double>(mode) + (spread * Load(_rule.Nodes, q)),
                frailty = Vector.Clamp(sigma * z, new(-WidestFrailty), new(WidestFrailty)),
                multiple = sigma == 0 ? Vector<double>.One : Vector.Exp(frailty),
                sum = Load(_logWeights, q) - (z * z * 0.5),
                excess = Vector<double>.Zero;
            for (int k = _spells.FirstOfId[id]; k < _spells.FirstOfId[id + 1]; k++)
            {
                Spell spell = _spells.All[k];
                ReadOnlySpan<double> odds = _scores.Weights.Slice(_spells.FirstPersonPeriod[k], spell.Length);
                Vector<double> eta = frailty + new Vector<double>(Math.Min(a[spell.Stop - 1] + rest[k], Scores.HighestEta));
                for (int t = 0; t < odds.Length; t++)
                    THazard.Add(odds[t] * multiple, eta, spell.IsEvent && t == odds.Length - 1, ref sum, ref excess);
            }

            Store(z, _z, q);
            Store(multiple, _multiple, q);
            Store(sum - Vector.Log(Vector<double>.One + excess), posterior, q);
        }

        double top = TensorPrimitives.Max(posterior),
            mass = 0;
        for (int q = 0; q < _rule.Length; q += Vector<double>.Count)
        {
            Vector<double> weight = Vector.Exp(Vector.Max(Load(posterior, q) - new Vector<double>(top), new(-600)));
            Store(weight, posterior, q);
            mass += Vector.Sum(weight);
        }

        TensorPrimitives.Multiply(posterior, 1 / mass, posterior);
        return top + Math.Log(mass * spread);
    }

    /// <summary>The posterior mode of z, and the standard deviation that its curvature implies: Newton's method within a bracket.</summary>
    private (double Mode, double Spread) FindMode<THazard>(int id, double sigma)
        where THazard : struct, IHazard
    {
        double high = WidestFrailty / Math.Abs(sigma),
            low = -high,
            z = Math.Clamp(_modes[id], low, high),
            curvature = 1;
        for (int step = 0; step < 2 * WidestFrailty; step++)
        {
            THazard unused = default;
            (double multiple, double score, double weight) = (Math.Exp(sigma * z), 0, 0);
            for (int k = _spells.FirstOfId[id]; k < _spells.FirstOfId[id + 1]; k++)
            {
                ReadOnlySpan<double> odds = _scores.Weights[_spells.FirstPersonPeriod[k].._spells.FirstPersonPeriod[k + 1]];
                for (int t = 0, last = _spells.All[k].IsEvent ? odds.Length - 1 : -1; t < odds.Length; t++)
                {
                    (double r, double w) = t == last ? unused.AddEvent(odds[t] * multiple, 0) : unused.AddSurvival(odds[t] * multiple);
                    (score, weight) = (score + r, weight + w);
                }
            }

            curvature = 1 + (sigma * sigma * weight);
            double move = ((sigma * score) - z) / curvature;
            if (move * move * curvature < 1e-10)
            {
                z += move;
                break;
            }

            (low, high) = move > 0 ? (z, high) : (low, z);
            // A step across most of the bracket gives way to bisection, or steps could swing from one tail to the other.
            z += Math.Abs(move) < 0.75 * (high - low) ? move : Math.CopySign((high - low) / 2, move);
        }

        return (_modes[id] = z, 1 / Math.Sqrt(curvature));
    }

    /// <summary>Adds one id's part of the gradient, leaves its centred scores in the strip, and turns its odds into mean weights.</summary>
    private void Differentiate<THazard>(int id, ReadOnlySpan<double> posterior, ColumnMatrix strip, int top, double[] gradient)
        where THazard : struct, IHazard
    {
        int nodes = _rule.Length,
            periods = _spells.Periods;
        Span<double> NodeScores(int parameter) => strip[parameter].Slice(top, nodes);
        (int earliest, int latest) = (periods, 0);
        for (int k = _spells.FirstOfId[id]; k < _spells.FirstOfId[id + 1]; k++)
        {
            Spell spell = _spells.All[k];
            (earliest, latest) = (Math.Min(earliest, spell.Start), Math.Max(latest, spell.Stop));
            Array.Clear(_spellScore);
            Vector<double> square = default;
            _scores.SpellWeights[k] = _spellCross[k] = 0;
            for (int period = spell.Start, at = _spells.FirstPersonPeriod[k]; period < spell.Stop; period++, at++)
            {
                Span<double> own = NodeScores(period);
                Vector<double> mean = default,
                    cross = default;
                for (int q = 0; q < nodes; q += Vector<double>.Count)
                {
                    (Vector<double> score, Vector<double> weight) = THazard.Derivatives(
                        _scores.Weights[at] * Load(_multiple, q),
                        spell.IsEvent && period == spell.Stop - 1
                    );
                    Store(Load(own, q) + score, own, q);
                    Store(Load(_spellScore, q) + score, _spellScore, q);
                    Vector<double> share = weight * Load(posterior, q),
                        z = Load(_z, q);
                    (mean, cross, square) = (mean + share, Fma(share, z, cross), Fma(share * z, z, square));
                }

                _scores.SpellWeights[k] += _scores.Weights[at] = Vector.Sum(mean);
                double withSigma = Vector.Sum(cross);
                _sigmaRow[period] += withSigma;
                _spellCross[k] += withSigma;
            }

            _sigmaRow[^1] += Vector.Sum(square);
            for (int j = 0; j < _working.Count; j++)
                Add(_working.Columns[j][k], _spellScore, NodeScores(periods + j));
            AddWeighted(1, _spellScore, 0, _z, NodeScores(Size - 1));
        }

        for (int parameter = earliest; parameter < Size; parameter = parameter + 1 == latest ? periods : parameter + 1)
        {
            Span<double> own = NodeScores(parameter);
            double mean = Dot(own, posterior);
            gradient[parameter] += mean;
            for (int q = 0; q < nodes; q += Vector<double>.Count)
                Store(Load(own, q) - new Vector<double>(mean), own, q);
        }
    }

    private void AssembleInformation()
    {
        _information.SetOverPersonPeriods(Matrix, spare: 1);
        for (int j = 0; j < _working.Count; j++)
            _sigmaRow[_spells.Periods + j] = Dot(_working.Columns[j], _spellCross);
        for (int j = 0; j < Size; j++)
            Matrix[j][Size - 1] = Matrix[Size - 1][j] = _sigmaRow[j];
        for (int j = 0; j < Size; j++)
            Add(-1, _variance[j], Matrix[j]);
    }
}

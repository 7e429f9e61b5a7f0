using System.Numerics;
using System.Numerics.Tensors;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Estimators.Odds;

/// <summary>
/// The importance sampler of Lu and Zhang (2007, eq. 6): the null probability times the mean likelihood ratio of event times drawn, once,
/// under the null. It needs a centred eta, and pulls estimates towards 0 when few draws carry the weight.
/// </summary>
internal sealed unsafe class SampledLikelihood : RankLikelihood
{
    private const long MostEntries = 100_000_000;

    private const int DrawsPerTask = 64;

    private readonly Job _job;
    private readonly int _rows,
        _stride;
    private readonly double _null;

    // For each draw and row: the baseline odds at which it leaves, and its chance of surviving that long.
    private readonly double* _odds,
        _survival;

    // For each row the power of S in its likelihood: 2 for an event, else 1.
    private readonly Slab<double> _powers,
        _ratios,
        _meanSurvival,
        _curvatures,
        _work,
        _nullLogs,
        _weights;

    public SampledLikelihood(Job job, Nodes nodes, int draws, long seed)
    {
        (_job, _rows, _stride, _null) = (job, nodes.Rows, (nodes.Rows + 7) & -8, nodes.NullLogLikelihood());
        job.Dialect.Require((long)draws * _rows <= MostEntries, "nsim", draws, $"at most {MostEntries / _rows} for {_rows} rows");
        _odds = job.Arena.TakeLarge<double>((long)draws * _stride);
        _survival = job.Arena.TakeLarge<double>((long)draws * _stride);
        Slab<double> ByRow(double value) => job.Arena.Filled(_stride, value);
        (_powers, _ratios, _meanSurvival, _curvatures, _work) = (ByRow(1), ByRow(1), ByRow(0), ByRow(0), ByRow(0));
        (_nullLogs, _weights) = (job.Arena.Take<double>(draws), job.Arena.Take<double>(draws));
        for (int k = 0; k < nodes.Count; k++)
            _powers[nodes.Start(k)..nodes.FirstCensored(k)].Span.Fill(2);
        ForEachDraw(draw =>
        {
            Draw(nodes, new RandomStream(seed, Purpose.Replicate, draw), Odds(draw));
            _nullLogs[draw] = Survive(draw);
        });
    }

    public override bool IsConcave => false;

    public override double EffectiveDraws => 1 / Dot(_weights, _weights);

    public override double Evaluate(Slab<double> eta, Slab<double> gradient)
    {
        TensorPrimitives.Exp<double>(eta, _ratios);
        ForEachDraw(draw => _weights[draw] = Survive(draw) - _nullLogs[draw]);
        double top = TensorPrimitives.Max<double>(_weights),
            total = 0;
        foreach (ref double weight in _weights)
            total += weight = weight - top < -100 ? 0 : Math.Exp(weight - top);
        TensorPrimitives.Divide<double>(_weights, total, _weights);

        _meanSurvival.Span.Clear();
        _curvatures.Span.Clear();
        for (int draw = 0; draw < _weights.Length; draw++)
        {
            if (_weights[draw] == 0)
                continue;
            Add(_weights[draw], Survival(draw), _meanSurvival);
            AddWeighted(-_weights[draw], Survival(draw), 1, Survival(draw), _curvatures);
        }

        for (int i = 0; i < _rows; i++)
            gradient[i] = (_powers[i] * _meanSurvival[i]) - 1;
        double value = _null + top + Math.Log(total / _weights.Length) + Dot(_powers[.._rows], 1, eta);
        return double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>
    /// The weighted mean of the draws' own information, less (unless it must be definite) the covariance of their gradients.
    /// </summary>
    public override void ApplyInformation(Slab<double> vector, Slab<double> image, bool definite)
    {
        _job.Checkpoint();
        Slab<double> scaled = _work[.._rows];
        TensorPrimitives.Multiply<double>(vector, _powers[.._rows], scaled);
        TensorPrimitives.Multiply<double>(vector, _curvatures[.._rows], image);
        double mean = Dot(scaled, _meanSurvival);
        for (int draw = 0; draw < _weights.Length && !definite; draw++)
        {
            if (_weights[draw] != 0)
                Add(-_weights[draw] * (Dot(scaled, Survival(draw)) - mean), Survival(draw)[.._rows], image);
        }

        TensorPrimitives.Multiply<double>(image, _powers[.._rows], image);
    }

    /// <summary>Tied events take their node's values in random order, and its censored rows take the largest.</summary>
    private static void Draw(Nodes nodes, RandomStream random, Span<double> odds)
    {
        odds.Clear();
        double hazard = 0;
        for (int k = 0; k < nodes.Count; k++)
        {
            int censored = nodes.FirstCensored(k);
            for (int i = nodes.Start(k); i < censored; i++)
                odds[i] = Elementary.ExpMinusOne(hazard -= Math.Log(random.NextUniform()) / (nodes.Rows - i));
            odds[censored..nodes.Start(k + 1)].Fill(odds[censored - 1]);
            random.Shuffle(odds[nodes.Start(k)..censored]);
        }
    }

    private Slab<double> Odds(int draw) => new(_odds + ((long)draw * _stride), _stride);

    private Slab<double> Survival(int draw) => new(_survival + ((long)draw * _stride), _stride);

    /// <summary>Fills in a draw's chances of survival, and returns the sum of their logs times their powers.</summary>
    private double Survive(int draw)
    {
        Slab<double> odds = Odds(draw),
            survival = Survival(draw);
        Vector<double> sum = default;
        for (int i = 0; i < _stride; i += Vector<double>.Count)
        {
            Vector<double> chance = Vector<double>.One / Fma(Load(odds, i), Load(_ratios, i), Vector<double>.One);
            Store(chance, survival, i);
            sum = Fma(Load(_powers, i), Vector.Log(chance), sum);
        }

        return Vector.Sum(sum);
    }

    private void ForEachDraw(Action<int> action) =>
        _job.ForInBatches(_weights.Length, DrawsPerTask, 8.0 * _stride * _weights.Length, action);
}

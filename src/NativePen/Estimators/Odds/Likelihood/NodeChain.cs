using System.Numerics;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Estimators.Odds;

/// <summary>
/// Maximises a concave function of rising log-odds v, one for each node: a sum of terms rise log F(t) + fall log S(t), where t is
/// a node's v plus a row's eta, and of a log g + b log(1 - exp(-g)) over the gaps g. Laplace's method and the baseline both have this form.
/// </summary>
internal sealed class NodeChain
{
    private const int MostSteps = 1000;

    // Within these bounds the mean curvature along a step is under twice that at its start, so the step climbs without a line search.
    private const double LongestMove = 0.75;
    private const double LargestShrinkage = 0.5;

    private readonly Job _job;
    private readonly Nodes _nodes;
    private readonly bool _isBaseline;
    private readonly Slab<double> _rise,
        _fall,
        _arguments,
        _gradient,
        _work;

    /// <param name="job">Owns the memory.</param>
    /// <param name="nodes">The ranks.</param>
    /// <param name="isBaseline">Whether to give each event the probability of its whole gap, and not a density at its node.</param>
    public NodeChain(Job job, Nodes nodes, bool isBaseline = false)
    {
        (_job, _nodes, _isBaseline) = (job, nodes, isBaseline);
        int terms = OwnTerms = nodes.Rows - nodes.Start(0);
        for (int k = 1; k < nodes.Count; k++)
            terms += GapWeight(k) > 0 ? nodes.Events(k) : 0;
        Slab<double> ByTerm() => job.Arena.Filled((terms + 7) & -8, 0.0);
        Slab<double> ByNode() => job.Arena.Filled(nodes.Count, 0.0);
        (TermRows, TermNodes) = (job.Arena.Take<int>(terms), job.Arena.Take<int>(terms));
        (_rise, _fall, _arguments, F, S, Slopes, Curvatures) = (ByTerm(), ByTerm(), ByTerm(), ByTerm(), ByTerm(), ByTerm(), ByTerm());
        (Mode, Gaps, LastStep, _gradient, _work) = (ByNode(), ByNode(), ByNode(), ByNode(), ByNode());
        Matrix = new(job.Arena, nodes.Count);
        ListTerms();
        Restart();
    }

    /// <summary>Where the next search starts, and where the last one ended.</summary>
    public Slab<double> Mode { get; }

    /// <summary>The search's last step, which is tiny. Everything below is as it was before that step.</summary>
    public Slab<double> LastStep { get; }

    public Slab<double> Gaps { get; }

    /// <summary>Minus the second derivative in v, factored.</summary>
    public ChainMatrix Matrix { get; }

    /// <summary>
    /// The first terms are each row's at its own node, in order. Those of events at the node before follow, in order too.
    /// </summary>
    public int OwnTerms { get; }

    public Slab<int> TermRows { get; }

    public Slab<int> TermNodes { get; }

    public Slab<double> F { get; }

    public Slab<double> S { get; }

    public Slab<double> Slopes { get; }

    /// <summary>Minus each term's second derivative.</summary>
    public Slab<double> Curvatures { get; }

    /// <summary>The multiple of log(1 - exp(-g)) for the gap before a node.</summary>
    public int GapWeight(int node) => _nodes.Events(node) - (_isBaseline ? 0 : 1);

    /// <summary>Newton's method, until no node, and no gap relative to itself, moves by <paramref name="tolerance"/>.</summary>
    public bool FindMode(ReadOnlySpan<double> eta, double tolerance) => Climb(eta, tolerance) || Climb(eta, tolerance);

    /// <summary>The sum of the terms, plus what the last step gained.</summary>
    public double SumOfTerms()
    {
        Vector<double> sum = default;
        for (int j = 0; j < F.Length; j += Vector<double>.Count)
        {
            Vector<double> t = Load(_arguments, j),
                rise = Load(_rise, j),
                fall = Load(_fall, j);
            sum +=
                ((rise + fall) * Vector.Log(Vector.MaxNative(Load(F, j), Load(S, j))))
                + (t * Vector.ConditionalSelect(Vector.LessThan(t, Vector<double>.Zero), rise, -fall));
        }

        return Vector.Sum(sum) + (Dot(_gradient, LastStep) / 2);
    }

    /// <summary>Minus the second derivative in eta of the maximum over v, times a vector: a Schur complement.</summary>
    public void ApplyInformation(ReadOnlySpan<double> vector, Span<double> image)
    {
        ReadOnlySpan<int> rows = TermRows,
            nodes = TermNodes;
        Span<double> response = _work,
            curvatures = Curvatures;
        response.Clear();
        for (int j = 0; j < rows.Length; j++)
            response[nodes[j]] += curvatures[j] * vector[rows[j]];
        Matrix.Solve(response);
        image.Clear();
        for (int j = 0; j < rows.Length; j++)
            image[rows[j]] += curvatures[j] * (vector[rows[j]] - response[nodes[j]]);
    }

    /// <summary>A failure restarts the mode, since the fault may lie with a warm start from a distant eta.</summary>
    private bool Climb(ReadOnlySpan<double> eta, double tolerance)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            _job.Checkpoint();
            DifferentiateTerms(eta);
            if (!DifferentiateNodes())
                break;
            Matrix.Factor();
            _gradient.CopyTo(LastStep);
            Matrix.Solve(LastStep);
            (double move, double shrinkage, double growth) = MeasureStep();
            if (!double.IsFinite(move))
                break;
            Add(Math.Min(1, Math.Min(LongestMove / move, LargestShrinkage / shrinkage)), LastStep, Mode);
            if (Math.Max(move, Math.Max(shrinkage, growth)) < tolerance)
                return true;
        }

        Restart();
        return false;
    }

    private void ListTerms()
    {
        int own = 0,
            earlier = OwnTerms;
        void Put(int term, int row, int node, double rise, double fall) =>
            (TermRows[term], TermNodes[term], _rise[term], _fall[term]) = (row, node, rise, fall);
        for (int k = 0; k < _nodes.Count; k++)
        {
            double share = _isBaseline ? 0 : 1.0 / _nodes.Events(k);
            for (int i = _nodes.Start(k); i < _nodes.FirstCensored(k); i++)
            {
                Put(own++, i, k, 1, share);
                if (k > 0 && GapWeight(k) > 0)
                    Put(earlier++, i, k - 1, 0, 1 - share);
            }

            for (int i = _nodes.FirstCensored(k); i < _nodes.Start(k + 1); i++)
                Put(own++, i, k, 0, 1);
        }
    }

    /// <summary>The log-odds of a Kaplan-Meier curve that stops short of 0.</summary>
    private void Restart()
    {
        double odds = 0;
        for (int k = 0; k < _nodes.Count; k++)
            Mode[k] = Math.Log(odds += (1 + odds) * _nodes.Events(k) / (_nodes.AtRisk(k) + 0.5 - _nodes.Events(k)));
    }

    private void DifferentiateTerms(ReadOnlySpan<double> eta)
    {
        ReadOnlySpan<int> rows = TermRows,
            nodes = TermNodes;
        Span<double> arguments = _arguments,
            mode = Mode;
        for (int j = 0; j < rows.Length; j++)
            arguments[j] = mode[nodes[j]] + eta[rows[j]];
        for (int j = 0; j < arguments.Length; j += Vector<double>.Count)
        {
            Vector<double> t = Load(arguments, j),
                rise = Load(_rise, j),
                fall = Load(_fall, j),
                odds = Vector.Exp(-Vector.Abs(t));
            Vector<double> larger = Vector<double>.One / (Vector<double>.One + odds),
                smaller = odds * larger;
            Vector<long> isNegative = Vector.LessThan(t, Vector<double>.Zero);
            Vector<double> f = Vector.ConditionalSelect(isNegative, smaller, larger);
            Vector<double> s = Vector.ConditionalSelect(isNegative, larger, smaller);
            Store(f, F, j);
            Store(s, S, j);
            Store((rise * s) - (fall * f), Slopes, j);
            Store((rise + fall) * f * s, Curvatures, j);
        }
    }

    /// <summary>False if the nodes do not rise, as a guessed start may not.</summary>
    private bool DifferentiateNodes()
    {
        Span<double> gradient = _gradient,
            curvatures = Matrix.NodeCurvatures,
            stiffness = Matrix.GapCurvatures,
            mode = Mode,
            gaps = Gaps;
        (gradient[0], curvatures[0]) = (0, 0);
        for (int k = 1; k < mode.Length; k++)
        {
            double gap = gaps[k] = mode[k] - mode[k - 1];
            if (!(gap > 0))
                return false;
            double slope = _isBaseline ? 0 : 1 / gap,
                curvature = slope * slope;
            if (GapWeight(k) is int weight and > 0)
            {
                double h = 1 / Elementary.ExpMinusOne(gap);
                (slope, curvature) = (slope + (weight * h), curvature + (weight * h * (1 + h)));
            }

            (gradient[k], curvatures[k], stiffness[k]) = (slope, 0, curvature);
            gradient[k - 1] -= slope;
        }

        ReadOnlySpan<int> nodes = TermNodes;
        ReadOnlySpan<double> termSlopes = Slopes,
            termCurvatures = Curvatures;
        for (int j = 0; j < nodes.Length; j++)
        {
            gradient[nodes[j]] += termSlopes[j];
            curvatures[nodes[j]] += termCurvatures[j];
        }

        return true;
    }

    private (double Move, double Shrinkage, double Growth) MeasureStep()
    {
        ReadOnlySpan<double> step = LastStep,
            gaps = Gaps;
        double move = 0,
            shrinkage = double.Epsilon,
            growth = 0;
        for (int k = 1; k < step.Length; k++)
        {
            double change = (step[k] - step[k - 1]) / gaps[k];
            (shrinkage, growth) = (double.MaxNative(shrinkage, -change), double.MaxNative(growth, change));
            move = double.MaxNative(move, Math.Abs(step[k]));
        }

        // A solve spreads any NaN to the first entry, and Math.Max keeps it.
        return (Math.Max(move, Math.Abs(step[0])), shrinkage, growth);
    }
}

using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// Laplace's approximation, in the first node's log-odds and the logs of the gaps, in linear time. It is the chain's maximum plus a
/// correction: minus half the log determinant, minus the logs of the gaps, plus a term for ties, plus a constant that makes it exact at 0.
/// </summary>
internal sealed class LaplaceLikelihood : RankLikelihood
{
    private readonly Nodes _nodes;
    private readonly NodeChain _chain;
    private readonly Slab<double> _nodeVariances,
        _gapVariances,
        _byNode,
        _byTerm;
    private readonly double _tolerance,
        _constant;

    public LaplaceLikelihood(Job job, Nodes nodes)
    {
        (_nodes, _chain) = (nodes, new(job, nodes));
        Slab<double> ByNode() => job.Arena.Take<double>(nodes.Count);
        (_nodeVariances, _gapVariances, _byNode, _byTerm) = (ByNode(), ByNode(), ByNode(), job.Arena.Take<double>(_chain.TermRows.Length));
        // Only the correction, a share of about 1 / n of the gradient, feels the mode's error to first order.
        _tolerance = Math.Clamp(1e-9 * nodes.Rows, 1e-8, 1e-5);
        _constant = nodes.NullLogLikelihood() - Evaluate(job.Arena.Filled(nodes.Rows, 0.0), job.Arena.Take<double>(nodes.Rows));
    }

    public override Slab<double> WarmStart => _chain.Mode;

    public override double Evaluate(Slab<double> eta, Slab<double> gradient)
    {
        if (!_chain.FindMode(eta, _tolerance))
            return double.NaN;
        // The logs of the gaps are in both the maximum and the correction, and cancel.
        TensorPrimitives.Log<double>(_chain.Matrix.InversePivots, _byNode);
        double value = _constant + _chain.SumOfTerms() + (TensorPrimitives.Sum<double>(_byNode) / 2);

        // From here _byTerm holds the correction's derivative in each term's argument, and _byNode that in each node.
        ReadOnlySpan<int> rows = _chain.TermRows,
            nodes = _chain.TermNodes;
        ReadOnlySpan<double> curvatures = _chain.Curvatures,
            slopes = _chain.Slopes,
            f = _chain.F,
            variances = _nodeVariances;
        Span<double> byTerm = _byTerm,
            byNode = _byNode,
            byRow = gradient;
        _chain.Matrix.Variances(_nodeVariances, _gapVariances);
        for (int j = 0; j < byTerm.Length; j++)
            byTerm[j] = variances[nodes[j]] * curvatures[j] * (f[j] - 0.5);
        value += DifferentiateGaps() + (_nodes.HasTies ? DifferentiateTies() : 0);
        for (int j = 0; j < byTerm.Length; j++)
            byNode[nodes[j]] += byTerm[j];
        value += Kernels.Dot(byNode, _chain.LastStep);

        // The mode moves with eta, and has its last step to take.
        _chain.Matrix.Solve(byNode);
        Kernels.Add(1, _chain.LastStep, byNode);
        byRow.Clear();
        for (int j = 0; j < byTerm.Length; j++)
            byRow[rows[j]] += slopes[j] + byTerm[j] - (curvatures[j] * byNode[nodes[j]]);
        return value;
    }

    public override void ApplyInformation(Slab<double> vector, Slab<double> image, bool definite) => _chain.ApplyInformation(vector, image);

    /// <summary>Starts the derivative by node with the gaps' part, and returns the chain's terms in log(1 - exp(-g)).</summary>
    private double DifferentiateGaps()
    {
        Span<double> byNode = _byNode,
            gaps = _chain.Gaps,
            variances = _gapVariances;
        double value = byNode[0] = 0;
        for (int k = 1; k < byNode.Length; k++)
        {
            double inverse = 1 / gaps[k],
                slope = inverse * ((variances[k] * inverse * inverse) - 1);
            if (_chain.GapWeight(k) is int weight and > 0)
            {
                double h = 1 / Elementary.ExpMinusOne(gaps[k]);
                slope += variances[k] * weight * h * (1 + h) * (0.5 + h);
                value -= weight * Math.Log(1 + h);
            }

            byNode[k] = slope;
            byNode[k - 1] -= slope;
        }

        return value;
    }

    /// <summary>The log of the arithmetic over the geometric mean of tied events' chances of surviving their gap.</summary>
    private double DifferentiateTies()
    {
        Slab<double> f = _chain.F,
            s = _chain.S;
        double value = 0;
        for (int k = 0, earlier = _chain.OwnTerms; k < _nodes.Count; k++)
        {
            int count = _nodes.Events(k),
                own = _nodes.Start(k) - _nodes.Start(0);
            if (count == 1)
                continue;
            double Chance(int i) => k == 0 ? s[own + i] : s[own + i] / s[earlier + i];
            double sum = 0;
            for (int i = 0; i < count; i++)
                sum += Chance(i);
            for (int i = 0; i < count; i++)
            {
                double share = Chance(i) / sum,
                    excess = share - (1.0 / count);
                value -= Math.Log(share * count) / count;
                _byTerm[own + i] -= excess * f[own + i];
                if (k > 0)
                    _byTerm[earlier + i] += excess * f[earlier + i];
            }

            if (k > 0)
                earlier += count;
        }

        return value;
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// The integral over the nodes' rising log-odds, by a backward and a forward pass of running integrals. The gradient is a posterior mean.
/// For d tied events, F(v) - F(z) = F(v) S(z) (1 - exp(z - v)), and d running integrals give the integral against (1 - exp(z - v))^d / d!,
/// so no orders are listed.
/// </summary>
internal sealed class ExactLikelihood(Job job, Nodes nodes) : RankLikelihood
{
    // Within this span of eta, and this margin beyond it, no single probability leaves the range of a double.
    private const double WidestSpan = 300;
    private const double Margin = 60;
    private const double NegligibleShare = 1e-9;
    private const int MostWidenings = 12;
    private const double Widening = 1.5;
    private const double ModeTolerance = 1e-8;

    private readonly NodeChain _chain = new(job, nodes);
    private readonly PanelGrid _grid = new(job, nodes);
    private readonly Slab<double> _variances = job.Arena.Take<double>(nodes.Count),
        _gapVariances = job.Arena.Take<double>(nodes.Count);
    private readonly Slab<double> _ratios = job.Arena.Take<double>(nodes.Rows);
    private readonly Slab<int> _shifts = job.Arena.Take<int>(nodes.Count);
    private Curve _futures,
        _main,
        _spare,
        _product;
    private Slab<double> _factors,
        _hazards,
        _posterior,
        _earlierPosterior;

    /// <summary>A function of a row's odds t of an event.</summary>
    private interface IOfOdds
    {
        static abstract Vector<double> At(Vector<double> t);
    }

    public override Slab<double> WarmStart => _chain.Mode;

    public override double Evaluate(Slab<double> eta, Slab<double> gradient)
    {
        Slab<double> counted = eta[nodes.Start(0)..];
        (double least, double most) = (TensorPrimitives.Min<double>(counted), TensorPrimitives.Max<double>(counted));
        if (!(Math.Max(most, 0) - Math.Min(least, 0) <= WidestSpan) || !_chain.FindMode(eta, ModeTolerance))
            return double.NaN;
        _chain.Matrix.Variances(_variances, _gapVariances);
        TensorPrimitives.Exp<double>(eta, _ratios);
        for (int widenings = 0; widenings <= MostWidenings; widenings++)
        {
            _grid.Lay(_chain.Mode, _variances, Math.Pow(Widening, widenings), -most - Margin, Margin - least);
            Reserve();
            PassBackward();
            if (PassForward(gradient) is double value)
                return double.IsFinite(value) ? value : double.NaN;
        }

        return double.NaN;
    }

    public override void ApplyInformation(Slab<double> vector, Slab<double> image, bool definite) => _chain.ApplyInformation(vector, image);

    private void Reserve()
    {
        if (_futures.Window.Panels < _grid.WindowPanels)
            _futures = Curve.Allocate(job.Arena, _grid.WindowPanels + (_grid.WindowPanels / 2));
        for (int k = 0, used = 0; k < nodes.Count; used += _grid[k++].Panels)
            _shifts[k] = used - _grid[k].First;
        if (_main.Window.Panels >= _grid.Panels)
            return;
        Curve ByPanel() => Curve.Allocate(job.Arena, 2 * _grid.Panels);
        (_main, _spare, _product) = (ByPanel(), ByPanel(), ByPanel());
        Slab<double> ByPoint() => job.Arena.Take<double>(_main.Window.Points);
        (_factors, _hazards, _posterior, _earlierPosterior) = (ByPoint(), ByPoint(), ByPoint(), ByPoint());
    }

    /// <summary>The probability of all later ranks, given a node's log-odds.</summary>
    private Curve Future(int node) => _futures.Over(_grid[node], _shifts[node]);

    private void PassBackward()
    {
        Future(nodes.Count - 1).FillWithOnes();
        for (int k = nodes.Count - 1; k > 0; k--)
        {
            job.Checkpoint();
            Curve curve = _main.Over(_grid[k]).CopyFrom(Future(k));
            MultiplyByRows<Survival>(curve, nodes.FirstCensored(k), nodes.Start(k + 1));
            if (nodes.Events(k) == 1)
            {
                MultiplyByEvents<Density>(curve, k);
                Future(k - 1).IntegrateDownwards(_grid, curve);
                continue;
            }

            // The transpose of ArriveWithTies.
            MultiplyByEvents<Failure>(curve, k);
            Curve weighted = _spare.Over(curve.Window).CopyFrom(curve),
                between = _spare.Over(new(_grid[k - 1].First, _grid[k].End));
            weighted.Multiply(SumHazards(k));
            between.IntegrateDownwards(_grid, weighted).Add(curve);
            for (int round = 0; round < nodes.Events(k); round++)
            {
                job.Checkpoint();
                between.Multiply(_grid.InverseOdds(between.Window));
                between.IntegrateDownwards(_grid, between);
            }

            MultiplyByWaiting(Future(k - 1).CopyFrom(between), k);
        }
    }

    /// <summary>Null if some window is too narrow.</summary>
    private double? PassForward(Slab<double> gradient)
    {
        gradient.Span.Clear();
        double value = 0,
            orders = 0;
        for (int k = 0; k < nodes.Count; k++)
        {
            job.Checkpoint();
            Window window = _grid[k];
            Curve density = _main.Over(window);
            bool isTied = nodes.Events(k) > 1;
            if (isTied)
                ArriveWithTies(k);
            else
                MultiplyByEvents<Density>(k == 0 ? density.FillWithOnes() : density.IntegrateUpwards(_grid, _main.Over(_grid[k - 1])), k);
            MultiplyByRows<Survival>(density, nodes.FirstCensored(k), nodes.Start(k + 1));

            (_posterior, _earlierPosterior) = (_earlierPosterior, _posterior);
            value = density.Shares(_grid, Future(k), _posterior);
            if (Math.Max(ShareOfPanel(0), ShareOfPanel(window.Panels - 1)) > NegligibleShare)
                return null;
            for (int i = nodes.FirstCensored(k); i < nodes.Start(k + 1); i++)
                gradient[i] = -Mean<Failure>(i, window, _posterior);
            if (isTied)
                DifferentiateTies(k, value, gradient);
            else
                gradient[nodes.Start(k)] = 1 - (2 * Mean<Failure>(nodes.Start(k), window, _posterior));
            if (k > 0)
                orders += SpecialFunctions.FactorialLn(nodes.Events(k));
        }

        return value + orders;
    }

    /// <summary>
    /// With G(v) the integral of the last node's density against prod S(z) (1 - exp(z - v))^d / d!, the new density is the derivative of
    /// G prod F. Leaves that in the main curve, and G in the spare one.
    /// </summary>
    private void ArriveWithTies(int node)
    {
        Curve density = _main.Over(_grid[node]),
            integral = _spare.Over(_grid[node]);
        if (node == 0)
        {
            integral.FillWithOnes();
            density.FillWithOnes().Multiply(SumHazards(node));
        }
        else
        {
            Curve slope = _main.Over(_grid[node - 1]);
            MultiplyByWaiting(slope, node);
            for (int round = 0; round < nodes.Events(node); round++)
            {
                job.Checkpoint();
                slope = _main.Over(new(_grid[node - 1].First, _grid[node].End)).IntegrateUpwards(_grid, slope);
                slope.Multiply(_grid.InverseOdds(slope.Window));
            }

            Curve product = _product.Over(density.Window).CopyFrom(integral.IntegrateUpwards(_grid, slope));
            product.Multiply(SumHazards(node));
            density.Add(product);
        }

        MultiplyByEvents<Failure>(density, node);
    }

    private void DifferentiateTies(int node, double logTotal, Slab<double> gradient)
    {
        Window window = _grid[node];
        Curve integral = _spare.Over(window);
        MultiplyByEvents<Failure>(integral, node);
        MultiplyByRows<Survival>(integral, nodes.FirstCensored(node), nodes.Start(node + 1));
        double weight = Math.Exp(integral.Shares(_grid, Future(node), _hazards) - logTotal);
        for (int i = nodes.Start(node); i < nodes.FirstCensored(node); i++)
        {
            gradient[i] = Mean<Survival>(i, window, _posterior) - (weight * Mean<Density>(i, window, _hazards));
            if (node > 0)
                gradient[i] -= Mean<Failure>(i, _grid[node - 1], _earlierPosterior);
        }
    }

    private double ShareOfPanel(int panel) => TensorPrimitives.Sum<double>(_posterior.Slice(panel * PanelGrid.Order, PanelGrid.Order));

    /// <summary>The derivative of the log of the product of a node's F.</summary>
    private Slab<double> SumHazards(int node)
    {
        Slab<double> sum = _hazards[.._grid[node].Points];
        sum.Span.Clear();
        for (int i = nodes.Start(node); i < nodes.FirstCensored(node); i++)
            Kernels.Add(1, Tabulate<Survival>(i, _grid[node]), sum);
        return sum;
    }

    /// <summary>By S(z) exp(z) for each of a node's events.</summary>
    private void MultiplyByWaiting(Curve curve, int node)
    {
        for (int i = nodes.Start(node); i < nodes.FirstCensored(node); i++)
        {
            Slab<double> factors = Tabulate<Survival>(i, curve.Window);
            TensorPrimitives.Multiply<double>(factors, _grid.Odds(curve.Window), factors);
            curve.Multiply(factors);
        }
    }

    private void MultiplyByEvents<T>(Curve curve, int node)
        where T : IOfOdds => MultiplyByRows<T>(curve, nodes.Start(node), nodes.FirstCensored(node));

    private void MultiplyByRows<T>(Curve curve, int first, int end)
        where T : IOfOdds
    {
        for (int i = first; i < end; i++)
            curve.Multiply(Tabulate<T>(i, curve.Window));
    }

    private double Mean<T>(int row, Window window, Slab<double> shares)
        where T : IOfOdds => Kernels.Dot(Tabulate<T>(row, window), shares);

    private Slab<double> Tabulate<T>(int row, Window window)
        where T : IOfOdds
    {
        if (row % 64 == 0)
            job.Checkpoint();
        Slab<double> odds = _grid.Odds(window),
            factors = _factors[..odds.Length];
        Vector<double> ratio = new(_ratios[row]);
        for (int at = 0; at < odds.Length; at += Vector<double>.Count)
            Kernels.Store(T.At(ratio * Kernels.Load(odds, at)), factors, at);
        return factors;
    }

    private readonly struct Survival : IOfOdds
    {
        public static Vector<double> At(Vector<double> t) => Vector<double>.One / (Vector<double>.One + t);
    }

    private readonly struct Failure : IOfOdds
    {
        public static Vector<double> At(Vector<double> t) => t / (Vector<double>.One + t);
    }

    private readonly struct Density : IOfOdds
    {
        public static Vector<double> At(Vector<double> t)
        {
            Vector<double> survival = Survival.At(t);
            return t * survival * survival;
        }
    }
}

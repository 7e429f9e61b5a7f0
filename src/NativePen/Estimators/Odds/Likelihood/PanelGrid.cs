using MathNet.Numerics.Integration;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>The panels from <paramref name="First"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Window(int First, int End)
{
    public int Panels => End - First;

    public int Points => Panels * PanelGrid.Order;
}

/// <summary>
/// Panels of Gauss-Legendre points on the scale of log-odds, shared by all nodes, and the window of them in which each node lives.
/// </summary>
internal sealed class PanelGrid(Job job, Nodes nodes)
{
    public const int Order = 8;

    private const int MostPanels = 1 << 20;
    private const long MostPoints = 1 << 27;

    // A window reaches so many standard deviations from its node's mode, and so many variances more for an exponential tail.
    private const double Deviations = 7;
    private const double Variances = 22;

    private static readonly GaussLegendreRule Rule = new(0, 1, Order);

    private readonly Slab<double> _lows = job.Arena.Take<double>(nodes.Count),
        _highs = job.Arena.Take<double>(nodes.Count);
    private readonly Slab<double> _finest = job.Arena.Take<double>(nodes.Count);
    private readonly Slab<Window> _windows = job.Arena.Take<Window>(nodes.Count);
    private readonly List<double> _edges = [];
    private Slab<double> _odds,
        _inverseOdds;

    /// <summary>The rule's weights on a panel of width 1.</summary>
    public static double[] Weights { get; } = Rule.Weights;

    /// <summary>Entry Order * j + i is the share of the value at point j in the integral from the panel's start to point i.</summary>
    public static double[] FromStart { get; } =
    [.. Enumerable.Range(0, Order * Order).Select(at => IntegrateBasis(at / Order, at % Order))];

    /// <summary>The same for the integral from point i to the panel's end.</summary>
    public static double[] ToEnd { get; } = [.. FromStart.Select((share, at) => Weights[at / Order] - share)];

    public int Panels => _edges.Count - 1;

    /// <summary>The sum of the sizes of all windows.</summary>
    public int WindowPanels { get; private set; }

    /// <summary>Neither end of a window lies before that of the node before.</summary>
    public Window this[int node] => _windows[node];

    public double Width(int panel) => _edges[panel + 1] - _edges[panel];

    /// <summary>exp(v) at each point.</summary>
    public Slab<double> Odds(Window window) => _odds.Slice(window.First * Order, window.Points);

    public Slab<double> InverseOdds(Window window) => _inverseOdds.Slice(window.First * Order, window.Points);

    /// <summary>Lays the grid around the nodes' modes, between two bounds.</summary>
    public void Lay(ReadOnlySpan<double> modes, ReadOnlySpan<double> variances, double widening, double least, double most)
    {
        // A node lies above the one before it, so it needs no room below that one's window; and likewise upwards.
        for (int k = 0; k < nodes.Count; k++)
        {
            double reach = widening * ((Deviations * Math.Sqrt(variances[k])) + (Variances * variances[k]));
            (_lows[k], _highs[k]) = (least = Math.Max(least, modes[k] - reach), modes[k] + reach);
            _finest[k] = (k == 0 ? 4 : -4 * Elementary.ExpMinusOne(modes[k - 1] - modes[k])) / nodes.Events(k);
        }

        for (int k = nodes.Count - 1; k >= 0; k--)
            _highs[k] = most = Math.Min(most, _highs[k]);
        PlaceEdges();
        PlaceWindows();
        if (_odds.Length < Panels * Order)
            (_odds, _inverseOdds) = (job.Arena.Take<double>(2 * Panels * Order), job.Arena.Take<double>(2 * Panels * Order));
        for (int at = 0; at < Panels * Order; at++)
            _inverseOdds[at] = 1 / (_odds[at] = Math.Exp(_edges[at / Order] + (Width(at / Order) * Rule.GetAbscissa(at % Order))));
    }

    /// <summary>The integral up to a point of the polynomial that is 1 at point <paramref name="basis"/> and 0 at the others.</summary>
    private static double IntegrateBasis(int basis, int point)
    {
        double[] at = Rule.Abscissas;
        double Polynomial(double v) =>
            at.Where((_, m) => m != basis).Aggregate(1.0, (value, root) => value * (v - root) / (at[basis] - root));
        return at[point] * at.Select((v, m) => Weights[m] * Polynomial(at[point] * v)).Sum();
    }

    private void PlaceEdges()
    {
        _edges.Clear();
        _edges.Add(_lows[0]);
        for (int first = 0; _edges[^1] < _highs[^1];)
        {
            job.Checkpoint();
            double edge = _edges[^1],
                width = 1;
            while (_highs[first] <= edge)
                first++;
            // A node's tied events lie between it and the node before.
            for (int k = first; k < nodes.Count && _lows[Math.Max(k - 1, 0)] < edge + width; k++)
                width = double.MinNative(width, _finest[k]);
            _edges.Add(edge + width);
            if (Panels > MostPanels)
                throw TooLarge();
        }
    }

    private void PlaceWindows()
    {
        long total = 0;
        for (int k = 0, first = 0, end = 1; k < nodes.Count; k++)
        {
            while (_edges[first + 1] <= _lows[k])
                first++;
            while (_edges[end] < _highs[k])
                end++;
            total += (_windows[k] = new(first, end)).Panels;
        }

        WindowPanels = total * Order <= MostPoints ? (int)total : throw TooLarge();
    }

    private InputException TooLarge() =>
        job.Refuse("method", $"\"exact\" needs more than {MostPoints} quadrature points, which is the limit. Use \"laplace\".");
}

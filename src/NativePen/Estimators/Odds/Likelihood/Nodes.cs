using MathNet.Numerics;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// The ranks of rows sorted by time, with events first among equals. There is a node for each event time, which owns its events and the
/// rows censored from then until the next. A last event time that no row outlives is no node: its events are censored at the one before.
/// </summary>
internal sealed class Nodes
{
    private readonly Slab<int> _starts,
        _events;

    public Nodes(Arena arena, ReadOnlySpan<double> time, ReadOnlySpan<double> status)
    {
        Rows = time.Length;
        (_starts, _events) = (arena.Take<int>(Rows + 1), arena.Filled(Rows, 0));
        Slab<double> times = arena.Take<double>(Rows);
        int count = 0;
        for (int i = 0; i < Rows; i++)
        {
            if (status[i] == 0)
                continue;
            if (count == 0 || time[i] != times[count - 1])
                (_starts[count], times[count++]) = (i, time[i]);
            _events[count - 1]++;
        }

        EventTimes = times[..count];
        Count = count > 0 && status[^1] != 0 ? count - 1 : count;
        _starts[Count] = Rows;
        HasTies = _events[..Count].Span.ContainsAnyExcept(1);
    }

    public int Rows { get; }

    public int Count { get; }

    public bool HasTies { get; }

    /// <summary>Every distinct event time: one for each node, and perhaps one more.</summary>
    public Slab<double> EventTimes { get; }

    /// <summary>A node's first row. The rows before node 0 tell nothing.</summary>
    public int Start(int node) => _starts[node];

    public int Events(int node) => _events[node];

    public int FirstCensored(int node) => _starts[node] + _events[node];

    public int AtRisk(int node) => Rows - _starts[node];

    /// <summary>The log probability of these ranks when all orders are equally likely.</summary>
    public double NullLogLikelihood()
    {
        double total = 0;
        for (int k = 0; k < Count; k++)
            total -= Events(k) == 1 ? Math.Log(AtRisk(k)) : SpecialFunctions.BinomialLn(AtRisk(k), Events(k));
        return total;
    }

    /// <summary>Whether no event has a lower <paramref name="sign"/> times value than a row that outlives it.</summary>
    public bool AreOrderedBy(ReadOnlySpan<double> values, int sign)
    {
        double highest = double.NegativeInfinity;
        for (int k = Count - 1; k >= 0; k--)
        {
            for (int i = FirstCensored(k); i < Start(k + 1); i++)
                highest = Math.Max(highest, sign * values[i]);
            double outliving = highest;
            for (int i = Start(k); i < FirstCensored(k); i++)
            {
                if (sign * values[i] < outliving)
                    return false;
                highest = Math.Max(highest, sign * values[i]);
            }
        }

        return true;
    }
}

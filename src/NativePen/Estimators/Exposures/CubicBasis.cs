using NativePen.Numerics;

namespace NativePen.Estimators.Exposures;

/// <summary>
/// Cubic B-splines on equal intervals, at some values. Only four are non-zero at a value, and none at one that is missing.
/// </summary>
internal sealed class CubicBasis
{
    private const int Order = 4;

    private readonly Slab<int> _firsts;
    private readonly Slab<double> _heights;

    public CubicBasis(Arena arena, ReadOnlySpan<double> values, double least, double most, int intervals)
    {
        (Count, _firsts, _heights) = (intervals + Order - 1, arena.Filled(values.Length, 0), arena.Filled(Order * values.Length, 0.0));
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                continue;
            double place = ((values[i] / 2) - (least / 2)) / ((most / 2) - (least / 2)) * intervals;
            _firsts[i] = Math.Clamp((int)place, 0, intervals - 1);
            double t = place - _firsts[i],
                u = 1 - t;
            Slab<double> heights = _heights.Slice(Order * i, Order);
            (heights[0], heights[3]) = (u * u * u / 6, t * t * t / 6);
            (heights[1], heights[2]) = ((4 + (3 * t * t * (t - 2))) / 6, (4 + (3 * u * u * (u - 2))) / 6);
        }
    }

    public int Count { get; }

    /// <summary>curve = B c.</summary>
    public void Combine(ReadOnlySpan<double> coefficients, Span<double> curve)
    {
        ReadOnlySpan<double> heights = _heights;
        for (int i = 0; i < _firsts.Length; i++)
        {
            ReadOnlySpan<double> c = coefficients.Slice(_firsts[i], Order),
                b = heights.Slice(Order * i, Order);
            curve[i] = (c[0] * b[0]) + (c[1] * b[1]) + (c[2] * b[2]) + (c[3] * b[3]);
        }
    }

    /// <summary>B' v.</summary>
    public double[] Project(ReadOnlySpan<double> v)
    {
        double[] sums = new double[Count];
        for (int i = 0; i < _firsts.Length; i++)
        {
            for (int k = 0; k < Order; k++)
                sums[_firsts[i] + k] += v[i] * _heights[(Order * i) + k];
        }

        return sums;
    }
}

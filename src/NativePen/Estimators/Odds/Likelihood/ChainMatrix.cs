using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// The tridiagonal matrix T of the form sum c[k] v[k]^2 + sum s[k] (v[k] - v[k - 1])^2. Gaps are far stiffer than nodes, so it is factored
/// as springs in series, which subtracts nothing.
/// </summary>
internal sealed class ChainMatrix(Arena arena, int count)
{
    // The curvature at each node from itself and all before it, and the share of a node's pull that its successor feels.
    private readonly Slab<double> _leading = arena.Take<double>(count),
        _carries = arena.Take<double>(count);

    public Slab<double> NodeCurvatures { get; } = arena.Take<double>(count);

    /// <summary>The first is not used.</summary>
    public Slab<double> GapCurvatures { get; } = arena.Take<double>(count);

    public Slab<double> InversePivots { get; } = arena.Take<double>(count);

    public void Factor()
    {
        Span<double> c = NodeCurvatures,
            s = GapCurvatures,
            inverse = InversePivots,
            leading = _leading,
            carries = _carries;
        double e = c[0];
        for (int k = 0; k < count - 1; k++)
        {
            leading[k] = e;
            carries[k] = s[k + 1] * (inverse[k] = 1 / (e + s[k + 1]));
            e = c[k + 1] + (s[k + 1] * e * inverse[k]);
        }

        (leading[^1], inverse[^1], carries[^1]) = (e, 1 / e, 0);
    }

    /// <summary>Overwrites a vector with the inverse of T times it.</summary>
    public void Solve(Span<double> vector)
    {
        ReadOnlySpan<double> carries = _carries,
            inverse = InversePivots;
        double last = vector[0];
        for (int k = 1; k < count; k++)
            vector[k] = last = double.MultiplyAddEstimate(carries[k - 1], last, vector[k]);
        for (int k = count - 1; k >= 0; k--)
            vector[k] = last = double.MultiplyAddEstimate(carries[k], last, vector[k] * inverse[k]);
    }

    /// <summary>The variances of each v[k] and of each v[k] - v[k - 1], when T is the precision of v.</summary>
    public void Variances(Span<double> nodes, Span<double> gaps)
    {
        ReadOnlySpan<double> carries = _carries,
            inverse = InversePivots,
            leading = _leading;
        double variance = nodes[count - 1] = inverse[^1];
        for (int k = count - 2; k >= 0; k--)
        {
            // Given its successor, v[k] is carries[k] times that, plus noise of variance inverse[k].
            double rest = leading[k] * inverse[k];
            gaps[k + 1] = inverse[k] + (rest * rest * variance);
            nodes[k] = variance = double.MultiplyAddEstimate(carries[k] * carries[k], variance, inverse[k]);
        }
    }
}

using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// Bounds how far any score can have moved between two checks. The new residuals are a multiple of the old plus a remainder, whose product
/// with a column is at most its norm times the column's spread, by Cauchy and Schwarz.
/// </summary>
internal sealed class ResidualDrift
{
    // For the rounding of these sums, and of the scores that they bound.
    private const double Slack = 1e-9;

    private readonly Slab<double> _scales,
        _last,
        _now;

    /// <param name="arena">Holds the residuals.</param>
    /// <param name="weights">Those under which spreads are taken. Residuals include them.</param>
    public ResidualDrift(Arena arena, Slab<double> weights)
    {
        (_scales, _last, _now) = (
            arena.Take<double>(weights.Length),
            arena.Filled(weights.Length, 0.0),
            arena.Take<double>(weights.Length)
        );
        for (int i = 0; i < weights.Length; i++)
            _scales[i] = weights[i] > 0 ? 1 / Math.Sqrt(weights[i]) : 0;
    }

    /// <summary>Since the last call, a score of size s has grown to at most Multiple s + Remainder spread.</summary>
    public (double Multiple, double Remainder) Follow(Slab<double> residuals)
    {
        TensorPrimitives.Multiply<double>(residuals, _scales, _now);
        double squares = Kernels.Dot(_last, _last),
            multiple = Kernels.Dot(_now, _last) / squares is double best and > 0.5 and < 2 ? best : 1;
        Kernels.Add(-1 / multiple, _now, _last);
        double remainder = multiple * Math.Sqrt(Kernels.Dot(_last, _last));
        _now.CopyTo(_last);
        return (multiple, remainder + (Slack * (remainder + Math.Sqrt(squares))));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using static NativePen.Numerics.Kernels;

namespace NativePen.Numerics;

/// <summary>Elementary functions that .NET computes too roughly, or too slowly for want of knowing their range.</summary>
internal static class Elementary
{
    /// <summary>exp(x) - 1, to about 14 digits even near 0, where double.ExpM1 just subtracts.</summary>
    public static double ExpMinusOne(double x) =>
        Math.Abs(x) < 0.01
            ? x * (1 + (x * (0.5 + (x * ((1.0 / 6) + (x * ((1.0 / 24) + (x * ((1.0 / 120) + (x / 720))))))))))
            : Math.Exp(x) - 1;

    /// <summary>log(1 + u), to full precision even near 0, where double.LogP1 just adds.</summary>
    public static double LogOnePlus(double u) => 1 + u is double sum and not 1 ? Math.Log(sum) * u / (sum - 1) : u;

    /// <summary>exp(x) for x from -700 to 700: a power of two, times a Taylor series of what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Adding this leaves a whole number in the last bits, with the exponent's bias.
        Vector<double> shifter = new(6755399441055744.0 + 1023),
            shifted = Fma(x, new(1.4426950408889634), shifter),
            power = shifted - shifter;
        // The logarithm of 2, as a part whose multiples are exact and the rest.
        Vector<double> r = Fma(power, new(-1.9082149292705877e-10), Fma(power, new(-0.6931471803691238), x)),
            square = r * r;
        Vector<double> even = Fma(Fma(square, new(1.0 / 479001600), new(1.0 / 3628800)), square, new(1.0 / 40320)),
            odd = Fma(Fma(square, new(1.0 / 6227020800), new(1.0 / 39916800)), square, new(1.0 / 362880));
        even = Fma(Fma(Fma(even, square, new(1.0 / 720)), square, new(1.0 / 24)), square, new(0.5));
        odd = Fma(Fma(Fma(odd, square, new(1.0 / 5040)), square, new(1.0 / 120)), square, new(1.0 / 6));
        return (Vector<double>.One + Fma(Fma(odd, r, even), square, r)) * Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << 52);
    }

    /// <summary>log(1 + u) for u from 0 to 1, by the series of 2 atanh(s), about 1 or about 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogOnePlus(Vector<double> u)
    {
        Vector<double> isHigh = Vector<double>.One & Vector.AsVectorDouble(Vector.GreaterThan(u, new(0.4142))),
            s = (u - isHigh) / (u + isHigh + new Vector<double>(2)),
            square = s * s,
            fourth = square * square;
        Vector<double> even = Fma(
                Fma(Fma(Fma(fourth, new(2.0 / 19), new(2.0 / 15)), fourth, new(2.0 / 11)), fourth, new(2.0 / 7)),
                fourth,
                new(2.0 / 3)
            ),
            odd = Fma(
                Fma(Fma(Fma(fourth, new(2.0 / 21), new(2.0 / 17)), fourth, new(2.0 / 13)), fourth, new(2.0 / 9)),
                fourth,
                new(2.0 / 5)
            );
        return Fma(isHigh, new(0.6931471805599453), s * Fma(Fma(odd, square, even), square, new(2)));
    }
}

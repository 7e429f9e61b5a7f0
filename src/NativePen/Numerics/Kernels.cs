using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace NativePen.Numerics;

/// <summary>
/// Fused loops that TensorPrimitives lacks, written once for every vector width. The order of each sum depends on the length alone.
/// Columns are centred as they are read, so a large mean costs no accuracy and no copy. A last part of a vector is read as a whole one
/// that overlaps the one before: sums mask the overlap, and updates work it out first and write it last.
/// </summary>
internal static class Kernels
{
    private static int Width => Vector<double>.Count;

    /// <summary>Sum of (x[i] - centre) * r[i].</summary>
    public static double Dot(ReadOnlySpan<double> x, double centre, ReadOnlySpan<double> r)
    {
        r = r[..x.Length];
        if (x.Length < Width)
        {
            double total = 0;
            for (int k = 0; k < x.Length; k++)
                total += (x[k] - centre) * r[k];
            return total;
        }

        Vector<double> c = new(centre),
            s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        int i = 0;
        for (; i <= x.Length - (4 * Width); i += 4 * Width)
        {
            s0 = Fma(Load(x, i) - c, Load(r, i), s0);
            s1 = Fma(Load(x, i + Width) - c, Load(r, i + Width), s1);
            s2 = Fma(Load(x, i + (2 * Width)) - c, Load(r, i + (2 * Width)), s2);
            s3 = Fma(Load(x, i + (3 * Width)) - c, Load(r, i + (3 * Width)), s3);
        }

        for (; i <= x.Length - Width; i += Width)
            s0 = Fma(Load(x, i) - c, Load(r, i), s0);
        if (i < x.Length)
            s1 += Unread(i, x.Length, (Load(x, x.Length - Width) - c) * Load(r, x.Length - Width));
        return Vector.Sum(s0 + s1 + (s2 + s3));
    }

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> r) => Dot(x, 0, r);

    /// <summary>The same, for vectors that mostly have a few entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ShortDot(ReadOnlySpan<double> x, ReadOnlySpan<double> r)
    {
        r = r[..x.Length];
        int i = 0;
        if (x.Length < Width)
        {
            double total = 0;
            for (; i < x.Length; i++)
                total += x[i] * r[i];
            return total;
        }

        Vector<double> sums = default;
        for (; i < x.Length - Width; i += Width)
            sums = Fma(Load(x, i), Load(r, i), sums);
        return Vector.Sum(sums + Unread(i, x.Length, Load(x, x.Length - Width) * Load(r, x.Length - Width)));
    }

    /// <summary>Sum of (x[i] - factor * y[i])^2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredGap(ReadOnlySpan<double> x, double factor, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        double total = 0;
        int i = 0;
        if (x.Length >= Width)
        {
            Vector<double> sums = default;
            for (; i <= x.Length - Width; i += Width)
            {
                Vector<double> gap = Load(x, i) - (factor * Load(y, i));
                sums = Fma(gap, gap, sums);
            }

            total = Vector.Sum(sums);
        }

        for (; i < x.Length; i++)
            total += (x[i] - (factor * y[i])) * (x[i] - (factor * y[i]));
        return total;
    }

    /// <summary>Sum of |x[i] - y[i]|.</summary>
    public static double AbsoluteGap(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        Vector<double> sums = default;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
            sums += Vector.Abs(Load(x, i) - Load(y, i));
        double total = Vector.Sum(sums);
        for (; i < x.Length; i++)
            total += Math.Abs(x[i] - y[i]);
        return total;
    }

    /// <summary>The largest |x[i]| * w[i], or 0.</summary>
    public static double LargestProduct(ReadOnlySpan<double> x, ReadOnlySpan<double> w)
    {
        w = w[..x.Length];
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
            lanes = Vector.MaxNative(lanes, Vector.Abs(Load(x, i)) * Load(w, i));
        double largest = Lanes.Largest(lanes);
        for (; i < x.Length; i++)
            largest = double.MaxNative(largest, Math.Abs(x[i]) * w[i]);
        return largest;
    }

    /// <summary>Sum of w[i] * (x[i] - centre)^2.</summary>
    public static double Square(ReadOnlySpan<double> x, double centre, ReadOnlySpan<double> w)
    {
        w = w[..x.Length];
        Vector<double> c = new(centre),
            s0 = default,
            s1 = default;
        int i = 0;
        for (; i <= x.Length - (2 * Width); i += 2 * Width)
        {
            Vector<double> a = Load(x, i) - c,
                b = Load(x, i + Width) - c;
            s0 = Fma(a * Load(w, i), a, s0);
            s1 = Fma(b * Load(w, i + Width), b, s1);
        }

        for (; i <= x.Length - Width; i += Width)
            s0 = Fma((Load(x, i) - c) * Load(w, i), Load(x, i) - c, s0);
        double total = Vector.Sum(s0 + s1);
        for (; i < x.Length; i++)
            total += (x[i] - centre) * w[i] * (x[i] - centre);
        return total;
    }

    /// <summary>y[i] += factor * (x[i] - centre).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double factor, ReadOnlySpan<double> x, double centre, Span<double> y)
    {
        y = y[..x.Length];
        nint last = x.Length - Width;
        if (last < 0)
        {
            for (int i = 0; i < x.Length; i++)
                y[i] = double.MultiplyAddEstimate(x[i] - centre, factor, y[i]);
            return;
        }

        Vector<double> a = new(factor),
            c = new(centre),
            end = Fma(Load(x, last) - c, a, Load(y, last));
        for (nint i = 0; i < last; i += Width)
            Store(Fma(Load(x, i) - c, a, Load(y, i)), y, i);
        Store(end, y, last);
    }

    public static void Add(double factor, ReadOnlySpan<double> x, Span<double> y) => Add(factor, x, 0, y);

    /// <summary>y[i] += factor * w[i] * (x[i] - centre).</summary>
    public static void AddWeighted(double factor, ReadOnlySpan<double> x, double centre, ReadOnlySpan<double> w, Span<double> y)
    {
        y = y[..x.Length];
        w = w[..x.Length];
        Vector<double> a = new(factor),
            c = new(centre);
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
            Store(Fma((Load(x, i) - c) * Load(w, i), a, Load(y, i)), y, i);
        for (; i < x.Length; i++)
            y[i] += factor * w[i] * (x[i] - centre);
    }

    /// <summary><see cref="Dot(ReadOnlySpan{double}, double, ReadOnlySpan{double})"/> for four columns, reading r once.</summary>
    public static unsafe void Dot(in Quad x, ReadOnlySpan<double> r, Span<double> sums)
    {
        double* x0 = x.A.Values,
            x1 = x.B.Values,
            x2 = x.C.Values,
            x3 = x.D.Values;
        Vector<double> c0 = new(x.A.Centre),
            c1 = new(x.B.Centre),
            c2 = new(x.C.Centre),
            c3 = new(x.D.Centre);
        Vector<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        nint i = 0;
        for (; i <= r.Length - Width; i += Width)
        {
            Vector<double> v = Load(r, i);
            s0 = Fma(Vector.Load(x0 + i) - c0, v, s0);
            s1 = Fma(Vector.Load(x1 + i) - c1, v, s1);
            s2 = Fma(Vector.Load(x2 + i) - c2, v, s2);
            s3 = Fma(Vector.Load(x3 + i) - c3, v, s3);
        }

        if (i < r.Length && i > 0)
        {
            nint last = r.Length - Width;
            Vector<double> v = Unread((int)i, r.Length, Load(r, last));
            (s0, s1) = (Fma(Vector.Load(x0 + last) - c0, v, s0), Fma(Vector.Load(x1 + last) - c1, v, s1));
            (s2, s3) = (Fma(Vector.Load(x2 + last) - c2, v, s2), Fma(Vector.Load(x3 + last) - c3, v, s3));
            i = r.Length;
        }

        fixed (double* totals = sums[..4])
        {
            Lanes.Sum(s0, s1, s2, s3, totals);
            for (; i < r.Length; i++)
            {
                double v = r[(int)i];
                (totals[0], totals[1]) = (totals[0] + ((x0[i] - x.A.Centre) * v), totals[1] + ((x1[i] - x.B.Centre) * v));
                (totals[2], totals[3]) = (totals[2] + ((x2[i] - x.C.Centre) * v), totals[3] + ((x3[i] - x.D.Centre) * v));
            }

            (totals[0], totals[1], totals[2], totals[3]) = (
                totals[0] * x.A.Factor,
                totals[1] * x.B.Factor,
                totals[2] * x.C.Factor,
                totals[3] * x.D.Factor
            );
        }
    }

    /// <summary><see cref="Add(double, ReadOnlySpan{double}, double, Span{double})"/> for four columns, writing y once.</summary>
    public static unsafe void Add(in Quad x, Span<double> y)
    {
        double* x0 = x.A.Values,
            x1 = x.B.Values,
            x2 = x.C.Values,
            x3 = x.D.Values;
        Vector<double> c0 = new(x.A.Centre),
            c1 = new(x.B.Centre),
            c2 = new(x.C.Centre),
            c3 = new(x.D.Centre);
        Vector<double> a0 = new(x.A.Factor),
            a1 = new(x.B.Factor),
            a2 = new(x.C.Factor),
            a3 = new(x.D.Factor);
        nint last = y.Length - Width;
        if (last < 0)
        {
            for (int i = 0; i < y.Length; i++)
                y[i] = x.D.AddTo(x.C.AddTo(x.B.AddTo(x.A.AddTo(y[i], i), i), i), i);
            return;
        }

        Vector<double> end = Fma(Vector.Load(x1 + last) - c1, a1, Fma(Vector.Load(x0 + last) - c0, a0, Load(y, last)));
        end = Fma(Vector.Load(x3 + last) - c3, a3, Fma(Vector.Load(x2 + last) - c2, a2, end));
        for (nint i = 0; i < last; i += Width)
        {
            Vector<double> sum = Fma(Vector.Load(x1 + i) - c1, a1, Fma(Vector.Load(x0 + i) - c0, a0, Load(y, i)));
            Store(Fma(Vector.Load(x3 + i) - c3, a3, Fma(Vector.Load(x2 + i) - c2, a2, sum)), y, i);
        }

        Store(end, y, last);
    }

    /// <summary>(x[i], y[i]) = (cos x[i] + sin y[i], cos y[i] - sin x[i]).</summary>
    public static void Rotate(double cos, double sin, Span<double> x, Span<double> y)
    {
        y = y[..x.Length];
        Vector<double> c = new(cos),
            s = new(sin);
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector<double> a = Load(x, i),
                b = Load(y, i);
            Store(Fma(c, a, s * b), x, i);
            Store(Fma(c, b, -s * a), y, i);
        }

        for (; i < x.Length; i++)
            (x[i], y[i]) = ((cos * x[i]) + (sin * y[i]), (cos * y[i]) - (sin * x[i]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> sum) => Vector.MultiplyAddEstimate(a, b, sum);

    /// <summary>A hint, which is safe at any address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(address);
    }

    /// <summary>Unchecked: the caller has cut its spans to one length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> values, nint start) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> vector, Span<double> values, nint start) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);

    /// <summary>The last vector of so many numbers, with zeros for those that have been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Unread(int read, int length, Vector<double> last) =>
        last & Vector.AsVectorDouble(Vector.GreaterThanOrEqual(Vector<long>.Indices, new(read + Width - length)));
}

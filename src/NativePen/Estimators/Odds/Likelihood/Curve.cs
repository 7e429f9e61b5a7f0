using System.Numerics;
using System.Runtime.CompilerServices;
using NativePen.Numerics;
using static NativePen.Estimators.Odds.PanelGrid;

namespace NativePen.Estimators.Odds;

/// <summary>
/// A function that is never negative, at the points of a window. Each panel has its own binary exponent, because a product of hundreds of
/// probabilities spans far more than a double can.
/// </summary>
/// <param name="values">Where panel 0 would be, so that every view of one store counts panels alike.</param>
/// <param name="exponents">Likewise.</param>
/// <param name="window">Where it is defined.</param>
internal readonly unsafe struct Curve(double* values, long* exponents, Window window)
{
    private const long ExponentOfZero = long.MinValue / 8;
    private const int Bias = 1023;
    private const int MantissaBits = 52;

    public Window Window => window;

    private static int Width => Vector<double>.Count;

    private double* Values => values;

    private long* Exponents => exponents;

    public static Curve Allocate(Arena arena, int panels) =>
        new(arena.TakeLarge<double>((long)panels * Order), arena.TakeLarge<long>(panels), new(0, panels));

    /// <summary>The same store over other panels, moved along by <paramref name="shift"/>.</summary>
    public Curve Over(Window other, int shift = 0) => new(values + ((long)shift * Order), exponents + shift, other);

    public Curve FillWithOnes()
    {
        new Span<double>(values + (window.First * Order), window.Points).Fill(1);
        new Span<long>(exponents + window.First, window.Panels).Clear();
        return this;
    }

    public Curve CopyFrom(Curve other)
    {
        new Span<double>(other.Values + (window.First * Order), window.Points).CopyTo(new(values + (window.First * Order), window.Points));
        new Span<long>(other.Exponents + window.First, window.Panels).CopyTo(new(exponents + window.First, window.Panels));
        return this;
    }

    /// <summary>By a factor for each point of the window.</summary>
    public void Multiply(Slab<double> factors)
    {
        double* factor = factors[..window.Points].Pointer;
        for (int panel = window.First; panel < window.End; panel++, factor += Order)
        {
            double* value = values + (panel * Order);
            Vector<double> sums = default;
            for (int i = 0; i < Order; i += Width)
            {
                Vector<double> product = Vector.Load(value + i) * Vector.Load(factor + i);
                product.Store(value + i);
                sums += product;
            }

            Normalise(panel, Vector.Sum(sums));
        }
    }

    /// <summary>Adds a curve that is defined on part of this one's window.</summary>
    public void Add(Curve other)
    {
        for (int panel = other.Window.First; panel < other.Window.End; panel++)
        {
            long exponent = Math.Max(exponents[panel], other.Exponents[panel]);
            double own = PowerOfTwo(exponents[panel] - exponent),
                theirs = PowerOfTwo(other.Exponents[panel] - exponent);
            for (int i = panel * Order; i < (panel + 1) * Order; i += Width)
                ((own * Vector.Load(values + i)) + (theirs * Vector.Load(other.Values + i))).Store(values + i);
            exponents[panel] = exponent;
        }
    }

    /// <summary>Becomes the integral, up to each point, of a curve that is 0 outside its window. The two may share a store.</summary>
    public Curve IntegrateUpwards(PanelGrid grid, Curve integrand) =>
        Integrate(grid, integrand, Math.Min(window.First, integrand.Window.First), window.End, 1, FromStart);

    /// <summary>The same from each point on.</summary>
    public Curve IntegrateDownwards(PanelGrid grid, Curve integrand) =>
        Integrate(grid, integrand, Math.Max(window.End, integrand.Window.End) - 1, window.First - 1, -1, ToEnd);

    /// <summary>Writes each point's share of the integral of this curve times another, and returns the log of that integral.</summary>
    public double Shares(PanelGrid grid, Curve other, Slab<double> shares)
    {
        long top = 2 * ExponentOfZero;
        for (int panel = window.First; panel < window.End; panel++)
            top = Math.Max(top, exponents[panel] + other.Exponents[panel]);
        Vector<double> sums = default;
        double* share = shares[..window.Points].Pointer;
        for (int panel = window.First; panel < window.End; panel++)
        {
            double scale = grid.Width(panel) * PowerOfTwo(exponents[panel] + other.Exponents[panel] - top);
            for (int i = 0; i < Order; i += Width, share += Width)
            {
                int at = (panel * Order) + i;
                Vector<double> mass = scale * Kernels.Load(Weights, i) * Vector.Load(values + at) * Vector.Load(other.Values + at);
                mass.Store(share);
                sums += mass;
            }
        }

        double total = Vector.Sum(sums);
        for (int i = 0; i < window.Points; i += Width)
            (Vector.Load(shares.Pointer + i) * (1 / total)).Store(shares.Pointer + i);
        return Math.Log(total) + (top * Math.Log(2));
    }

    /// <summary>0 long before the subnormal numbers, which are slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PowerOfTwo(long exponent) =>
        exponent < -600 ? 0 : BitConverter.Int64BitsToDouble((exponent + Bias) << MantissaBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Normalise(int panel, double size)
    {
        long exponent = (BitConverter.DoubleToInt64Bits(size) >> MantissaBits) - Bias;
        if (Math.Abs(exponent) < 32)
            return;
        double scale = size > 0 ? BitConverter.Int64BitsToDouble((Bias - exponent) << MantissaBits) : 0;
        for (int i = panel * Order; i < (panel + 1) * Order; i += Width)
            (scale * Vector.Load(values + i)).Store(values + i);
        exponents[panel] = size > 0 ? exponents[panel] + exponent : ExponentOfZero;
    }

    private Curve Integrate(PanelGrid grid, Curve integrand, int start, int stop, int direction, ReadOnlySpan<double> shares)
    {
        double* sums = stackalloc double[Order];
        (double carried, long exponent) = (0, ExponentOfZero);
        for (int panel = start; panel != stop; panel += direction)
        {
            double* source = integrand.Values + (panel * Order);
            bool adds = panel >= integrand.Window.First && panel < integrand.Window.End;
            double scale = 0,
                whole = 0;
            if (adds)
            {
                long raised = Math.Max(exponent, integrand.Exponents[panel]);
                carried *= PowerOfTwo(exponent - raised);
                (scale, exponent) = (grid.Width(panel) * PowerOfTwo(integrand.Exponents[panel] - raised), raised);
                Vector<double> total = default;
                for (int i = 0; i < Order; i += Width)
                    total = Kernels.Fma(Vector.Load(source + i), Kernels.Load(Weights, i), total);
                whole = scale * Vector.Sum(total);
            }

            if (panel >= window.First && panel < window.End)
            {
                for (int i = 0; i < Order; i += Width)
                    (adds ? Combine(source, shares[i..]) : default).Store(sums + i);
                // Far in a tail the polynomial through the points may dip below 0.
                double* target = values + (panel * Order);
                for (int i = 0; i < Order; i += Width)
                    Vector.MaxNative(Kernels.Fma(Vector.Load(sums + i), new(scale), new(carried)), default).Store(target + i);
                exponents[panel] = exponent;
            }

            carried += whole;
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Combine(double* source, ReadOnlySpan<double> shares)
    {
        Vector<double> even = source[0] * Kernels.Load(shares, 0),
            odd = source[1] * Kernels.Load(shares, Order);
        for (int j = 2; j < Order; j += 2)
        {
            even = Kernels.Fma(new(source[j]), Kernels.Load(shares, j * Order), even);
            odd = Kernels.Fma(new(source[j + 1]), Kernels.Load(shares, (j + 1) * Order), odd);
        }

        return even + odd;
    }
}

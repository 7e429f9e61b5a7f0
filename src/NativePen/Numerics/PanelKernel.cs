using System.Numerics;
using System.Runtime.CompilerServices;
using static NativePen.Numerics.Kernels;

namespace NativePen.Numerics;

/// <summary>The bulk of a forward substitution in several vectors at once, as a matrix product whose sums stay in registers.</summary>
internal static unsafe class PanelKernel
{
    public const int Targets = 4;

    private static int Width => Vector<double>.Count;

    /// <summary>Takes from each vector's entries below the panel the panel's columns, times the vector's own entries in it.</summary>
    /// <param name="lower">The factor.</param>
    /// <param name="panel">Some of its columns.</param>
    /// <param name="size">Its rows in use.</param>
    /// <param name="vectors">One after another, each as long as the factor's capacity.</param>
    /// <param name="count">How many: a multiple of <see cref="Targets"/>.</param>
    public static void Subtract(SquareMatrix lower, Range panel, int size, double* vectors, int count)
    {
        (int first, int width) = panel.GetOffsetAndLength(size);
        nint length = lower.Capacity,
            stride = lower.Stride,
            i = first + width;
        double* columns = lower.Column(first).Pointer,
            end = vectors + (count * length);
        for (; i <= size - (2 * Width); i += 2 * Width)
        {
            for (double* group = vectors; group < end; group += Targets * length)
                Tile(columns + i, stride, width, group + first, group + i, length);
        }

        for (double* vector = vectors; vector < end; vector += length)
        {
            for (nint j = 0; j < width; j++)
            {
                for (nint rest = i; rest < size; rest++)
                    vector[rest] -= vector[first + j] * columns[(j * stride) + rest];
            }
        }
    }

    private static void Tile(double* column, nint stride, int width, double* factors, double* target, nint length)
    {
        Vector<double> a0 = default,
            a1 = default,
            a2 = default,
            a3 = default;
        Vector<double> b0 = default,
            b1 = default,
            b2 = default,
            b3 = default;
        for (double* end = factors + width; factors < end; factors++, column += stride)
        {
            Prefetch(column + (8 * Width));
            Vector<double> upper = Vector.Load(column),
                under = Vector.Load(column + Width),
                factor = new(factors[0]);
            (a0, b0) = (Fma(upper, factor, a0), Fma(under, factor, b0));
            factor = new(factors[length]);
            (a1, b1) = (Fma(upper, factor, a1), Fma(under, factor, b1));
            factor = new(factors[2 * length]);
            (a2, b2) = (Fma(upper, factor, a2), Fma(under, factor, b2));
            factor = new(factors[3 * length]);
            (a3, b3) = (Fma(upper, factor, a3), Fma(under, factor, b3));
        }

        Lower(target, a0, b0);
        Lower(target + length, a1, b1);
        Lower(target + (2 * length), a2, b2);
        Lower(target + (3 * length), a3, b3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lower(double* target, Vector<double> upper, Vector<double> under)
    {
        (Vector.Load(target) - upper).Store(target);
        (Vector.Load(target + Width) - under).Store(target + Width);
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// A matrix rounded to 16 bits an entry. Checking the optimality conditions of the columns outside the fit is limited by memory
/// bandwidth, and a product with the sketch reads a quarter of the bytes. Its error has a sure bound, so only the few columns near
/// their threshold need the exact product.
/// </summary>
internal sealed unsafe class Sketch
{
    private const double Levels = 32000;
    private const int ColumnsPerTask = 64;
    private const int PrefetchWords = 1024;

    private readonly int* _words;
    private readonly int _stride;
    private readonly int _rows;
    private readonly Slab<double> _centres,
        _steps;

    public Sketch(Job job, Arena arena, DenseMatrix x)
    {
        _rows = x.Rows;
        _stride = PaddedLength(_rows) / 2;
        _words = arena.TakeLarge<int>((long)_stride * x.Columns);
        (_centres, _steps) = (arena.Take<double>(x.Columns), arena.Take<double>(x.Columns));
        job.For(
            (x.Columns + ColumnsPerTask - 1) / ColumnsPerTask,
            2.0 * _rows * x.Columns,
            task =>
            {
                for (int j = task * ColumnsPerTask; j < Math.Min((task + 1) * ColumnsPerTask, x.Columns); j++)
                    Round(x.Column(j), j);
            }
        );
    }

    // A vector of words holds two vectors of rows: the first in the high halves, the second in the low.
    private static int Width => Vector<float>.Count;

    public static int PaddedLength(int rows) => (rows + (2 * Width) - 1) / (2 * Width) * (2 * Width);

    /// <summary>Readies a vector for <see cref="Products"/>.</summary>
    /// <param name="v">One number for each row.</param>
    /// <param name="buffer">Of the padded length.</param>
    public Probe Prepare(ReadOnlySpan<double> v, Slab<float> buffer)
    {
        double size = TensorPrimitives.SumOfMagnitudes(v),
            inverse = size > 1e-300 ? 1 / size : 0;
        for (int i = 0; i < v.Length; i++)
            buffer[i] = (float)(v[i] * inverse);
        buffer[v.Length..].Span.Clear();
        // In steps: up to 1 from truncation, 1 from the low half under the high one, and the rounding of each sum of floats.
        double slack = 2.1 + (Levels * ((_stride / Width) + 32) / (1 << 24));
        return new(buffer, size / 65536, TensorPrimitives.Sum(v), slack * size);
    }

    /// <summary>Estimates the sum of (x[i] - centre) * v[i] for four columns.</summary>
    public void Products(in Probe probe, ReadOnlySpan<int> columns, ReadOnlySpan<double> centres, Span<double> products)
    {
        int* x0 = Words(columns[0]),
            x1 = Words(columns[1]),
            x2 = Words(columns[2]),
            x3 = Words(columns[3]);
        Vector<float> h0 = default,
            h1 = default,
            h2 = default,
            h3 = default,
            l0 = default,
            l1 = default,
            l2 = default,
            l3 = default;
        float* v = probe.Values.Pointer;
        nint stride = _stride;
        // The next four columns are most likely the ones that follow in memory.
        int* ahead = x3 + stride + Math.Max(0, PrefetchWords - (4 * stride));
        for (nint i = 0; i < stride; i += Width)
        {
            Kernels.Prefetch(ahead + (4 * i));
            Kernels.Prefetch(ahead + (4 * i) + (2 * Width));
            Vector<float> high = Vector.Load(v + (2 * i)),
                low = Vector.Load(v + (2 * i) + Width);
            (h0, l0) = Step(x0 + i, high, low, h0, l0);
            (h1, l1) = Step(x1 + i, high, low, h1, l1);
            (h2, l2) = Step(x2 + i, high, low, h2, l2);
            (h3, l3) = Step(x3 + i, high, low, h3, l3);
        }

        (products[0], products[1], products[2], products[3]) = (
            Vector.Sum(h0 + l0),
            Vector.Sum(h1 + l1),
            Vector.Sum(h2 + l2),
            Vector.Sum(h3 + l3)
        );
        for (int k = 0; k < 4; k++)
        {
            int j = columns[k];
            products[k] = (products[k] * probe.Unit * _steps[j]) + ((_centres[j] - centres[j]) * probe.Sum);
        }
    }

    public double Error(in Probe probe, int column) => probe.ErrorInSteps * _steps[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> High, Vector<float> Low) Step(
        int* at,
        Vector<float> high,
        Vector<float> low,
        Vector<float> h,
        Vector<float> l
    )
    {
        Vector<int> words = Vector.Load(at);
        return (
            Vector.MultiplyAddEstimate(Vector.ConvertToSingle(words), high, h),
            Vector.MultiplyAddEstimate(Vector.ConvertToSingle(words << 16), low, l)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Round(double* values, Vector<double> centre, Vector<double> inverse) =>
        Vector.ConvertToInt32Native(
            Vector.Narrow((Vector.Load(values) - centre) * inverse, (Vector.Load(values + Vector<double>.Count) - centre) * inverse)
        );

    private static (double Least, double Most) Range(Slab<double> column)
    {
        Vector<double> least = new(column[0]),
            most = least;
        int i = 0;
        for (; i <= column.Length - (2 * Vector<double>.Count); i += 2 * Vector<double>.Count)
        {
            Vector<double> a = Vector.Load(column.Pointer + i),
                b = Vector.Load(column.Pointer + i + Vector<double>.Count);
            (least, most) = (Vector.MinNative(least, Vector.MinNative(a, b)), Vector.MaxNative(most, Vector.MaxNative(a, b)));
        }

        double low = least[0],
            high = most[0];
        for (int k = 1; k < Vector<double>.Count; k++)
            (low, high) = (double.MinNative(low, least[k]), double.MaxNative(high, most[k]));
        for (; i < column.Length; i++)
            (low, high) = (double.MinNative(low, column[i]), double.MaxNative(high, column[i]));
        return (low, high);
    }

    private int* Words(int column) => _words + ((long)column * _stride);

    private void Round(Slab<double> column, int j)
    {
        (double least, double most) = Range(column);
        _centres[j] = least + ((most - least) / 2);
        _steps[j] = Math.Max(most - _centres[j], _centres[j] - least) / Levels;
        Vector<double> centre = new(_centres[j]),
            inverse = new(_steps[j] > 1e-300 ? 1 / _steps[j] : 0);
        double* tail = stackalloc double[2 * Width];
        for (int i = 0; i < _rows; i += 2 * Width)
        {
            double* values = column.Pointer + i;
            if (i + (2 * Width) > _rows)
            {
                for (int k = 0; k < 2 * Width; k++)
                    tail[k] = i + k < _rows ? values[k] : _centres[j];
                values = tail;
            }

            ((Round(values, centre, inverse) << 16) | (Round(values + Width, centre, inverse) & new Vector<int>(0xFFFF))).Store(
                Words(j) + (i / 2)
            );
        }
    }

    /// <summary>A vector in single precision, with what turns its products back and bounds their error.</summary>
    public readonly record struct Probe(Slab<float> Values, double Unit, double Sum, double ErrorInSteps);
}

using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// A matrix rounded to 16 bits an entry, with the high and the low bytes kept apart. Checking the optimality conditions of the columns
/// outside the fit is limited by memory bandwidth, and a product with the high bytes reads an eighth as much as an exact one. Errors have
/// sure bounds, so only columns near their threshold need the low bytes, and only the few very near it the exact product.
/// </summary>
internal sealed unsafe class Sketch
{
    private const double Levels = 32700;
    private const int ColumnsPerTask = 64;

    // Short columns are asked for this far ahead, in bytes of the list. The processor foresees a long one's by itself.
    private const int PrefetchBytes = 4096;

    // Over this many rows, products of bytes (less 128) with a probe of this many levels add up within 32 bits.
    private const int RunRows = 1024;
    private const double ProbeLevels = 16383;

    private readonly byte* _high;
    private readonly byte* _low;
    private readonly int _stride;
    private readonly int _rows;
    private readonly Slab<Scale> _scales;

    public Sketch(Job job, Arena arena, DenseMatrix x)
    {
        (_rows, _stride) = (x.Rows, PaddedLength(x.Rows));
        _high = arena.TakeLarge<byte>(2L * _stride * x.Columns);
        _low = _high + ((long)_stride * x.Columns);
        _scales = arena.Take<Scale>(x.Columns);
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

    // Each 16-bit word of a vector holds two rows: one of the first half of the vector's rows, and in its high byte one of the second.
    private static int Width => Vector<byte>.Count;

    public static int PaddedLength(int rows) => (rows + Width - 1) / Width * Width;

    /// <summary>Readies a vector for <see cref="Products"/>.</summary>
    /// <param name="v">One number for each row.</param>
    /// <param name="buffer">Of the padded length.</param>
    public Probe Prepare(ReadOnlySpan<double> v, Slab<short> buffer)
    {
        double size = Norms.Largest(v),
            inverse = size > 1e-300 ? ProbeLevels / size : 0,
            squares,
            total;
        long rounded = 0;
        Vector<double> scale = new(inverse),
            squareLanes = default,
            totalLanes = default;
        int half = Vector<double>.Count,
            i = 0;
        fixed (double* values = v)
        {
            for (; i <= v.Length - (4 * half); i += 4 * half)
            {
                var levels = Vector.Narrow(Round(values + i, default, scale), Round(values + i + (2 * half), default, scale));
                levels.Store(buffer.Pointer + i);
                rounded += Vector.Sum(Lanes.MultiplyPairs(levels, Vector<short>.One));
                for (int k = 0; k < 4; k++)
                {
                    Vector<double> value = Vector.Load(values + i + (k * half));
                    (squareLanes, totalLanes) = (squareLanes + (value * scale * (value * scale)), totalLanes + value);
                }
            }
        }

        for ((squares, total) = (Vector.Sum(squareLanes), Vector.Sum(totalLanes)); i < v.Length; i++)
        {
            double level = v[i] * inverse;
            rounded += buffer[i] = (short)Math.Round(level);
            (squares, total) = (squares + (level * level), total + v[i]);
        }

        buffer[v.Length..].Span.Clear();
        // Each level of the probe is off by a hair over a half at most.
        double unit = size / ProbeLevels,
            norm = Math.Sqrt(squares),
            root = Math.Sqrt(_rows);
        return new(buffer, unit, total, rounded, unit * (norm + (0.51 * root)), 0.51 * unit * _rows * Levels);
    }

    /// <summary>Estimates the products of v with some columns of a view, and bounds their errors.</summary>
    public void Products(in Probe probe, bool isFine, Slab<int> columns, Scaling scaling, Slab<double> products, Slab<double> errors)
    {
        double* high = stackalloc double[4],
            low = stackalloc double[4];
        int* four = stackalloc int[4];
        (Slab<double> centres, Slab<double> factors, _) = scaling;
        // A level is 256 high + low, both less 128, plus 128; without the low byte, it is taken to be in the middle.
        double bias = (isFine ? 128 : 127.5) * probe.RoundedSum,
            fineError = 0.51 * Math.Sqrt(_rows),
            lowShare = isFine ? 0 : 1;
        (double unit, double sum, double norm, double error) = (probe.Unit, probe.Sum, probe.Norm, probe.Error);
        int last = columns.Length - 1,
            lead = 4 * Math.Max(1, PrefetchBytes / (4 * _stride));
        for (int start = 0; start <= last; start += 4)
        {
            for (int k = 0; k < 4; k++)
            {
                four[k] = columns[Math.Min(start + k, last)];
                Fetch(columns[Math.Min(start + lead + k, last)], isFine);
            }

            Sum(_high, four, probe.Values.Pointer, high);
            if (isFine)
                Sum(_low, four, probe.Values.Pointer, low);
            for (int k = 0; k < 4 && start + k <= last; k++)
            {
                int j = four[k];
                ref Scale scale = ref _scales[j];
                double factor = factors[j],
                    step = scale.Step * factor;
                products[start + k] = (((256 * high[k]) + low[k] + bias) * unit * step) + ((scale.Centre - centres[j]) * sum * factor);
                errors[start + k] = step * ((norm * (fineError + (lowShare * scale.LowNorm))) + (error * scale.Fullness));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Step(byte* at, Vector<short> first, Vector<short> second, Vector<int> sum)
    {
        Vector<short> words = Vector.Load((short*)at);
        return sum + Lanes.MultiplyPairs(words & new Vector<short>(0xFF), first) + Lanes.MultiplyPairs(words >> 8, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Round(double* values, Vector<double> centre, Vector<double> inverse) =>
        Vector.ConvertToInt32Native(
            Vector.Round(
                Vector.Narrow((Vector.Load(values) - centre) * inverse, (Vector.Load(values + Vector<double>.Count) - centre) * inverse)
            )
        );

    private static (double Least, double Most) Range(Slab<double> column)
    {
        int width = Vector<double>.Count;
        if (column.Length < width)
            return (TensorPrimitives.Min<double>(column), TensorPrimitives.Max<double>(column));
        Vector<double> least = Vector.Load(column.Pointer + column.Length - width),
            most = least;
        for (int i = 0; i < column.Length - width; i += width)
        {
            Vector<double> values = Vector.Load(column.Pointer + i);
            (least, most) = (Vector.MinNative(least, values), Vector.MaxNative(most, values));
        }

        double* lanes = stackalloc double[2 * width];
        least.Store(lanes);
        most.Store(lanes + width);
        (double low, double high) = (lanes[0], lanes[width]);
        for (int k = 1; k < width; k++)
            (low, high) = (double.MinNative(low, lanes[k]), double.MaxNative(high, lanes[width + k]));
        return (low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fetch(int column, bool isFine)
    {
        long start = (long)column * _stride;
        for (long at = start, end = start + Math.Min(_stride, RunRows); at < end; at += 64)
        {
            Kernels.Prefetch(_high + at);
            if (isFine)
                Kernels.Prefetch(_low + at);
        }
    }

    /// <summary>The sums of a probe times the bytes of four columns, each byte as a number from -128 to 127.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sum(byte* plane, int* columns, short* probe, double* sums)
    {
        nint stride = _stride;
        byte* x0 = plane + (columns[0] * stride),
            x1 = plane + (columns[1] * stride),
            x2 = plane + (columns[2] * stride),
            x3 = plane + (columns[3] * stride);
        sums[0] = sums[1] = sums[2] = sums[3] = 0;
        for (nint top = 0; top < stride; top += RunRows)
        {
            // The first rows' bytes are read without a sign, so the sums start short by what that adds.
            Vector<int> s0 = default,
                s1 = default,
                s2 = default,
                s3 = default,
                excess = default;
            for (nint i = top, end = Math.Min(top + RunRows, stride); i < end; i += Width)
            {
                Vector<short> first = Vector.Load(probe + i),
                    second = Vector.Load(probe + i + (Width / 2));
                excess += Lanes.MultiplyPairs(new(128), first);
                (s0, s1) = (Step(x0 + i, first, second, s0), Step(x1 + i, first, second, s1));
                (s2, s3) = (Step(x2 + i, first, second, s2), Step(x3 + i, first, second, s3));
            }

            Lanes.AddSums(s0 - excess, s1 - excess, s2 - excess, s3 - excess, sums);
        }
    }

    private void Round(Slab<double> column, int j)
    {
        (double least, double most) = Range(column);
        double middle = least + ((most - least) / 2),
            step = Math.Max(most - middle, middle - least) / Levels;
        Vector<double> centre = new(middle),
            inverse = new(step > 1e-300 ? 1 / step : 0);
        double* tail = stackalloc double[Width];
        Vector<float> lowSquares = default,
            sizes = default;
        Vector<short> bytes = new(0xFF);
        int quarter = Width / 4;
        for (int i = 0; i < _rows; i += Width)
        {
            double* values = column.Pointer + i;
            if (i + Width > _rows)
            {
                new Span<double>(tail, Width).Fill(middle);
                column[i..].CopyTo(new(tail, Width));
                values = tail;
            }

            Vector<short> first = Vector.Narrow(Round(values, centre, inverse), Round(values + quarter, centre, inverse)),
                second = Vector.Narrow(Round(values + (2 * quarter), centre, inverse), Round(values + (3 * quarter), centre, inverse));
            long at = ((long)j * _stride) + i;
            (((first >>> 8) ^ new Vector<short>(0x80)) | (second & ~bytes)).Store((short*)(_high + at));
            ((first & bytes) | ((second ^ new Vector<short>(0x80)) << 8)).Store((short*)(_low + at));
            Vector<short> a = (first & bytes) - new Vector<short>(128),
                b = (second & bytes) - new Vector<short>(128);
            lowSquares += Vector.ConvertToSingle(Lanes.MultiplyPairs(a, a) + Lanes.MultiplyPairs(b, b));
            sizes += Vector.ConvertToSingle(
                Lanes.MultiplyPairs(Vector.Abs(first), Vector<short>.One) + Lanes.MultiplyPairs(Vector.Abs(second), Vector<short>.One)
            );
        }

        // Sums of floats fall short by at most a part in 2^24 for each term.
        double slack = 1.001 + (_stride / Width / 8e6),
            lowNorm = Math.Sqrt(Math.Max((slack * Vector.Sum(lowSquares)) - (128.0 * 128 * (_stride - _rows)), 0)) + (Math.Sqrt(_rows) / 2);
        _scales[j] = new(middle, step, (float)lowNorm, (float)(slack * (Vector.Sum(sizes) + (double)_rows) / (Levels * _rows)));
    }

    /// <summary>A vector rounded to 15 bits.</summary>
    /// <param name="Values">Its levels.</param>
    /// <param name="Unit">The size of one.</param>
    /// <param name="Sum">Of the vector.</param>
    /// <param name="RoundedSum">Of its levels.</param>
    /// <param name="Norm">At least that of the rounded vector.</param>
    /// <param name="Error">The most by which rounding changes its product with a column all at the top level.</param>
    public readonly record struct Probe(Slab<short> Values, double Unit, double Sum, double RoundedSum, double Norm, double Error);

    /// <summary>A column is its centre plus its step times its levels.</summary>
    /// <param name="Centre">The middle of its range.</param>
    /// <param name="Step">The size of a level.</param>
    /// <param name="LowNorm">At least the norm of what the low bytes add.</param>
    /// <param name="Fullness">At least the mean size of its levels, as a share of the top one.</param>
    private readonly record struct Scale(double Centre, double Step, float LowNorm, float Fullness);
}

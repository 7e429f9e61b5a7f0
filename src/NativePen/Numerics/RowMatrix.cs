using System.Numerics;
using System.Runtime.CompilerServices;
using static NativePen.Numerics.Kernels;

namespace NativePen.Numerics;

/// <summary>
/// A matrix stored row after row, for work that goes a row at a time. Rows are padded with zeros to a
/// whole pair of vectors, and so must be every vector given to its methods.
/// </summary>
internal readonly unsafe struct RowMatrix
{
    private const int StripRows = 64;

    private readonly double* _values;

    private RowMatrix(double* values, int rows, int columns)
    {
        (Rows, Columns, Stride) = (rows, columns, Padded(columns));
        _values = values;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    private static int Width => Vector<double>.Count;

    private static int Block => 2 * Width;

    public double* this[int row] => _values + ((long)row * Stride);

    public static int Padded(int length) => (length + Block - 1) & -Block;

    /// <summary>Uninitialised, padding and all.</summary>
    public static RowMatrix Take(Arena arena, int rows, int columns) =>
        new(arena.TakeLarge<double>((long)rows * Padded(columns)), rows, columns);

    public static RowMatrix Zeros(Job job, int rows, int columns)
    {
        RowMatrix zeros = Take(job.Arena, rows, columns);
        zeros.Clear(job);
        return zeros;
    }

    public static Slab<double> ZeroRow(Arena arena, int length) => arena.Filled(Padded(length), 0.0);

    public Span<double> Row(int row) => new(this[row], Stride);

    /// <summary>A view of up to <paramref name="count"/> rows.</summary>
    public RowMatrix Strip(int first, int count) => new(this[first], Math.Min(count, Rows - first), Columns);

    public void Clear(Job job)
    {
        const long Stretch = 1 << 20;
        for (long start = 0, total = (long)Rows * Stride; start < total; start += Stretch)
        {
            if (start > 0)
                job.Checkpoint();
            new Span<double>(_values + start, (int)Math.Min(Stretch, total - start)).Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, double* vector)
    {
        double* values = this[row];
        Vector<double> even = default,
            odd = default;
        for (int j = 0; j < Stride; j += Block)
        {
            even = Fma(At(values + j), At(vector + j), even);
            odd = Fma(At(values + j + Width), At(vector + j + Width), odd);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>total += factor * row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(int row, double factor, double* total)
    {
        double* values = this[row];
        Vector<double> a = new(factor);
        for (int j = 0; j < Stride; j += Block)
        {
            Fma(a, At(values + j), At(total + j)).Store(total + j);
            Fma(a, At(values + j + Width), At(total + j + Width)).Store(total + j + Width);
        }
    }

    /// <summary>
    /// total += scale * (the sum of factors[k * step] times row k, for k from first to before end), in the block that holds column
    /// <paramref name="from"/> and those after it.
    /// </summary>
    public void AddRows(int first, int end, double* factors, long step, double scale, double* total, int from = 0)
    {
        for (int top = first; top < end; top += StripRows)
        {
            int bottom = Math.Min(top + StripRows, end);
            for (int j = from & -Block; j < Stride; j += Block)
            {
                Vector<double> s0 = default,
                    s1 = default,
                    t0 = default,
                    t1 = default;
                double* row = this[top] + j,
                    factor = factors + (top * step);
                int k = top;
                for (; k + 1 < bottom; k += 2, row += 2 * Stride, factor += 2 * step)
                {
                    Vector<double> a = new(factor[0]),
                        b = new(factor[step]);
                    s0 = Fma(a, At(row), s0);
                    s1 = Fma(a, At(row + Width), s1);
                    t0 = Fma(b, At(row + Stride), t0);
                    t1 = Fma(b, At(row + Stride + Width), t1);
                }

                if (k < bottom)
                {
                    s0 = Fma(new(*factor), At(row), s0);
                    s1 = Fma(new(*factor), At(row + Width), s1);
                }

                Fma(new(scale), s0 + t0, At(total + j)).Store(total + j);
                Fma(new(scale), s1 + t1, At(total + j + Width)).Store(total + j + Width);
            }
        }
    }

    /// <summary>
    /// Adds weights[k] times the outer product of each row k with itself to the upper triangle of <paramref name="gram"/>, which has
    /// <see cref="Stride"/> rows. Entries below its diagonal are left meaningless.
    /// </summary>
    public void AddOuterProducts(double* weights, RowMatrix gram)
    {
        for (int i = 0; i < Columns; i += 4)
        {
            for (int j = i & -Block; j < Stride; j += Block)
                Tile(_values + i, _values + j, weights, Rows, gram[i] + j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(double* values) => Vector.Load(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair(Vector<double> first, Vector<double> second, double* total)
    {
        (At(total) + first).Store(total);
        (At(total + Width) + second).Store(total + Width);
    }

    /// <summary>Four rows of the Gram matrix by one block.</summary>
    private void Tile(double* left, double* right, double* weights, int count, double* target)
    {
        long stride = Stride;
        Vector<double> s00 = default,
            s01 = default,
            s10 = default,
            s11 = default,
            s20 = default,
            s21 = default,
            s30 = default,
            s31 = default;
        for (int k = 0; k < count; k++, left += stride, right += stride)
        {
            Vector<double> b0 = At(right) * weights[k],
                b1 = At(right + Width) * weights[k],
                a = new(left[0]);
            s00 = Fma(a, b0, s00);
            s01 = Fma(a, b1, s01);
            a = new(left[1]);
            s10 = Fma(a, b0, s10);
            s11 = Fma(a, b1, s11);
            a = new(left[2]);
            s20 = Fma(a, b0, s20);
            s21 = Fma(a, b1, s21);
            a = new(left[3]);
            s30 = Fma(a, b0, s30);
            s31 = Fma(a, b1, s31);
        }

        AddPair(s00, s01, target);
        AddPair(s10, s11, target + stride);
        AddPair(s20, s21, target + (2 * stride));
        AddPair(s30, s31, target + (3 * stride));
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace NativePen.Numerics;

/// <summary>A <see cref="Term"/> whose values are doubles or floats.</summary>
internal readonly unsafe struct Strand<T>(T* values, double centre, double factor)
    where T : unmanaged
{
    public T* Values => values;

    public double Centre => centre;

    public double Factor => factor;
}

/// <summary>Weighted inner products of many columns at the speed of a matrix product.</summary>
internal static unsafe class GramKernel
{
    /// <summary>Fills the rows and columns of <paramref name="gram"/> from <paramref name="first"/> on; the rest is kept.</summary>
    public static void Extend(Job job, Slab<Term> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        using var arena = new Arena();
        Slab<Strand<double>> strands = arena.Take<Strand<double>>(columns.Length);
        for (int k = 0; k < columns.Length; k++)
            strands[k] = new(columns[k].Values, columns[k].Centre, columns[k].Factor);
        var part = new GramPart(gram, new(0, columns.Length), new(first, columns.Length - first));
        Fill(job, strands, strands[first..], weights, part, areCentresSmall: false);
    }

    /// <param name="job">Lends its threads.</param>
    /// <param name="left">One for each row of the part.</param>
    /// <param name="right">One for each of its columns.</param>
    /// <param name="weights">One for each row of the data.</param>
    /// <param name="part">Is filled, and mirrored.</param>
    /// <param name="areCentresSmall">Whether the left columns can be centred after the sums with no loss, and so be read in place.</param>
    public static void Fill<T>(
        Job job,
        Slab<Strand<T>> left,
        Slab<Strand<T>> right,
        Slab<double> weights,
        GramPart part,
        bool areCentresSmall
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var arena = new Arena();
        (Slab<T> narrowed, double scale) = Narrow<T>(arena, weights);
        int most = Panel<T>.MostWidth,
            panels = (right.Length + most - 1) / most;
        // The last panel is the dearest, so it starts first.
        job.For(
            panels,
            (double)weights.Length * left.Length * right.Length / 16,
            task =>
            {
                int start = (panels - 1 - task) * most,
                    width = Math.Min(most, right.Length - start);
                GramPart own = part with { Right = part.Right.Slice(start, width) };
                using var scratch = new Arena();
                new Panel<T>(scratch, left[..own.Height(width - 1)], right.Slice(start, width), narrowed, scale, own, areCentresSmall).Fill(
                    job
                );
            }
        );
    }

    private static (Slab<T> Weights, double Scale) Narrow<T>(Arena arena, Slab<double> weights)
        where T : unmanaged
    {
        if (typeof(T) == typeof(double))
            return (new((T*)weights.Pointer, weights.Length), 1);
        double scale = Math.Max(Norms.Largest(weights), 1e-300);
        Slab<double> shares = arena.Take<double>(weights.Length);
        Slab<float> narrowed = arena.Take<float>(weights.Length);
        // Adding 1e-30 keeps products clear of subnormal numbers, which are slow.
        TensorPrimitives.MultiplyAdd<double>(weights, 1 / scale, arena.Filled(weights.Length, 1e-30), shares);
        TensorPrimitives.ConvertTruncating<double, float>(shares, narrowed);
        return (new((T*)narrowed.Pointer, weights.Length), scale);
    }

    /// <summary>A strip of rows of four left columns stays in the first cache, and the same strip of the right ones in the second.</summary>
    private readonly struct Panel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        public const int MostWidth = 32 * TileWidth;
        private const int TileHeight = 4;
        private const int TileWidth = 3;

        private readonly Slab<Strand<T>> _left,
            _right;
        private readonly Slab<T> _weights;
        private readonly Slab<double> _totals;
        private readonly GramPart _part;
        private readonly double _scale;
        private readonly bool _isInPlace;
        private readonly int _stripRows,
            _stride;
        private readonly T* _wide;
        private readonly T* _tall;

        public Panel(Arena arena, Slab<Strand<T>> left, Slab<Strand<T>> right, Slab<T> weights, double scale, GramPart part, bool isInPlace)
        {
            (_left, _right, _weights, _scale, _part) = (left, right, weights, scale, part);
            _isInPlace = isInPlace && weights.Length >= Width;
            // With few columns, the time goes in reading the left ones, which is quicker in long runs.
            _stripRows = (right.Length <= 24 ? 8192 : 4096) / sizeof(T);
            _stride = ((Math.Min(_stripRows, weights.Length) / Width) + 1 + (64 / Vector<byte>.Count)) * Width;
            _wide = arena.TakeLarge<T>((right.Length + TileWidth + TileHeight) * _stride);
            _tall = _wide + ((right.Length + TileWidth) * _stride);
            _totals = arena.Take<double>(right.Length + TileWidth);
        }

        private static int Width => Vector<T>.Count;

        public void Fill(Job job)
        {
            for (int top = 0; top < _weights.Length; top += _stripRows)
            {
                job.Checkpoint();
                int rows = Math.Min(_stripRows, _weights.Length - top);
                for (int k = 0; k < _right.Length + TileWidth - 1; k++)
                {
                    if (k < _right.Length)
                        _totals[k] = Pack(
                            _right[k],
                            top,
                            _weights.Pointer + top,
                            rows,
                            _wide + (k * _stride),
                            _right[Math.Min(k + 1, _right.Length - 1)].Values
                        );
                    else
                        new Span<T>(_wide + (k * _stride), _stride).Clear();
                }

                for (int row = 0, start = 0; row < _left.Length; row += TileHeight)
                {
                    while (_part.Right[start] < _part.Left[row])
                        start++;
                    AddRows(row, start, top, rows);
                }
            }

            _part.Mirror();
        }

        /// <summary>Floats are near 1 in size already, and their factors could take them out of range.</summary>
        private static double Packed(double factor) => typeof(T) == typeof(double) ? factor : 1;

        private void AddRows(int row, int start, int top, int rows)
        {
            int height = Math.Min(TileHeight, _left.Length - row);
            T** strips = stackalloc T*[TileHeight];
            double* sums = stackalloc double[TileHeight * TileWidth],
                factors = stackalloc double[TileHeight],
                centres = stackalloc double[TileHeight];
            for (int k = 0; k < TileHeight; k++)
            {
                Strand<T> strand = _left[row + Math.Min(k, height - 1)];
                strips[k] = _isInPlace ? strand.Values + top : _tall + (k * _stride);
                (centres[k], factors[k]) = _isInPlace
                    ? (strand.Centre, strand.Factor)
                    : (0, typeof(T) == typeof(double) ? 1 : strand.Factor);
                if (!_isInPlace)
                    Pack(strand, top, null, rows, strips[k], strand.Values);
            }

            for (int column = start, next = row + TileHeight; column < _right.Length; column += TileWidth, next += 2)
            {
                // Meanwhile the next four strips are fetched, being too short for the processor to foresee.
                int end = Math.Min(row + (2 * TileHeight), _left.Length);
                T* soon = next < end ? _left[next].Values + top : _wide,
                    later = next + 1 < end ? _left[next + 1].Values + top : _wide;
                Tile(strips, _wide + (column * _stride), _stride, rows, _isInPlace ? rows - Width : rows, sums, soon, later);
                for (int j = 0; j < Math.Min(TileWidth, _right.Length - column); j++)
                {
                    int slot = _part.Right[column + j];
                    double* target = _part.Gram.Column(slot).Pointer;
                    double total = _totals[column + j],
                        factor = typeof(T) == typeof(double) ? 1 : _scale * _right[column + j].Factor;
                    for (int i = 0; i < height && _part.Left[row + i] is int place && place <= slot; i++)
                        target[place] =
                            (top == 0 ? 0 : target[place]) + (factor * factors[i] * (sums[(j * TileHeight) + i] - (centres[i] * total)));
                }
            }
        }

        /// <summary>
        /// Writes a strip, times the weights if there are any, and returns its sum. A last part of a vector is padded with zeros: before
        /// it, if the left columns are read in place, for their last vector then overlaps the one before.
        /// </summary>
        private double Pack(Strand<T> strand, int top, T* weights, int rows, T* packed, T* next)
        {
            T centre = T.CreateTruncating(strand.Centre),
                factor = T.CreateTruncating(Packed(strand.Factor));
            T* values = strand.Values + top;
            Vector<T> sums = default;
            nint i = 0;
            for (; i <= rows - Width; i += Width)
            {
                Kernels.Prefetch(next + top + i);
                Vector<T> value = (Vector.Load(values + i) - new Vector<T>(centre)) * factor;
                value = weights == null ? value : value * Vector.Load(weights + i);
                value.Store(packed + i);
                sums += value;
            }

            T sum = Vector.Sum(sums);
            if (i < rows)
                Vector<T>.Zero.Store(packed + i);
            for (nint gap = _isInPlace ? i + Width - rows : 0; i < rows; i++)
                sum += packed[i + gap] = (values[i] - centre) * factor * (weights == null ? T.One : weights[i]);
            return double.CreateTruncating(sum);
        }

        /// <summary>Twelve sums and four operands fill the sixteen vector registers of AVX2.</summary>
        private static void Tile(T** strips, T* wide, nint stride, nint rows, nint last, double* sums, T* soon, T* later)
        {
            Vector<T> s00 = default,
                s10 = default,
                s20 = default,
                s30 = default;
            Vector<T> s01 = default,
                s11 = default,
                s21 = default,
                s31 = default;
            Vector<T> s02 = default,
                s12 = default,
                s22 = default,
                s32 = default;
            T* a0 = strips[0],
                a1 = strips[1],
                a2 = strips[2],
                a3 = strips[3],
                wide1 = wide + stride,
                wide2 = wide1 + stride;
            for (nint i = 0, at = Math.Min(0, last); i < rows; i += Width, at = i < last ? i : last)
            {
                Kernels.Prefetch(soon + i);
                Kernels.Prefetch(later + i);
                Vector<T> b0 = Vector.Load(wide + i),
                    b1 = Vector.Load(wide1 + i),
                    b2 = Vector.Load(wide2 + i);
                Vector<T> a = Vector.Load(a0 + at);
                s00 = Fma(a, b0, s00);
                s01 = Fma(a, b1, s01);
                s02 = Fma(a, b2, s02);
                a = Vector.Load(a1 + at);
                s10 = Fma(a, b0, s10);
                s11 = Fma(a, b1, s11);
                s12 = Fma(a, b2, s12);
                a = Vector.Load(a2 + at);
                s20 = Fma(a, b0, s20);
                s21 = Fma(a, b1, s21);
                s22 = Fma(a, b2, s22);
                a = Vector.Load(a3 + at);
                s30 = Fma(a, b0, s30);
                s31 = Fma(a, b1, s31);
                s32 = Fma(a, b2, s32);
            }

            Lanes.Sum(s00, s10, s20, s30, sums);
            Lanes.Sum(s01, s11, s21, s31, sums + 4);
            Lanes.Sum(s02, s12, s22, s32, sums + 8);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<T> Fma(Vector<T> a, Vector<T> b, Vector<T> sum) =>
            typeof(T) == typeof(double)
                ? Vector.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), sum.As<T, double>()).As<double, T>()
                : Vector.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), sum.As<T, float>()).As<float, T>();
    }
}

using System.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Numerics;

/// <summary>Weighted inner products of many columns at the speed of a matrix product.</summary>
internal static unsafe class GramKernel
{
    // A strip of rows of four columns stays in the first cache, and the same strip of a panel in the second.
    private const int StripRows = 512;
    private const int StripStride = StripRows + 8;
    private const int TileHeight = 4;
    private const int TileWidth = 3;
    private const int PanelWidth = 24 * TileWidth;

    /// <summary>Fills the rows and columns of <paramref name="gram"/> from <paramref name="first"/> on; the rest is kept.</summary>
    public static void Extend(Job job, Slab<Term> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        int added = columns.Length - first;
        int panels = (added + PanelWidth - 1) / PanelWidth;
        // The last panel is the dearest, so it starts first.
        job.For(
            panels,
            (double)weights.Length * columns.Length * added / 16,
            task =>
            {
                int start = first + ((panels - 1 - task) * PanelWidth);
                FillPanel(job, columns[..Math.Min(start + PanelWidth, columns.Length)], start, weights, gram);
            }
        );

        for (int start = first; start < columns.Length; start += 8)
        {
            int end = Math.Min(start + 8, columns.Length);
            for (int row = 0; row < end; row++)
            {
                Slab<double> mirror = gram.Column(row);
                for (int column = Math.Max(start, row + 1); column < end; column++)
                    mirror[column] = gram[row, column];
            }
        }
    }

    /// <summary>The upper triangle's part in the columns from <paramref name="first"/> on.</summary>
    private static void FillPanel(Job job, Slab<Term> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        int count = columns.Length,
            width = count - first;
        using var arena = new Arena();
        double* panel = arena.TakeLarge<double>((width + TileWidth + TileHeight) * StripStride);
        double* tall = panel + ((width + TileWidth) * StripStride);
        double* sums = stackalloc double[TileHeight * TileWidth];
        for (int column = first; column < count; column++)
            gram.Column(column)[..(column + 1)].Span.Clear();

        for (int top = 0; top < weights.Length; top += StripRows)
        {
            job.Checkpoint();
            int rows = Math.Min(StripRows, weights.Length - top);
            for (int k = 0; k < width + TileWidth - 1; k++)
                Pack(columns[Math.Min(first + k, count - 1)].From(top), weights.Pointer + top, rows, panel + (k * StripStride));

            for (int row = 0; row < count; row += TileHeight)
            {
                for (int k = 0; k < TileHeight; k++)
                    Pack(columns[Math.Min(row + k, count - 1)].From(top), null, rows, tall + (k * StripStride));
                for (int column = Math.Max(first, row), next = row + TileHeight; column < count; column += TileWidth, next += 2)
                {
                    double* Soon(int k) => k < Math.Min(row + (2 * TileHeight), count) ? columns[k].Values + top : tall;
                    Tile(tall, panel + ((column - first) * StripStride), rows, sums, Soon(next), Soon(next + 1));
                    for (int j = 0; j < Math.Min(TileWidth, count - column); j++)
                    {
                        double* target = gram.Column(column + j).Pointer + row;
                        for (int i = 0; i < Math.Min(TileHeight, column + j + 1 - row); i++)
                            target[i] += sums[(j * TileHeight) + i];
                    }
                }
            }
        }
    }

    /// <summary>Writes a term, times the weights if there are any, and pads it with zeros to a whole vector.</summary>
    private static void Pack(Term term, double* weights, int rows, double* packed)
    {
        Vector<double> centre = new(term.Centre),
            factor = new(term.Factor);
        double* values = term.Values;
        nint i = 0;
        for (; i <= rows - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> value = (Vector.Load(values + i) - centre) * factor;
            (weights == null ? value : value * Vector.Load(weights + i)).Store(packed + i);
        }

        if (i < rows)
            Vector<double>.Zero.Store(packed + i);
        for (; i < rows; i++)
            packed[i] = weights == null ? term[i] : term[i] * weights[i];
    }

    /// <summary>
    /// Twelve sums and four operands fill the sixteen vector registers of AVX2. Meanwhile two strips that will be packed next are fetched,
    /// being too short for the processor to foresee.
    /// </summary>
    private static void Tile(double* tall, double* wide, int rows, double* sums, double* soon, double* later)
    {
        Vector<double> s00 = default,
            s10 = default,
            s20 = default,
            s30 = default;
        Vector<double> s01 = default,
            s11 = default,
            s21 = default,
            s31 = default;
        Vector<double> s02 = default,
            s12 = default,
            s22 = default,
            s32 = default;
        for (double* end = tall + rows; tall < end; tall += Vector<double>.Count, wide += Vector<double>.Count)
        {
            Prefetch(soon += Vector<double>.Count);
            Prefetch(later += Vector<double>.Count);
            Vector<double> b0 = Vector.Load(wide),
                b1 = Vector.Load(wide + StripStride),
                b2 = Vector.Load(wide + (2 * StripStride));
            Vector<double> a = Vector.Load(tall);
            s00 = Fma(a, b0, s00);
            s01 = Fma(a, b1, s01);
            s02 = Fma(a, b2, s02);
            a = Vector.Load(tall + StripStride);
            s10 = Fma(a, b0, s10);
            s11 = Fma(a, b1, s11);
            s12 = Fma(a, b2, s12);
            a = Vector.Load(tall + (2 * StripStride));
            s20 = Fma(a, b0, s20);
            s21 = Fma(a, b1, s21);
            s22 = Fma(a, b2, s22);
            a = Vector.Load(tall + (3 * StripStride));
            s30 = Fma(a, b0, s30);
            s31 = Fma(a, b1, s31);
            s32 = Fma(a, b2, s32);
        }

        sums[0] = Vector.Sum(s00);
        sums[1] = Vector.Sum(s10);
        sums[2] = Vector.Sum(s20);
        sums[3] = Vector.Sum(s30);
        sums[4] = Vector.Sum(s01);
        sums[5] = Vector.Sum(s11);
        sums[6] = Vector.Sum(s21);
        sums[7] = Vector.Sum(s31);
        sums[8] = Vector.Sum(s02);
        sums[9] = Vector.Sum(s12);
        sums[10] = Vector.Sum(s22);
        sums[11] = Vector.Sum(s32);
    }
}

using System.Runtime.InteropServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Some sparse columns listed by row, so that their products with another visit only the rows that they share with it.</summary>
internal sealed unsafe class SparseRows
{
    private const int Lookahead = 8;
    private const int ColumnsPerCheckpoint = 256;

    private readonly Slab<long> _starts;
    private readonly Entry* _entries;

    public SparseRows(Job job, Arena arena, int rows, int columns, Func<int, SparseColumn> entriesOf)
    {
        long* starts = (_starts = arena.Filled(rows + 1, 0L)).Pointer;
        for (int place = 0; place < columns; place++)
        {
            SparseColumn entries = entriesOf(place);
            for (int k = 0; k < entries.Count; k++)
                starts[entries.Rows[k]]++;
        }

        for (int i = 1; i <= rows; i++)
            starts[i] += starts[i - 1];
        Entry* listed = _entries = arena.TakeLarge<Entry>(starts[rows]);
        for (int place = columns - 1; place >= 0; place--)
        {
            if (place % ColumnsPerCheckpoint == 0)
                job.Checkpoint();
            SparseColumn entries = entriesOf(place);
            for (int k = 0; k < entries.Count; k++)
            {
                Kernels.Prefetch(listed + starts[entries.Rows[Math.Min(k + (2 * Lookahead), entries.Count - 1)]] - 1);
                listed[--starts[entries.Rows[k]]] = new(entries.Values[k], place);
            }
        }
    }

    /// <summary>The weighted products of a column with as many of the first columns as there is room for.</summary>
    public void Multiply(SparseColumn other, Slab<double> weights, Slab<double> products)
    {
        products.Span.Clear();
        long* starts = _starts.Pointer;
        for (int k = 0, last = other.Count - 1; k <= last; k++)
        {
            int later = other.Rows[Math.Min(k + (2 * Lookahead), last)];
            Kernels.Prefetch(starts + later);
            Kernels.Prefetch(weights.Pointer + later);
            byte* soon = (byte*)(_entries + starts[other.Rows[Math.Min(k + Lookahead, last)]]);
            Kernels.Prefetch(soon);
            Kernels.Prefetch(soon + 64);
            Kernels.Prefetch(soon + 128);
            int row = other.Rows[k];
            double weighted = other.Values[k] * weights[row];
            for (Entry* at = _entries + starts[row], end = _entries + starts[row + 1]; at < end && at->Place < products.Length; at++)
                products.Pointer[at->Place] += weighted * at->Value;
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Entry(double Value, int Place);
}

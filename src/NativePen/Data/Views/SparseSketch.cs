using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// A sparse matrix rounded to floats, for the products of a vector with all its columns at once. Columns are sorted by length and laid
/// side by side in eights, so that short ones run with no wrong guess at where they end.
/// </summary>
internal sealed unsafe class SparseSketch
{
    private const int Side = 8;
    private const int SlicesPerTask = 1024;

    // Adding this and taking it away rounds a number of at most 1 to a multiple of 1e-12, so that no product is subnormal, and slow.
    private const double Coarsener = 4096;
    private const double FloatRounding = 6e-8;

    private readonly Slab<Column> _columns;
    private readonly Slab<long> _starts;
    private readonly int* _rows;
    private readonly float* _values;

    public SparseSketch(Job job, Arena arena, SparseMatrix x)
    {
        using var scratch = new Arena();
        Slab<int> order = ByLength(scratch, x);
        (_columns, _starts) = (arena.Take<Column>(x.Columns), arena.Filled(((x.Columns + Side - 1) / Side) + 1, 0L));
        for (int slice = 0; slice < Slices; slice++)
            _starts[slice + 1] = _starts[slice] + ((long)Side * x.Column(order[slice * Side]).Count);
        _rows = arena.TakeLarge<int>(_starts[Slices]);
        _values = arena.TakeLarge<float>(_starts[Slices]);
        InTasks(
            job,
            (first, end) =>
            {
                for (int rank = first * Side; rank < end * Side; rank++)
                {
                    x.Prefetch(order[Math.Min(rank + Side, order.Length - 1)]);
                    Column column = Lay(rank < order.Length ? x.Column(order[rank]) : default, rank);
                    if (rank < order.Length)
                        _columns[order[rank]] = column;
                }
            }
        );
    }

    /// <summary>The room that <see cref="Multiply"/> needs for its sums.</summary>
    public int SumCount => Slices * Side;

    private int Slices => _starts.Length - 1;

    /// <summary>Leaves sums for <see cref="Read"/>, and returns their unit.</summary>
    public double Multiply(Job job, Slab<double> v, Slab<float> probe, Slab<float> sums)
    {
        double size = Math.Max(Norms.Largest(v), 1e-300),
            inverse = 1 / size;
        int width = Vector<double>.Count,
            i = 0;
        for (Vector<double> coarsener = new(Coarsener); i <= v.Length - width; i += width)
            Lanes.Narrow((Kernels.Load(v, i) * inverse) + coarsener - coarsener, probe.Pointer + i);
        for (; i < v.Length; i++)
            probe[i] = (float)((v[i] * inverse) + Coarsener - Coarsener);
        InTasks(job, (first, end) => Sum(first, end, probe.Pointer, sums[..SumCount].Pointer));
        return size;
    }

    /// <summary>A column's product, and a sure bound on its error, in the unit of the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Product, double Error) Read(int column, Slab<float> sums)
    {
        ref Column own = ref _columns[column];
        return (own.Size * sums.Pointer[(uint)own.Rank], own.Size * own.Error);
    }

    /// <summary>Longest first.</summary>
    private static Slab<int> ByLength(Arena arena, SparseMatrix x)
    {
        Slab<int> ends = arena.Filled(x.Rows + 1, 0),
            order = arena.Take<int>(x.Columns);
        for (int j = 0; j < x.Columns; j++)
            ends[x.Column(j).Count]++;
        for (int length = x.Rows - 1; length >= 0; length--)
            ends[length] += ends[length + 1];
        for (int j = x.Columns - 1; j >= 0; j--)
            order[--ends[x.Column(j).Count]] = j;
        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Gather(float* probe, int* rows) =>
        Vector128.Create(probe[(uint)rows[0]], probe[(uint)rows[1]], probe[(uint)rows[2]], probe[(uint)rows[3]]);

    private Column Lay(SparseColumn entries, int rank)
    {
        double size = 1e-300,
            total = 0;
        foreach (double value in entries.Stored)
            (size, total) = (double.MaxNative(size, Math.Abs(value)), total + Math.Abs(value));
        double inverse = 1 / size;
        long at = _starts[rank / Side] + (rank % Side);
        for (int k = 0; k < entries.Count; k++, at += Side)
            (_rows[at], _values[at]) = (entries.Rows[k], (float)((entries.Values[k] * inverse) + Coarsener - Coarsener));
        for (long end = _starts[(rank / Side) + 1]; at < end; at += Side)
            (_rows[at], _values[at]) = (0, 0);
        // Both factors are rounded, then their product, then each sum. Doubling covers the errors of errors, and the coarsening.
        return new(size, (float)(2 * FloatRounding * (entries.Count + 3) * total * inverse), rank);
    }

    private void Sum(int first, int end, float* probe, float* sums)
    {
        int* rows = _rows + _starts[first];
        float* values = _values + _starts[first];
        for (int slice = first; slice < end; slice++)
        {
            Vector128<float> low = default,
                high = default;
            for (int* last = _rows + _starts[slice + 1]; rows < last; rows += Side, values += Side)
            {
                low = Vector128.MultiplyAddEstimate(Gather(probe, rows), Vector128.Load(values), low);
                high = Vector128.MultiplyAddEstimate(Gather(probe, rows + 4), Vector128.Load(values + 4), high);
            }

            low.Store(sums + (slice * Side));
            high.Store(sums + (slice * Side) + 4);
        }
    }

    private void InTasks(Job job, Action<int, int> slices) =>
        job.For(
            (Slices + SlicesPerTask - 1) / SlicesPerTask,
            _starts[Slices],
            task => slices(task * SlicesPerTask, Math.Min((task + 1) * SlicesPerTask, Slices))
        );

    /// <summary>Its values are held as shares of the largest size among them, and so is the bound on its error.</summary>
    private readonly record struct Column(double Size, float Error, int Rank);
}

using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>A matrix compressed by column.</summary>
/// <param name="arena">Holds the sketch and the list by row, if they are ever needed.</param>
/// <param name="rows">The length of each column.</param>
/// <param name="starts">Where each column's entries start, then their number.</param>
/// <param name="indices">The row of each entry. No column holds one twice.</param>
/// <param name="values">The entries.</param>
internal sealed unsafe class SparseMatrix(Arena arena, int rows, Slab<int> starts, Slab<int> indices, Slab<double> values) : ColumnStore
{
    // With more of the weight than this in its stored rows, the weight of a column's zeros cannot be had by subtraction.
    private const double NearlyFull = 0.99;

    private readonly Shared<SparseSketch> _sketch = new();
    private readonly Shared<SparseRows> _byRow = new();

    public override int Rows => rows;

    public override int Columns => starts.Length - 1;

    public override double Entries => starts[Columns];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseColumn Column(int column)
    {
        int end = starts[column + 1],
            start = starts.Pointer[(uint)column];
        return new(indices.Pointer + start, values.Pointer + start, end - start);
    }

    /// <summary>Asks for the start of a column, which may be the one after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int column) => new SparseColumn(indices.Pointer + starts[column], values.Pointer + starts[column], 0).Prefetch();

    /// <summary>Made on first use, and shared by every view.</summary>
    public SparseSketch Sketch(Job job) => _sketch.Get(job, () => new(job, arena, this));

    /// <summary>Likewise.</summary>
    public SparseRows ByRow(Job job) => _byRow.Get(job, () => new(job, arena, rows, Columns, Column));

    public override bool IsConstant(int column) =>
        Column(column) is var entries && !entries.Stored.ContainsAnyExcept(entries.Count == rows ? entries.Stored[0] : 0);

    public override bool IsSurelyFinite(int column) => double.IsFinite(Kernels.Dot(Column(column).Stored, Column(column).Stored));

    public override (double Mean, double Deviation) MomentsOf(int column, Slab<double> weights, int anchor)
    {
        SparseColumn entries = Column(column);
        double mean = entries.Dot(weights[..rows].Pointer);
        (double square, double weight, _) = entries.Square(mean, weights.Pointer);
        if (weight < NearlyFull)
            return (mean, Math.Sqrt(square + (mean * mean * (1 - weight))));
        using var scratch = new Arena();
        Slab<double> dense = scratch.Take<double>(rows);
        entries.Expand(dense);
        return Moments.Of(dense, weights, anchor);
    }

    public override void AddCombination(ReadOnlySpan<int> columns, ReadOnlySpan<double> b, Span<double> v)
    {
        fixed (double* sums = v[..rows])
        {
            for (int k = 0; k < columns.Length; k++)
                Column(columns[k]).AddTo(b[k], sums);
        }
    }

    public override IStoredColumns View(Job job, Scaling scaling) => new SparseColumns(job, this, scaling);

    public override SparseMatrix Gather(Job job, int[] chosen, ReadOnlySpan<int> wanted)
    {
        int[] sources = new int[Columns];
        Array.Fill(sources, -1);
        foreach (int column in wanted)
            sources[column] = column;
        return Select(job, chosen, sources);
    }

    /// <summary>Some rows and columns, in any order and perhaps repeated. Null stands for all, and a column of -1 for zeros.</summary>
    public SparseMatrix Select(Job job, int[]? chosenRows, int[]? chosenColumns)
    {
        int width = chosenColumns?.Length ?? Columns;
        int Source(int j) => chosenColumns?[j] ?? j;
        if (chosenRows is null && width == Columns && Enumerable.Range(0, width).All(j => Source(j) == j))
            return this;

        // The new places of each old row, as a linked list.
        using var scratch = new Arena();
        int height = chosenRows?.Length ?? rows;
        Slab<int> first = scratch.Filled(rows, -1),
            copies = scratch.Filled(rows, 0),
            next = scratch.Take<int>(height);
        for (int place = height - 1; place >= 0; place--)
        {
            int row = chosenRows?[place] ?? place;
            (next[place], first[row], copies[row]) = (first[row], place, copies[row] + 1);
        }

        SparseColumn From(int j) => Source(j) < 0 ? default : Column(Source(j));
        long total = 0;
        for (int j = 0; j < width; j++)
        {
            SparseColumn column = From(j);
            for (int k = 0; k < column.Count; k++)
                total += copies[column.Rows[k]];
        }

        if (total > int.MaxValue)
            throw job.Refuse("x", $"would have {total} stored entries, and the limit is {int.MaxValue}.");
        Slab<int> newStarts = job.Arena.Filled(width + 1, 0),
            newIndices = job.Arena.Take<int>((int)total);
        Slab<double> newValues = job.Arena.Take<double>((int)total);
        for (int j = 0, at = 0; j < width; newStarts[++j] = at)
        {
            if (j % 1024 == 0)
                job.Checkpoint();
            SparseColumn column = From(j);
            for (int k = 0; k < column.Count; k++)
            {
                for (int place = first[column.Rows[k]]; place >= 0; place = next[place])
                    (newIndices[at], newValues[at++]) = (place, column.Values[k]);
            }
        }

        return new(job.Arena, height, newStarts, newIndices, newValues);
    }

    /// <summary>A copy in which each column's rows rise, and repeated entries are added up.</summary>
    public SparseMatrix Tidied(Job job)
    {
        Slab<int> newStarts = job.Arena.Filled(Columns + 1, 0),
            newIndices = job.Arena.Copy<int>(indices[..starts[Columns]]);
        Slab<double> newValues = job.Arena.Copy<double>(values[..starts[Columns]]);
        for (int j = 0, at = 0; j < Columns; newStarts[++j] = at)
        {
            job.Checkpoint();
            newIndices[starts[j]..starts[j + 1]].Span.Sort(newValues[starts[j]..starts[j + 1]].Span);
            for (int k = starts[j]; k < starts[j + 1]; k++)
            {
                if (at > newStarts[j] && newIndices[at - 1] == newIndices[k])
                    newValues[at - 1] += newValues[k];
                else
                    (newIndices[at], newValues[at++]) = (newIndices[k], newValues[k]);
            }
        }

        return new(job.Arena, rows, newStarts, newIndices, newValues);
    }

    public void MarkMissing(Span<bool> missing)
    {
        for (int k = 0; k < starts[Columns]; k++)
            missing[indices[k]] |= double.IsNaN(values[k]);
    }
}

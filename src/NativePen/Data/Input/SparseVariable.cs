using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Positions of 32 or 64 bits.</summary>
internal readonly struct SparseIndices
{
    private readonly ReadOnlyMemory<int> _narrow;
    private readonly ReadOnlyMemory<long> _wide;

    public SparseIndices(ReadOnlyMemory<int> narrow) => _narrow = narrow;

    public SparseIndices(ReadOnlyMemory<long> wide) => _wide = wide;

    public int Length => _narrow.Length + _wide.Length;

    /// <summary>In place if they have 32 bits. Any that do not fit become -1.</summary>
    public unsafe Slab<int> Open(Arena arena)
    {
        if (_wide.IsEmpty)
            return new(arena.Pin(_narrow), _narrow.Length);
        Slab<int> narrow = arena.Take<int>(Length);
        ReadOnlySpan<long> wide = _wide.Span;
        for (int k = 0; k < wide.Length; k++)
            narrow[k] = wide[k] is >= 0 and <= int.MaxValue ? (int)wide[k] : -1;
        return narrow;
    }
}

/// <summary>The caller's matrix, compressed by column and not yet checked.</summary>
internal sealed class SparseVariable(int rows, int width, SparseIndices starts, SparseIndices indices, ReadOnlyMemory<double> values)
    : Variable(null, rows)
{
    public int Width => width;

    public IReadOnlyList<string>? ColumnNames { get; init; }

    /// <summary>In place if each column's rows rise, else a tidy copy. Valid while the job lives.</summary>
    public unsafe SparseMatrix Open(Job job, string argument)
    {
        Slab<int> bounds = starts.Open(job.Arena),
            places = indices.Open(job.Arena);
        InputException Malformed(string cause) => job.Refuse(argument, $"is a malformed sparse matrix: {cause}.");
        if (bounds.Length != width + 1L || bounds[0] != 0)
            throw Malformed($"it needs {width + 1L} column starts, the first being 0");
        bool isTidy = true;
        for (int j = 0; j < width; j++)
        {
            if (j % 1024 == 0)
                job.Checkpoint();
            if (bounds[j + 1] < bounds[j] || bounds[j + 1] > Math.Min(places.Length, values.Length))
                throw Malformed($"column {job.Dialect.Position(j)} ends before it starts, or after the last entry");
            int last = -1;
            foreach (int row in places[bounds[j]..bounds[j + 1]])
            {
                if ((uint)row >= (uint)Rows)
                    throw Malformed($"column {job.Dialect.Position(j)} has a row index outside its {Dialect.Count(Rows, "row")}");
                isTidy &= row > last;
                last = row;
            }
        }

        var matrix = new SparseMatrix(job.Arena, Rows, bounds, places, new(job.Arena.Pin(values), values.Length));
        return isTidy ? matrix : matrix.Tidied(job);
    }
}

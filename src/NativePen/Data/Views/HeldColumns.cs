using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// Copies of the sparse columns that a solver keeps reading, laid in the order of that reading and filled out with stored zeros to whole
/// fours. Short columns cost twice as much where they lie, in waits for memory and in wrong guesses at where each loop ends.
/// </summary>
internal sealed unsafe class HeldColumns(Arena arena, SparseMatrix x)
{
    private const int Multiple = 4;

    // A longer column is read as quickly in place.
    private const int MostEntries = 256;

    private readonly int* _rows = arena.TakeLarge<int>(Room(x));
    private readonly double* _values = arena.TakeLarge<double>(Room(x));
    private readonly Slab<int> _places = arena.Filled(x.Columns + 1, -1);
    private readonly Slab<Held> _held = arena.Take<Held>(x.Columns);
    private int _count,
        _spareRow;

    /// <summary>Changes whenever columns that were read before may have moved.</summary>
    public int Layout { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFind(int column, out SparseColumn entries)
    {
        int place = _places[column];
        entries = place < 0 ? default : _held.Pointer[(uint)place].Entries;
        return place >= 0;
    }

    /// <summary>Keeps the copies for as far as the list is the last one, and makes the rest. Repeats and the intercept are passed over.</summary>
    public void Hold(Slab<int> columns)
    {
        int kept = 0;
        foreach (int column in columns)
        {
            int place = _places[column];
            if (place == kept)
                kept++;
            if (
                (place >= 0 && place < kept)
                || column == x.Columns
                || x.Column(column).Count > Math.Min(MostEntries, x.Rows / 2 - Multiple)
            )
                continue;
            Layout += _count > kept ? 1 : 0;
            while (_count > kept)
                _places[_held[--_count].Column] = -1;
            Append(column);
            kept++;
        }
    }

    private static long Room(SparseMatrix x) => (long)x.Entries + ((long)Multiple * x.Columns);

    private void Append(int column)
    {
        SparseColumn source = x.Column(column),
            last = _count == 0 ? new(_rows, _values, 0) : _held[_count - 1].Entries,
            copy = new(last.Rows + last.Count, last.Values + last.Count, (source.Count + Multiple - 1) / Multiple * Multiple);
        var stored = new ReadOnlySpan<int>(source.Rows, source.Count);
        stored.CopyTo(new(copy.Rows, copy.Count));
        source.Stored.CopyTo(new(copy.Values, copy.Count));
        for (int k = source.Count; k < copy.Count; k++)
        {
            // Each zero has a new row, or every column's update would wait for the last one's.
            do _spareRow = (_spareRow + 1) % x.Rows;
            while (stored.Contains(_spareRow));
            (copy.Rows[k], copy.Values[k]) = (_spareRow, 0);
        }

        (_held[_count], _places[column]) = (new(column, copy), _count++);
    }

    private readonly record struct Held(int Column, SparseColumn Entries);
}

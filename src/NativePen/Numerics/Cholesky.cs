namespace NativePen.Numerics;

/// <summary>
/// The Cholesky factor L of a symmetric matrix restricted to some of its indices, the members, with a shift added to its diagonal.
/// A member joins or leaves in quadratic time.
/// </summary>
internal sealed class Cholesky(Job job, Arena arena, int capacity)
{
    private const int Batch = 16;
    private const int Panel = 16;

    // A pivot below this share of its diagonal entry is raised to it, so a singular matrix still gives a usable preconditioner.
    private const double PivotFloor = 1e-11;

    private readonly SquareMatrix _lower = new(arena, capacity);
    private readonly Slab<int> _members = arena.Take<int>(capacity);
    private readonly Slab<double> _rows = arena.Take<double>(Math.Min(Batch, capacity) * capacity);

    public int Count { get; private set; }

    public Slab<int> Members => _members[..Count];

    public void Clear() => Count = 0;

    /// <summary>
    /// Adds members, and returns the least ratio of a new pivot to its diagonal entry: negative if the matrix is indefinite.
    /// </summary>
    /// <param name="matrix">The whole matrix.</param>
    /// <param name="joining">Its indices to add.</param>
    /// <param name="shifts">What to add to the diagonal, one for each of <paramref name="joining"/>.</param>
    public double Add(SquareMatrix matrix, ReadOnlySpan<int> joining, ReadOnlySpan<double> shifts)
    {
        double least = 1;
        for (int start = 0; start < joining.Length; start += Batch)
        {
            job.Checkpoint();
            int size = Math.Min(Batch, joining.Length - start);
            least = Math.Min(least, AddBatch(matrix, joining.Slice(start, size), shifts.Slice(start, size)));
        }

        return least;
    }

    /// <summary>Removes the members at some rising positions: the columns after each absorb its own by rotations.</summary>
    public void RemoveAt(ReadOnlySpan<int> positions)
    {
        for (int end = positions.Length; end > 0; end -= Batch)
        {
            job.Checkpoint();
            RemoveBatch(positions[Math.Max(end - Batch, 0)..end]);
        }
    }

    /// <summary>Overwrites a vector, in the members' order, with the inverse of L L' times it.</summary>
    public void Solve(Slab<double> vector)
    {
        for (int j = 0; j < Count; j += 4)
            Eliminate(j, vector[..Count]);
        for (int j = Count - 1; j >= 0; j--)
        {
            Slab<double> column = _lower.Column(j);
            vector[j] = (vector[j] - Kernels.Dot(column[(j + 1)..Count], vector[(j + 1)..])) / column[j];
        }
    }

    private double AddBatch(SquareMatrix matrix, ReadOnlySpan<int> joining, ReadOnlySpan<double> shifts)
    {
        int old = Count;
        joining.CopyTo(_members[old..]);
        for (int k = 0; k < joining.Length; k++)
        {
            Slab<double> source = matrix.Column(joining[k]),
                row = Row(k);
            for (int i = 0; i <= old + k; i++)
                row[i] = source[_members[i]];
        }

        for (int first = 0; first < old; first += Panel)
            EliminatePanel(first, joining.Length);

        double least = 1;
        for (int k = 0; k < joining.Length; k++)
        {
            Slab<double> row = Row(k);
            int last = old + k;
            for (int i = old; i < last; i++)
                row[i] = (row[i] - Kernels.Dot(Row(i - old)[..i], row)) / Row(i - old)[i];
            double scale = Math.Max(row[last] + Math.Abs(shifts[k]), double.Epsilon / PivotFloor);
            double pivot = row[last] + shifts[k] - Kernels.Dot(row[..last], row);
            least = Math.Min(least, pivot / scale);
            row[last] = Math.Sqrt(Math.Max(pivot, PivotFloor * scale));
        }

        Count += joining.Length;
        for (int j = 0; j < Count; j++)
        {
            Slab<double> column = _lower.Column(j);
            for (int i = Math.Max(old, j); i < Count; i++)
                column[i] = _rows[((i - old) * _lower.Capacity) + j];
        }

        return least;
    }

    private void RemoveBatch(ReadOnlySpan<int> positions)
    {
        int passed = 0;
        for (int j = 0; j < Count; j++)
        {
            Slab<double> column = _lower.Column(j)[..Count];
            if (passed < positions.Length && positions[passed] == j)
            {
                column[j..].CopyTo(Row(passed++)[j..]);
                continue;
            }

            for (int k = 0; k < passed; k++)
            {
                double spill = Row(k)[j],
                    length = Math.Sqrt((column[j] * column[j]) + (spill * spill));
                Kernels.Rotate(column[j] / length, spill / length, column[j..], Row(k)[j..]);
            }

            Close(column, passed == 0 ? positions[0] : j, positions, passed, _lower.Column(j - passed));
        }

        Close(Members, positions[0], positions, 0, _members);
        Count -= positions.Length;
    }

    /// <summary>Copies values from a position on, which has passed so many gaps, to where they belong once all the gaps are closed.</summary>
    private static void Close<T>(Slab<T> values, int start, ReadOnlySpan<int> gaps, int passed, Slab<T> closed)
        where T : unmanaged
    {
        for (; passed <= gaps.Length; passed++)
        {
            int end = passed < gaps.Length ? gaps[passed] : values.Length;
            values[start..end].CopyTo(closed[(start - passed)..]);
            start = end + 1;
        }
    }

    private Slab<double> Row(int k) => _rows.Slice(k * _lower.Capacity, _lower.Capacity);

    /// <summary>A panel's steps of forward substitution, in the first rows of the batch. Fours of them share the reading of it.</summary>
    private unsafe void EliminatePanel(int first, int rows)
    {
        int end = Math.Min(first + Panel, Count),
            shared = rows / PanelKernel.Targets * PanelKernel.Targets;
        for (int k = 0; k < rows; k++)
        {
            for (int j = first; j < end; j += 4)
                Eliminate(j, Row(k)[..(k < shared ? end : Count)]);
        }

        PanelKernel.Subtract(_lower, first..end, Count, _rows.Pointer, shared);
    }

    /// <summary>Four steps of forward substitution, from column <paramref name="first"/>.</summary>
    private void Eliminate(int first, Slab<double> vector)
    {
        int end = Math.Min(first + 4, vector.Length);
        for (int j = first; j < end; j++)
        {
            Slab<double> column = _lower.Column(j);
            double solved = vector[j] /= column[j];
            for (int i = j + 1; i < end; i++)
                vector[i] -= solved * column[i];
        }

        if (end == vector.Length)
            return;
        Kernels.Add(
            new Quad(
                _lower.Term(first, -vector[first], end),
                _lower.Term(first + 1, -vector[first + 1], end),
                _lower.Term(first + 2, -vector[first + 2], end),
                _lower.Term(first + 3, -vector[first + 3], end)
            ),
            vector[end..]
        );
    }
}

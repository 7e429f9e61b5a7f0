namespace NativePen.Numerics;

/// <summary>
/// The Cholesky factor of some rows and columns of a symmetric matrix. One that depends on those before it is left out, and the unknowns
/// that are left out solve to 0.
/// </summary>
internal sealed class SubsetCholesky(Job job)
{
    /// <summary>A pivot below this share of its diagonal entry is rounding error.</summary>
    public const double Rounding = 1e-13;

    private readonly ResizableSquare _upper = new(job.Arena);
    private readonly List<int> _members = [];
    private ResizableSquare? _matrix;
    private double[] _gathered = [];

    public int Count => _members.Count;

    /// <summary>Starts again, with the first <paramref name="leading"/> rows and columns, which are known to be independent.</summary>
    public void Start(ResizableSquare matrix, int leading = 0)
    {
        _matrix = matrix;
        _upper.Resize(matrix.Size);
        _members.Clear();
        if (_gathered.Length < matrix.Size)
            _gathered = new double[matrix.Values.Capacity];
        for (int index = 0; index < leading; index++)
            TryAdd(index, 1e-15);
    }

    public bool TryAdd(int index, double leastPivot = Rounding)
    {
        job.Checkpoint();
        Span<double> from = _matrix![index],
            column = _upper[Count][..Count];
        Forward(from, column);
        double pivot = from[index] - Kernels.Dot(column, column);
        if (!(pivot > leastPivot * from[index] && pivot > 1e-280))
            return false;
        _upper[Count][Count] = Math.Sqrt(pivot);
        _members.Add(index);
        return true;
    }

    public void Truncate(int count) => _members.RemoveRange(count, Count - count);

    /// <summary>In place, with entries numbered as in the matrix.</summary>
    public void Solve(Span<double> vector)
    {
        Span<double> values = _gathered.AsSpan(0, Count);
        Forward(vector, values);
        vector.Clear();
        for (int i = Count - 1; i >= 0; i--)
        {
            Span<double> column = _upper[i];
            double value = vector[_members[i]] = values[i] / column[i];
            Kernels.Add(-value, column[..i], values[..i]);
        }
    }

    /// <summary>With zeros for what is left out.</summary>
    public void Invert(ResizableSquare inverse)
    {
        inverse.Zero(_matrix!.Size);
        foreach (int index in _members)
        {
            job.Checkpoint();
            inverse[index][index] = 1;
            Solve(inverse[index]);
        }
    }

    private void Forward(ReadOnlySpan<double> vector, Span<double> solved)
    {
        for (int i = 0; i < solved.Length; i++)
        {
            Span<double> column = _upper[i];
            solved[i] = (vector[_members[i]] - Kernels.Dot(column[..i], solved[..i])) / column[i];
        }
    }
}

namespace NativePen.Numerics;

/// <summary>Room for a square matrix that grows in place. Only the part in use is ever touched.</summary>
internal readonly unsafe struct SquareMatrix
{
    private readonly double* _values;
    private readonly long _stride;

    public SquareMatrix(Arena arena, int capacity)
    {
        Capacity = capacity;
        // An odd number of cache lines, so that a row of the matrix does not fall in one set of the cache.
        _stride = (((capacity + 7) / 8) | 1) * 8;
        _values = arena.TakeLarge<double>(_stride * capacity);
    }

    public int Capacity { get; }

    public nint Stride => (nint)_stride;

    public ref double this[int row, int column] => ref Column(column)[row];

    public Slab<double> Column(int column) => (uint)column < (uint)Capacity ? new(_values + (column * _stride), Capacity) : default;

    /// <summary>Column times factor, from a row on.</summary>
    public Term Term(int column, double factor, int firstRow = 0) => new(_values + (column * _stride) + firstRow, 0, factor);
}

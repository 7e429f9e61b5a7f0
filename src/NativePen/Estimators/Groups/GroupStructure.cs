using NativePen.Numerics;

namespace NativePen;

/// <summary>What is rough in a group's coefficients b: the fit pays lambda2 times the squared norm of L b.</summary>
public sealed class GroupStructure
{
    private readonly Matrix? _matrix;

    private GroupStructure(string name, int order, Matrix? matrix = null) => (Name, Order, _matrix) = (name, order, matrix);

    /// <summary>No smoothing.</summary>
    public static GroupStructure None => new("none", 0);

    /// <summary>First differences, which draw a curve toward a constant.</summary>
    public static GroupStructure Smooth => new("smooth", 1);

    /// <summary>Second differences, which draw a curve toward a straight line.</summary>
    public static GroupStructure Spline => new("spline", 2);

    internal string Name { get; }

    /// <summary>Of the differences, or 0.</summary>
    internal int Order { get; }

    internal bool IsNone => Order == 0 && _matrix is null;

    /// <summary>A matrix L of the caller's, stored column after column, whose columns are the group's in the predictors' order.</summary>
    /// <exception cref="ArgumentException">The sizes do not agree.</exception>
    public static GroupStructure FromMatrix(ReadOnlySpan<double> values, int rows, int columns)
    {
        Predictors.RequireShape(values.Length, rows, columns);
        return new("matrix", 0, new Matrix(values.ToArray(), rows, columns));
    }

    internal int RowCount(int columns) => _matrix?.Rows ?? (Order == 0 ? 0 : Math.Max(columns - Order, 0));

    /// <summary>Why it cannot serve a group of so many columns, or null.</summary>
    internal string? Objection(int columns)
    {
        if (_matrix is null)
            return null;
        if (_matrix.Columns != columns)
            return $"has {Dialect.Count(_matrix.Columns, "column")}, but the group has {columns}.";
        foreach (double value in _matrix.Values.Span)
        {
            if (value != 0 && Math.Abs(value) is not (>= 1e-50 and <= 1e50))
                return $"holds {Dialect.Number(value)}, but each entry must be 0, or from 1e-50 to 1e50 in size.";
        }

        return null;
    }

    /// <summary>L, for columns at these positions, which differ.</summary>
    internal ColumnMatrix Roughness(Arena arena, double[] positions)
    {
        var rough = ColumnMatrix.Zeros(arena, RowCount(positions.Length), positions.Length);
        for (int j = 0; j < (_matrix?.Columns ?? 0); j++)
            _matrix!.Column(j).CopyTo(rough[j]);
        if (Order == 0 || rough.Rows == 0)
            return rough;

        double[] sorted = [.. positions];
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, order);
        double meanGap = (sorted[^1] - sorted[0]) / (sorted.Length - 1);
        double Gap(int i) => (sorted[i + 1] - sorted[i]) / meanGap;
        void AddSlope(int row, int i, double factor)
        {
            rough[order[i + 1]][row] += factor / Gap(i);
            rough[order[i]][row] -= factor / Gap(i);
        }

        for (int row = 0; row < rough.Rows; row++)
        {
            if (Order == 1)
            {
                AddSlope(row, row, Math.Sqrt(Gap(row)));
                continue;
            }

            double factor = 1 / Math.Sqrt((Gap(row) + Gap(row + 1)) / 2);
            AddSlope(row, row + 1, factor);
            AddSlope(row, row, -factor);
        }

        return rough;
    }
}

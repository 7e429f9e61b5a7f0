namespace NativePen;

/// <summary>A dense result, stored column after column.</summary>
public sealed class Matrix
{
    internal Matrix(ReadOnlyMemory<double> values, int rows, int columns) => (Values, Rows, Columns) = (values, rows, columns);

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>All entries, column after column.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>One entry.</summary>
    public double this[int row, int column] => Column(column)[row];

    /// <summary>One column.</summary>
    public ReadOnlySpan<double> Column(int column) => Values.Span.Slice(checked(column * Rows), Rows);
}

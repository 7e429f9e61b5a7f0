using NativePen.Numerics;

namespace NativePen.Data;

internal enum Element
{
    Float64,
    Int32,
    Int64,
    Logical,
}

/// <summary>One column of the caller's numbers, in the caller's layout. The least integer of its type is missing, as in R.</summary>
internal readonly unsafe struct StridedColumn(void* start, long stride, Element element)
{
    /// <summary>The numbers themselves if they are adjacent doubles, else null.</summary>
    public double* InPlace => element == Element.Float64 && stride == 1 ? (double*)start : null;

    public double this[int row] =>
        element switch
        {
            Element.Float64 => ((double*)start)[row * stride],
            Element.Int64 => ((long*)start)[row * stride] is long value and not long.MinValue ? value : double.NaN,
            _ => ((int*)start)[row * stride] is int value and not int.MinValue ? value : double.NaN,
        };
}

/// <summary>A vector or a matrix of numbers with any strides, in native or managed memory.</summary>
internal sealed unsafe class NumericVariable(string? name, int rows, int width) : Variable(name, rows)
{
    public int Width { get; } = width;

    public Element Element { get; init; }

    public nint Native { get; init; }

    public ReadOnlyMemory<double> Managed { get; init; }

    public long RowStride { get; init; } = 1;

    public long ColumnStride { get; init; }

    public IReadOnlyList<string>? ColumnNames { get; init; }

    public static NumericVariable Over(ReadOnlyMemory<double> values, string? name = null) =>
        new(name, values.Length, 1) { Managed = values };

    /// <summary>Valid while the arena lives.</summary>
    public void Open(Arena arena, Span<StridedColumn> columns)
    {
        byte* start = Native != 0 ? (byte*)Native : (byte*)arena.Pin(Managed);
        int size = Element is Element.Float64 or Element.Int64 ? 8 : 4;
        for (int j = 0; j < columns.Length; j++)
            columns[j] = new(start + (j * ColumnStride * size), RowStride, Element);
    }

    public StridedColumn[] Open(Arena arena)
    {
        var columns = new StridedColumn[Width];
        Open(arena, columns);
        return columns;
    }
}

/// <summary>A column whose type has no numeric meaning that both languages share: dates, complex numbers, lists.</summary>
internal sealed class UnusableVariable(string? name, int rows, string type) : Variable(name, rows)
{
    public string Cause => $"has type {type}, which cannot be used. Convert it to numbers or categories.";
}

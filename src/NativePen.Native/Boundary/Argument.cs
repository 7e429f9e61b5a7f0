using System.Runtime.InteropServices;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>One of the caller's values, checked to be well formed, with the name that errors about it should give.</summary>
internal sealed unsafe class Argument
{
    private readonly Value* _value;

    public Argument(Dialect dialect, string name, Value* value)
    {
        (Dialect, Name) = (dialect, name);
        _value = value;
        if (Kind is < Kind.Null or > Kind.Other)
            throw Refuse($"has the unknown kind {(int)Kind}.");
        if (Kind is Kind.Null or Kind.Other)
            return;
        if (value->Rank is < 0 or > 2)
            throw Refuse($"has {value->Rank} dimensions, and at most 2 can be used.");
        if (value->Rows is < 0 or > int.MaxValue || value->Columns is < 0 or > int.MaxValue)
            throw Refuse($"is {value->Rows} by {value->Columns}, and each size must be from 0 to {int.MaxValue}.");
        if (value->Data is null && Length > 0)
            throw Refuse("has no data.");
    }

    public Dialect Dialect { get; }

    public string Name { get; }

    public Kind Kind => _value->Kind;

    public int Rank => _value->Rank;

    public int Rows => (int)Math.Clamp(_value->Rows, 0, int.MaxValue);

    public int Columns => Rank == 2 ? (int)_value->Columns : 1;

    public long Length => (long)Rows * Columns;

    /// <summary>Its own name in the list that holds it.</summary>
    public string? Key => Text(_value->Name);

    public bool IsNumeric => Kind is Kind.Float64 or Kind.Int32 or Kind.Int64 or Kind.Logical;

    public string TypeName =>
        Kind switch
        {
            Kind.Other => Text((byte*)_value->Data) ?? "unknown",
            Kind.Strings => "text",
            Kind.Coded => "categorical",
            Kind.Sparse => "sparse matrix",
            Kind.List => "list",
            Kind.Null => "null",
            _ => "number",
        };

    public Argument As(Dialect dialect, string name) => new(dialect, name, _value);

    public InputException Refuse(string cause) => Dialect.Refuse(Name, cause);

    public Argument[] Items()
    {
        if (Kind is not (Kind.List or Kind.Sparse))
            throw Refuse($"must be a list, but has type {TypeName}.");
        if (Kind == Kind.Sparse && _value->Data is null)
            throw Refuse("has no data.");
        return [.. Enumerable.Range(0, Kind == Kind.Sparse ? 3 : Rows).Select(k => new Argument(Dialect, Name, (Value*)_value->Data + k))];
    }

    /// <summary>Column names, a vector's names or levels. A missing one is empty.</summary>
    public string[]? Labels(int? expected)
    {
        if (_value->Labels is null || _value->Labels->Kind == Kind.Null)
            return null;
        var labels = new Argument(Dialect, Name, _value->Labels);
        if (labels.Kind != Kind.Strings || (expected is not null && labels.Length != expected))
            throw Refuse("has labels that do not match it.");
        return Array.ConvertAll(labels.Strings(), label => label ?? "");
    }

    /// <summary>One column of text.</summary>
    public string?[] Strings(int column = 0)
    {
        if (Kind == Kind.Coded && Categories(null) is var factor)
            return Array.ConvertAll(factor.Codes, code => code < 0 ? null : factor.Levels[code]);
        if (Kind != Kind.Strings)
            throw Refuse($"must be text, but has type {TypeName}.");
        string?[] strings = new string?[Rows];
        for (int i = 0; i < strings.Length; i++)
            strings[i] = Text(At<nint>(i, column));
        return strings;
    }

    /// <summary>All the numbers, in a copy. A missing one is NaN.</summary>
    public double[] Numbers()
    {
        if (!IsNumeric)
            throw Refuse(
                $"must be numbers, but has type {TypeName}"
                    + $"{(Kind == Kind.Strings && Length > 0 ? $": {Dialect.Quote(Strings()[0] ?? "")}" : "")}."
            );
        if (Math.Min(Rows, Columns) > 1)
            throw Refuse($"must be a vector, but is a {Rows} by {Columns} matrix.");
        var column = new StridedColumn(_value->Data, Columns > 1 ? _value->ColumnStride : _value->RowStride, Element);
        double[] numbers = new double[Length];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = column[i];
        return numbers;
    }

    /// <summary>A copy of a dense matrix that must have this shape.</summary>
    public Matrix ReadMatrix(Arena arena, int rows, int columns)
    {
        if (!IsNumeric || Rank != 2 || Rows != rows || Columns != columns || Length > int.MaxValue)
            throw Refuse($"must be a numeric matrix of {rows} by {columns}.");
        Memory<double> memory = arena.TakeMemory<double>(rows * columns);
        Span<double> values = memory.Span;
        Slab<StridedColumn> sources = arena.Take<StridedColumn>(columns);
        InPlace(null).Open(arena, sources);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
                values[(j * rows) + i] = sources[j][i];
        }

        return new(memory, rows, columns);
    }

    /// <summary>A matrix of doubles, in place if it is column-major and contiguous.</summary>
    public Matrix Matrix()
    {
        if (Kind != Kind.Float64 || Length > Array.MaxLength)
            throw Refuse($"must be a matrix of numbers, but has type {TypeName}.");
        if (_value->RowStride == 1 && _value->ColumnStride == Rows)
            return new(new SlabMemory<double>(new((double*)_value->Data, (int)Length)).Memory, Rows, Columns);
        double[] values = new double[Length];
        for (int at = 0; at < values.Length; at++)
            values[at] = At<double>(at % Rows, at / Rows);
        return new(values, Rows, Columns);
    }

    /// <summary>The numbers in place.</summary>
    public NumericVariable InPlace(string? name) =>
        new(name, Rows, Columns)
        {
            Element = Element,
            Native = (nint)_value->Data,
            RowStride = _value->RowStride,
            ColumnStride = _value->ColumnStride,
            ColumnNames = Rank == 2 ? Labels(Columns) : null,
        };

    /// <summary>A vector of one type, in place if it is contiguous.</summary>
    public ReadOnlyMemory<T> Memory<T>(Kind kind, Func<double, T> convert)
        where T : unmanaged =>
        Kind == kind && _value->RowStride == 1 && Rank < 2
            ? new SlabMemory<T>(new((T*)_value->Data, Rows)).Memory
            : Array.ConvertAll(Numbers(), convert.Invoke);

    public CategoricalVariable Categories(string? name)
    {
        string[] levels = Labels(null) ?? [];
        int[] codes = new int[Rows];
        for (int i = 0; i < codes.Length; i++)
            codes[i] = At<int>(i) < Dialect.IndexBase ? -1 : At<int>(i) - Dialect.IndexBase;
        if (Array.FindIndex(codes, code => code >= levels.Length) is int row and >= 0)
            throw Refuse($"has a code beyond its levels in row {Dialect.Position(row)}.");
        return new(name, codes, levels, isText: false);
    }

    /// <summary>Whole numbers as labels, without passing through a double, which would merge large ones.</summary>
    public CategoricalVariable WholeCategories()
    {
        long[] values = [.. Enumerable.Range(0, Rows).Select(i => At<long>(i))],
            levels = [.. values.Where(value => value != long.MinValue).Distinct().Order()];
        return new(
            null,
            Array.ConvertAll(values, value => Array.BinarySearch(levels, value)),
            Array.ConvertAll(levels, level => $"{level}"),
            isText: false
        );
    }

    private Element Element =>
        Kind switch
        {
            Kind.Float64 => Element.Float64,
            Kind.Int64 => Element.Int64,
            Kind.Int32 => Element.Int32,
            _ => Element.Logical,
        };

    private static string? Text(byte* utf8) => Text((nint)utf8);

    private static string? Text(nint utf8) => Marshal.PtrToStringUTF8(utf8);

    private T At<T>(int row, int column = 0)
        where T : unmanaged => ((T*)_value->Data)[(row * _value->RowStride) + (column * _value->ColumnStride)];
}

using NativePen.Data;
using NativePen.Numerics;

namespace NativePen;

/// <summary>The predictors of a fit or a prediction: a matrix, or a frame of variables. They are never changed.</summary>
public sealed class Predictors
{
    internal Predictors(Variable[] variables, bool isFrame) => (Variables, IsFrame) = (variables, isFrame);

    /// <summary>A matrix or a vector is one variable here.</summary>
    internal Variable[] Variables { get; }

    internal bool IsFrame { get; }

    /// <summary>Set for a bare vector, which at prediction may be one row. Only then are its names, if it has any, worth reading.</summary>
    internal Func<string[]?>? VectorNames { get; init; }

    /// <summary>Set for a survival outcome whose two columns were given one by one, so that their roles are known.</summary>
    internal bool IsTimeAndStatus { get; init; }

    internal int Rows => Variables.Length == 0 ? 0 : Variables[0].Rows;

    /// <summary>A matrix stored column after column, which is read in place.</summary>
    public static Predictors ColumnMajor(ReadOnlyMemory<double> values, int rows, int columns, IReadOnlyList<string>? names = null) =>
        Matrix(values, rows, columns, names, 1, rows);

    /// <summary>A matrix stored row after row. A fit makes one copy of it.</summary>
    public static Predictors RowMajor(ReadOnlyMemory<double> values, int rows, int columns, IReadOnlyList<string>? names = null) =>
        Matrix(values, rows, columns, names, columns, 1);

    /// <summary>A sparse matrix, compressed by column. Row indices count from 0 and may come in any order; repeated ones add up.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columnStarts">Where each column's entries start, then their number.</param>
    /// <param name="rowIndices">The row of each entry.</param>
    /// <param name="values">The value of each entry.</param>
    /// <param name="names">The columns' names.</param>
    public static Predictors Sparse(
        int rows,
        ReadOnlyMemory<int> columnStarts,
        ReadOnlyMemory<int> rowIndices,
        ReadOnlyMemory<double> values,
        IReadOnlyList<string>? names = null
    )
    {
        int columns = columnStarts.Length - 1;
        if (rows < 0 || columns < 0)
            throw new InputException($"columnStarts: a matrix of {rows} by {columns} cannot be made.");
        RequireNameForEach(columns, names);
        return new([new SparseVariable(rows, columns, new(columnStarts), new(rowIndices), values) { ColumnNames = names }], false);
    }

    /// <summary>Named columns. Each categorical one becomes a dummy column for every level but its first.</summary>
    public static Predictors Frame(params IEnumerable<Variable> variables) => new([.. variables], isFrame: true);

    internal static void RequireShape(int length, int rows, int columns)
    {
        if (rows < 0 || columns < 0 || (long)rows * columns != length)
            throw new InputException($"values: a matrix of {rows} by {columns} cannot be made from {Dialect.Count(length, "number")}.");
    }

    private static void RequireNameForEach(int columns, IReadOnlyList<string>? names)
    {
        if (names is not null && names.Count != columns)
            throw new InputException($"names: has {Dialect.Count(names.Count, "name")} for {Dialect.Count(columns, "column")}.");
    }

    private static Predictors Matrix(
        ReadOnlyMemory<double> values,
        int rows,
        int columns,
        IReadOnlyList<string>? names,
        long down,
        long across
    )
    {
        RequireShape(values.Length, rows, columns);
        RequireNameForEach(columns, names);
        return new(
            [
                new NumericVariable(null, rows, columns)
                {
                    Managed = values,
                    RowStride = down,
                    ColumnStride = across,
                    ColumnNames = names,
                },
            ],
            false
        );
    }
}

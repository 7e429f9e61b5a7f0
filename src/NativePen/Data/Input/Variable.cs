using NativePen.Data;

namespace NativePen;

/// <summary>A column of data, or several numeric columns under one name. Numbers are read in place, and NaN is missing.</summary>
public abstract class Variable
{
    private protected Variable(string? name, int rows) => (Name, Rows) = (name, rows);

    internal string? Name { get; }

    internal int Rows { get; }

    /// <summary>A numeric column.</summary>
    public static Variable Numbers(ReadOnlyMemory<double> values, string? name = null) => NumericVariable.Over(values, name);

    /// <summary>Several numeric columns under one name, stored column after column.</summary>
    /// <exception cref="ArgumentException">The sizes do not agree.</exception>
    public static Variable Columns(ReadOnlyMemory<double> values, int rows, int columns, string? name = null)
    {
        Predictors.RequireShape(values.Length, rows, columns);
        return new NumericVariable(name, rows, columns) { Managed = values, ColumnStride = rows };
    }

    /// <summary>Categories given as text, with levels in the order of their code points. Null is missing.</summary>
    public static Variable Text(IReadOnlyList<string?> values, string? name = null) => CategoricalVariable.FromText(name, values);

    /// <summary>
    /// Categories given as positions in <paramref name="levels"/>, the first being the reference. A negative code is missing.
    /// </summary>
    public static Variable Factor(ReadOnlySpan<int> codes, IReadOnlyList<string> levels, string? name = null) =>
        new CategoricalVariable(name, codes.ToArray(), [.. levels], isText: false);

    /// <summary>An unnamed numeric column.</summary>
    public static implicit operator Variable(double[] values) => Numbers(values);
}

using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Finds the columns that a name in some argument stands for: a variable's, else a dummy's.</summary>
internal sealed class ColumnIndex
{
    private readonly Dialect _dialect;
    private readonly string _argument;
    private readonly ILookup<string, int> _byVariable,
        _byColumn;

    public ColumnIndex(Dialect dialect, string argument, Schema schema)
    {
        if (schema is not { Variables: { } variables, Columns: { } columns })
            throw dialect.Refuse(argument, $"gives names, but the columns of {dialect.Name("x")} have none.");
        (_dialect, _argument) = (dialect, argument);
        int[] owners = schema.Owners();
        _byVariable = Enumerable.Range(0, owners.Length).ToLookup(j => variables[owners[j]]);
        _byColumn = Enumerable.Range(0, owners.Length).ToLookup(j => columns[j]);
    }

    public IEnumerable<int> this[string name] =>
        _byVariable.Contains(name) ? _byVariable[name]
        : _byColumn.Contains(name) ? _byColumn[name]
        : throw _dialect.Refuse(_argument, $"{Dialect.Quote(name)} is not a column of {_dialect.Name("x")}.");
}

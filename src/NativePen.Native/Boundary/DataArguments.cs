using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>Reads the arguments that hold data: predictors, vectors, and things given by column.</summary>
internal static class DataArguments
{
    private static readonly Choices<bool> Missing = new(("error", false), ("drop", true));

    public static Predictors? Predictors(this Arguments arguments, string name) =>
        arguments.Find(name) is Argument value ? AsPredictors(value) : null;

    public static Predictors NeedPredictors(this Arguments arguments, string name) => AsPredictors(arguments.Need(name));

    /// <summary>A vector, or a matrix or a frame that holds one.</summary>
    public static Variable? Vector(this Arguments arguments, string name)
    {
        if (arguments.Find(name) is not Argument value)
            return null;
        Variable[] columns = AsPredictors(value).Variables;
        return columns is [Variable column]
            ? column
            : throw value.Refuse($"has {Dialect.Count(columns.Length, "column")}, but must have 1.");
    }

    /// <summary>A vector whose values only tell rows apart.</summary>
    public static Variable? RowLabels(this Arguments arguments, string name) =>
        arguments.Find(name) is { Kind: Kind.Int64, Columns: 1 } value ? value.WholeCategories() : arguments.Vector(name);

    public static ColumnValues? ByColumn(this Arguments arguments, string name) =>
        arguments.Find(name) is Argument value ? AsColumnValues(value) : null;

    public static ColumnSet? Columns(this Arguments arguments, string name) =>
        arguments.Find(name) switch
        {
            null or { Length: 0, Kind: not Kind.Other } => null,
            { Kind: Kind.Logical } mask => ColumnSet.Where(AsColumnValues(mask)),
            { Kind: Kind.Strings or Kind.Coded } => ColumnSet.Named(arguments.Strings(name)!),
            _ => ColumnSet.At(arguments.Indices(name)),
        };

    public static bool DropMissing(this Arguments arguments) => arguments.Choice("missing", Missing) ?? false;

    public static FoldOptions Folds(this Arguments arguments)
    {
        var usual = new FoldOptions();
        return new()
        {
            Nfolds = arguments.Integer("nfolds") ?? usual.Nfolds,
            Foldid = arguments.RowLabels("foldid"),
            Id = arguments.RowLabels("id"),
            Repeats = arguments.Integer("repeats") ?? usual.Repeats,
            Seed = arguments.Seed(),
            Redraw = arguments.Flag("redraw") ?? usual.Redraw,
        };
    }

    private static ColumnValues AsColumnValues(Argument value) => new(value.Numbers(), value.Rank < 2 ? value.Labels(value.Rows) : null);

    private static Predictors AsPredictors(Argument value) =>
        value switch
        {
            { Kind: Kind.List } => new([.. value.Items().Select(column => AsVariable(column, column.Key))], isFrame: true),
            { Kind: Kind.Sparse } => new([AsSparse(value)], isFrame: false),
            { Kind: Kind.Other } => throw value.Refuse(new UnusableVariable(null, 0, value.TypeName).Cause),
            { Kind: Kind.Strings, Columns: > 1 } => throw RefuseTextMatrix(value),
            { IsNumeric: true, Rank: < 2 } => new([value.InPlace(null)], isFrame: false) { VectorNames = () => value.Labels(value.Rows) },
            _ => new([AsVariable(value, null)], isFrame: false),
        };

    private static SparseVariable AsSparse(Argument value)
    {
        Argument[] parts = value.Items();
        if (value.Rank != 2 || parts.Any(part => part.Rank != 1 || !part.IsNumeric) || parts[..2].Any(part => part.Kind == Kind.Float64))
            throw value.Refuse("is a sparse matrix, so it needs vectors of whole column starts, whole row indices and values.");
        SparseIndices Indices(Argument part) =>
            part.Kind == Kind.Int64
                ? new(part.Memory(Kind.Int64, number => (long)number))
                : new(part.Memory(Kind.Int32, number => double.IsNaN(number) ? -1 : (int)number));
        return new(value.Rows, value.Columns, Indices(parts[0]), Indices(parts[1]), parts[2].Memory(Kind.Float64, number => number))
        {
            ColumnNames = value.Labels(value.Columns),
        };
    }

    private static Variable AsVariable(Argument value, string? name) =>
        value switch
        {
            { IsNumeric: true } => value.InPlace(name),
            { Kind: Kind.Coded, Columns: 1 } => value.Categories(name),
            { Kind: Kind.Strings, Columns: 1 } => CategoricalVariable.FromText(name, value.Strings()),
            { Kind: Kind.Strings or Kind.Coded } => new UnusableVariable(name, value.Rows, "matrix of text"),
            _ => new UnusableVariable(name, value.Rows, value.TypeName),
        };

    /// <summary>
    /// One column of text turns a whole matrix to text, so the column to name is the first with something that is no number.
    /// </summary>
    private static InputException RefuseTextMatrix(Argument value)
    {
        string?[] Column(int j) => value.Strings(j);
        int column = Enumerable
            .Range(0, value.Columns)
            .FirstOrDefault(j => Column(j).Any(text => text is not null && !TextChecks.IsPlainNumber(text)));
        string label = value.Labels(value.Columns)?[column] is { Length: > 0 } name
            ? Dialect.Quote(name)
            : $"{value.Dialect.Position(column)}";
        string found = TextChecks.Describe(CategoricalVariable.FromText(null, Column(column)));
        return value.Refuse($"is a matrix of text: column {label} holds {found}. Pass a numeric matrix, or a data frame.");
    }
}

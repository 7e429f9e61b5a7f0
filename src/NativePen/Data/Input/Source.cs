using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>An argument opened for reading: its variables, one after another, each checked for type and length.</summary>
internal sealed class Source
{
    public const int MostRows = 100_000_000;
    public const int MostColumns = 5_000_000;
    private const int MostDensified = 1_000_000_000;

    private readonly Job _job;
    private readonly Variable[]? _frame;
    private readonly int[]? _starts;
    private readonly Slab<StridedColumn> _numbers;
    private readonly Lazy<Slab<StridedColumn>>? _densified;

    private Source(Job job, string argument, Predictors x, bool isPredictors)
    {
        (_job, Argument, IsPredictors, Rows) = (job, argument, isPredictors, x.Rows);
        long width = x.Variables.Sum(variable => (long)WidthOf(variable));
        if (Rows > MostRows || width > MostColumns)
            throw job.Refuse(argument, $"is {Rows} by {width}, and the limits are {MostRows} rows and {MostColumns} columns.");
        _numbers = job.Arena.Take<StridedColumn>((int)width);
        if (!x.IsFrame && x.Variables[0] is SparseVariable sparse)
        {
            (Count, Names) = (sparse.Width, sparse.ColumnNames);
            Sparse = sparse.Open(job, argument);
            _densified = new(Densify);
            return;
        }

        if (!x.IsFrame && x.Variables[0] is NumericVariable matrix)
        {
            (Count, Names, Element) = (matrix.Width, matrix.ColumnNames, matrix.Element);
            matrix.Open(job.Arena, _numbers);
            return;
        }

        _frame = x.Variables;
        Count = _frame.Length;
        Names = _frame.All(variable => variable.Name is null) ? null : [.. _frame.Select(variable => variable.Name ?? "")];
        _starts = new int[Count + 1];
        for (int v = 0; v < Count; v++)
        {
            _starts[v + 1] = _starts[v] + WidthOf(_frame[v]);
            if (_frame[v] is UnusableVariable unusable)
                throw Refuse(v, unusable.Cause);
            if (_frame[v].Rows != Rows)
                throw Refuse(v, $"has {Dialect.Count(_frame[v].Rows, "row")}, but the first column has {Rows}.");
            (_frame[v] as NumericVariable)?.Open(job.Arena, Numbers(v));
        }
    }

    public string Argument { get; }

    public int Rows { get; }

    /// <summary>The number of variables. Each column of a matrix is one.</summary>
    public int Count { get; }

    public IReadOnlyList<string>? Names { get; }

    /// <summary>The numeric columns of all variables, in order.</summary>
    public Slab<StridedColumn> AllNumbers => _densified?.Value ?? _numbers;

    /// <summary>Set for a sparse matrix. Asking for its numbers makes a dense copy.</summary>
    public SparseMatrix? Sparse { get; }

    private bool IsPredictors { get; }

    private Element Element { get; }

    public static Source Open(Job job, string argument, Predictors x)
    {
        var source = new Source(job, argument, x, isPredictors: true);
        if (source.Count == 0)
            throw job.Refuse(argument, "has no columns.");
        if (source.Rows == 0)
            throw job.Refuse(argument, "has no rows.");
        return source;
    }

    /// <summary>
    /// Opens something that must have a value, or up to <paramref name="widest"/> numbers, for each row of <paramref name="x"/>.
    /// </summary>
    public static Source OpenBeside(Source x, string argument, Predictors values, int widest = 1)
    {
        Job job = x._job;
        var source = new Source(job, argument, values, isPredictors: false);
        int width = Math.Max(source.Count, source._numbers.Length);
        if (width == 0 || width > widest)
            throw job.Refuse(argument, $"has {Dialect.Count(width, "column")}, but must have {(widest == 1 ? "1" : $"1 or {widest}")}.");
        if (source.Rows != x.Rows)
            throw job.Refuse(argument, $"has length {source.Rows}, but {job.Dialect.Name(x.Argument)} has {Dialect.Count(x.Rows, "row")}.");
        return source;
    }

    public static Source? OpenBeside(Source x, string argument, Variable? values) =>
        values is null ? null : OpenBeside(x, argument, new Predictors([values], isFrame: false));

    public CategoricalVariable? Categories(int variable) => _frame?[variable] as CategoricalVariable;

    /// <summary>A variable's numeric columns: none if it is categorical.</summary>
    public Slab<StridedColumn> Numbers(int variable) =>
        _starts is null ? AllNumbers.Slice(variable, 1) : _numbers[_starts[variable].._starts[variable + 1]];

    public int Width(int variable) => _starts is null ? 1 : Numbers(variable).Length;

    public IReadOnlyList<string>? InnerNames(int variable) => (_frame?[variable] as NumericVariable)?.ColumnNames;

    /// <summary>A one-column variable as categories, whatever it holds.</summary>
    public CategoricalVariable AsCategories(int variable)
    {
        Element element = (_frame?[variable] as NumericVariable)?.Element ?? Element;
        return Categories(variable)
            ?? CategoricalVariable.FromNumbers(
                null,
                Rows,
                Numbers(variable)[0],
                value => CategoricalVariable.Label(value, element, _job.Dialect.Spelling)
            );
    }

    /// <summary>Sets the flag of every row that has a missing value.</summary>
    public void MarkMissing(Span<bool> missing)
    {
        Sparse?.MarkMissing(missing);
        foreach (StridedColumn column in Sparse is null ? _numbers : default)
        {
            _job.Checkpoint();
            for (int i = 0; i < Rows; i++)
                missing[i] |= double.IsNaN(column[i]);
        }

        foreach (CategoricalVariable categories in _frame?.OfType<CategoricalVariable>() ?? [])
        {
            for (int i = 0; i < Rows; i++)
                missing[i] |= categories.Codes[i] < 0;
        }
    }

    /// <summary>Refuses a variable with no value at all, such as a separator at the end of each line of a file makes.</summary>
    public void RefuseEmptyVariable()
    {
        for (int v = 0; v < Count && Sparse is null; v++)
        {
            bool isEmpty = Categories(v)?.Codes.All(code => code < 0) ?? false;
            foreach (StridedColumn column in Numbers(v))
                isEmpty |= Enumerable.Range(0, Rows).All(row => double.IsNaN(column[row]));
            if (isEmpty)
                throw Refuse(v, "is missing in every row, so no row is complete.");
        }
    }

    /// <summary>Refuses a variable that is missing or infinite in any chosen row.</summary>
    public void RequireComplete(int variable, RowSelection rows)
    {
        string remedy = Argument is "x" or "y" or "weights" or "offset"
            ? $"Impute them, or drop those rows ({_job.Dialect.DropMissing})."
            : "Fill them in, or leave those rows out.";
        if (Categories(variable) is CategoricalVariable categories)
        {
            RefuseAny(variable, rows, row => categories.Codes[row] < 0, "missing value", remedy);
            // A predictor's "n/a" is a dummy like any other. As a class, subject, stratum or fold it would join unrelated rows.
            if (categories.IsText && !IsPredictors)
                RefuseMarkers(variable, categories, rows);
        }

        foreach (StridedColumn column in Sparse is null ? Numbers(variable) : Expand(variable, 1))
        {
            if (AllFinite(column, rows))
                continue;
            RefuseAny(
                variable,
                rows,
                row => double.IsNaN(column[row]),
                "missing value",
                remedy,
                _job.Dialect.Spelling == Spelling.R ? "" : " (NaN)"
            );
            RefuseAny(variable, rows, row => double.IsInfinity(column[row]), "infinite value", "Replace them, or leave those rows out.");
        }
    }

    /// <summary>A copy of one numeric column's chosen rows, all finite.</summary>
    public Slab<double> Read(RowSelection rows, int column = 0)
    {
        for (int v = 0; v < Count; v++)
        {
            if (Categories(v) is CategoricalVariable categories)
                throw Refuse(v, $"must be numbers, but holds {TextChecks.Describe(categories)}.");
            RequireComplete(v, rows);
        }

        Slab<double> values = _job.Arena.Take<double>(rows.Count);
        StridedColumn source = AllNumbers[column];
        for (int i = 0; i < values.Length; i++)
            values[i] = source[rows[i]];
        return values;
    }

    /// <summary>Refuses a numeric column that is negative in any chosen row.</summary>
    public void RequireNotNegative(int column, RowSelection rows, string noun)
    {
        StridedColumn values = AllNumbers[column];
        int first = Enumerable.Range(0, rows.Count).FirstOrDefault(i => values[rows[i]] < 0, -1);
        if (first < 0)
            return;
        RefuseAny(
            Math.Min(column, Count - 1),
            rows,
            row => values[row] < 0,
            $"negative {noun}",
            $"It is {Dialect.Number(values[rows[first]])}, and must be 0 or more."
        );
    }

    public void RefuseAny(int variable, RowSelection rows, Func<int, bool> isWrong, string noun, string remedy, string aside = "")
    {
        int count = 0,
            first = -1;
        for (int i = 0; i < rows.Count; i++)
        {
            if (isWrong(rows[i]) && count++ == 0)
                first = rows[i];
        }

        if (count > 0)
            throw Refuse(variable, $"has {Dialect.Count(count, noun)}{aside}, the first in row {_job.Dialect.Position(first)}. {remedy}");
    }

    public InputException Refuse(int variable, string cause) =>
        _job.Refuse(Argument, IsPredictors || Count > 1 ? $"{Describe(variable)} {cause}" : cause);

    public string Describe(int variable) =>
        Names?[variable] is { Length: > 0 } name ? $"column {Dialect.Quote(name)}" : $"column {_job.Dialect.Position(variable)}";

    private static int WidthOf(Variable variable) => (variable as NumericVariable)?.Width ?? (variable as SparseVariable)?.Width ?? 0;

    private void RefuseMarkers(int variable, CategoricalVariable text, RowSelection rows)
    {
        foreach (int level in text.UsedLevels(rows).Where(level => TextChecks.MarksMissing(text.Levels[level])))
        {
            string aside = $" {Dialect.Quote(text.Levels[level])}";
            RefuseAny(variable, rows, row => text.Codes[row] == level, "value", TextChecks.MarkerRemedy(_job.Dialect), aside);
        }
    }

    private Slab<StridedColumn> Densify()
    {
        if ((double)Rows * Count > MostDensified)
            throw _job.Refuse(
                Argument,
                $"is a sparse matrix of {Rows} by {Count}. This function needs it dense, and makes at most {MostDensified} numbers so."
            );
        return Expand(0, Count);
    }

    private unsafe Slab<StridedColumn> Expand(int first, int count)
    {
        Slab<StridedColumn> columns = _job.Arena.Take<StridedColumn>(count);
        double* values = _job.Arena.TakeLarge<double>((long)Rows * count);
        for (int j = 0; j < count; j++, values += Rows)
        {
            _job.Checkpoint();
            Sparse!.Column(first + j).Expand(new(values, Rows));
            columns[j] = new(values, 1, Element.Float64);
        }

        return columns;
    }

    private static bool AllFinite(StridedColumn column, RowSelection rows)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            if (!double.IsFinite(column[rows[i]]))
                return false;
        }

        return true;
    }
}

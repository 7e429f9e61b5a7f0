using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>Schemas as plain data, and the matrix that one makes.</summary>
internal static class SchemaOperations
{
    public static Fields Encode(Job job, Arguments arguments)
    {
        Predictors x = arguments.Predictors("x") ?? throw arguments.Missing("x");
        Schema? schema = arguments.List("schema") is Arguments fields ? Read(fields) : null;
        arguments.RefuseUnread();

        Source source = schema is null ? Source.Open(job, "x", x) : Design.OpenNew(job, "x", x, schema);
        var rows = new RowSelection(source.Rows);
        Design design = schema is null
            ? Design.Learn(job, source, rows, allowMissing: true)
            : Design.Apply(job, source, rows, schema, allowMissing: true);
        Memory<double> values = job.NewResult<double>((long)rows.Count * design.Matrix.Columns);
        for (int j = 0; j < design.Matrix.Columns; j++)
            design.Matrix.Column(j).CopyTo(values.Span[(j * rows.Count)..]);
        return new() { { "x", new Matrix(values, rows.Count, design.Matrix.Columns) }, { "schema", Write(design.Schema) } };
    }

    public static Fields Write(Schema schema) =>
        new()
        {
            { "variables", schema.Variables },
            { "widths", schema.Widths },
            { "levels", schema.Levels },
            { "columns", schema.Columns },
        };

    public static Schema Read(Arguments fields)
    {
        Argument given = fields.Need("widths");
        double[] widths = given.Numbers();
        if (!widths.All(width => double.IsInteger(width) && width >= 0) || widths.Sum() > Source.MostColumns)
            throw given.Refuse("is damaged.");
        string[]?[]? levels = fields
            .Find("levels")
            ?.Items()
            .Select(item => item.Kind == Kind.Null ? null : Array.ConvertAll(item.Strings(), level => level ?? ""))
            .ToArray();
        var schema = new Schema(
            fields.Strings("variables"),
            Array.ConvertAll(widths, width => (int)width),
            levels,
            fields.Strings("columns")
        );
        bool agrees =
            (schema.Variables?.Count ?? widths.Length) == widths.Length
            && (schema.Columns?.Count ?? schema.ColumnCount) == schema.ColumnCount
            && (
                levels is null
                || (
                    levels.Length == widths.Length
                    && levels
                        .Zip(widths)
                        .All(pair =>
                            pair.First is null
                            || (Schema.DummyCount(pair.First) == pair.Second && pair.First.Distinct().Count() == pair.First.Length)
                        )
                )
            );
        return agrees ? schema : throw given.Refuse("does not agree with the rest of the schema.");
    }
}

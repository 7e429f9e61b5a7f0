using NativePen.Data;

namespace NativePen.Native;

/// <summary>A schema as plain data, and back.</summary>
internal static class SchemaFields
{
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

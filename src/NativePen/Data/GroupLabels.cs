using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>The argument "group": a label for each column, or for each variable.</summary>
internal static class GroupLabels
{
    public static CategoricalVariable Read(Job job, Design design, Variable given)
    {
        if (given.Rows == 0)
            throw job.Refuse(
                "group",
                $"has length 0, but {job.Dialect.Name("x")} has {Dialect.Count(design.Schema.ColumnCount, "column")}."
            );
        if (given is UnusableVariable unusable)
            throw job.Refuse("group", unusable.Cause);
        var source = Source.Open(job, "group", new Predictors([given], isFrame: false));
        return source.Count == 1 ? source.AsCategories(0) : throw job.Refuse("group", $"must be a vector, but has {source.Count} columns.");
    }

    /// <summary>
    /// The code of each column's label. One that <paramref name="names"/> leave out gets <paramref name="otherwise"/>, or is an error.
    /// </summary>
    public static int[] ByColumn(Job job, Design design, CategoricalVariable labels, IReadOnlyList<string>? names, int? otherwise)
    {
        var entries = new ColumnValues(Array.ConvertAll(labels.Codes, code => code < 0 ? double.NaN : code), names);
        return Array.ConvertAll(entries.Resolve(job.Dialect, "group", design, otherwise), code => (int)code);
    }
}

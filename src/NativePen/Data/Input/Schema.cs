using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>How a fit's columns were made from the caller's variables, so that new data can be matched to them.</summary>
/// <param name="Variables">Null if they had no names.</param>
/// <param name="Widths">The number of columns made from each variable.</param>
/// <param name="Levels">For each variable its levels or null; null if none is categorical.</param>
/// <param name="Columns">Null if the variables had no names.</param>
internal sealed record Schema(IReadOnlyList<string>? Variables, int[] Widths, string[]?[]? Levels, IReadOnlyList<string>? Columns)
{
    public int ColumnCount { get; } = Widths.Sum();

    public static Schema Learn(Job job, Source x, RowSelection rows)
    {
        int[] widths = new int[x.Count];
        string[]?[]? levels = null;
        long total = 0;
        for (int v = 0; v < widths.Length; v++)
        {
            widths[v] = x.Width(v);
            if (x.Categories(v) is CategoricalVariable categories)
            {
                if (categories.IsText && TextChecks.Objection(categories, rows, job.Dialect) is string objection)
                    throw x.Refuse(v, objection);
                string[] used = [.. categories.UsedLevels(rows).Select(level => categories.Levels[level]).Distinct()];
                if (TextChecks.Doubt(used, categories.IsText) is string doubt)
                    job.Warn(x.Refuse(v, doubt).Message);
                (levels ??= new string[]?[x.Count])[v] = used;
                widths[v] = DummyCount(used);
            }

            if ((total += widths[v]) > Source.MostColumns)
                throw x.Refuse(v, $"takes the number of columns past the limit of {Source.MostColumns}.");
        }

        if (total == 0)
            throw job.Refuse(x.Argument, "has no columns.");
        if (StartsWithRowNumbers(x))
            job.Warn(x.Refuse(0, "looks like row numbers that were saved with the data, and is fitted as a predictor.").Message);
        bool plain = levels is null && widths.All(width => width == 1);
        return new(x.Names, widths, levels, x.Names is null || plain ? x.Names : NameColumns(x, widths, levels, job.Dialect));
    }

    /// <summary>A factor with one level keeps its place as a column of zeros.</summary>
    public static int DummyCount(string[] levels) => Math.Max(levels.Length - 1, 1);

    /// <summary>The variable that each column came from.</summary>
    public int[] Owners() => [.. Widths.SelectMany((width, variable) => Enumerable.Repeat(variable, width))];

    /// <summary>For each of the fit's variables, its place in new data: by name if both sides have names, else by position.</summary>
    public int[] Match(Job job, Source x)
    {
        if (Variables is null || x.Names is null || Variables.SequenceEqual(x.Names))
        {
            if (x.Count != Widths.Length)
                throw job.Refuse(x.Argument, $"has {Dialect.Count(x.Count, "column")}, but the fit has {Widths.Length}.");
            return [.. Enumerable.Range(0, x.Count)];
        }

        ILookup<string, int> places = Enumerable.Range(0, x.Count).ToLookup(v => x.Names[v]);
        var seen = new HashSet<string>();
        int[] matched = new int[Widths.Length];
        foreach ((int v, string name) in Variables.Index())
        {
            if (!places.Contains(name))
                throw job.Refuse(x.Argument, $"has no column {Dialect.Quote(name)}, which the fit needs.");
            if (!seen.Add(name) || places[name].Count() > 1)
                throw job.Refuse(
                    x.Argument,
                    $"the column name {Dialect.Quote(name)} is repeated, so the columns must be the fit's, in the same order."
                );
            matched[v] = places[name].First();
        }

        return matched;
    }

    /// <summary>The names are those that read.csv, readr and pandas give to a first column with no header.</summary>
    private static bool StartsWithRowNumbers(Source x)
    {
        if (x.Count < 2 || x.Names?[0] is not ("X" or "...1" or "Unnamed: 0") || x.Sparse is not null || x.Width(0) != 1)
            return false;
        StridedColumn column = x.Numbers(0)[0];
        return Enumerable.Range(0, x.Rows).All(i => double.IsInteger(column[i]) && (i == 0 || column[i] > column[i - 1]));
    }

    private static List<string> NameColumns(Source x, int[] widths, string[]?[]? levels, Dialect dialect)
    {
        string joint = dialect.Spelling == Spelling.R ? "" : "_";
        var names = new List<string>();
        foreach ((int v, string name) in x.Names!.Index())
        {
            if (levels?[v] is { Length: > 1 } labels)
                names.AddRange(labels.Skip(1).Select(label => name + joint + label));
            else if (widths[v] == 1)
                names.Add(name);
            else
                names.AddRange(
                    Enumerable.Range(0, widths[v]).Select(j => $"{name}{joint}{x.InnerNames(v)?[j] ?? $"{dialect.Position(j)}"}")
                );
        }

        return names;
    }
}

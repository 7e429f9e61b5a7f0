using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>An outcome of labels.</summary>
/// <param name="Names">The classes, in order.</param>
/// <param name="OfRow">The position of each used row's class.</param>
internal sealed record Classes(string[] Names, Slab<double> OfRow)
{
    /// <summary>The first few, for a message.</summary>
    public string Listed => string.Join(", ", Names.Take(5).Select(Dialect.Quote)) + (Names.Length > 5 ? ", ..." : "");

    /// <param name="job">Owns the result.</param>
    /// <param name="y">One column.</param>
    /// <param name="rows">Those to read.</param>
    /// <param name="known">A fit's classes, to be matched by label. Null for the classes that the rows take.</param>
    public static Classes Read(Job job, Source y, RowSelection rows, string[]? known)
    {
        y.RequireComplete(0, rows);
        CategoricalVariable labels = y.AsCategories(0);
        int[] used = labels.UsedLevels(rows),
            positions = new int[labels.Levels.Length];
        var classes = new Classes(known ?? Array.ConvertAll(used, level => labels.Levels[level]), job.Arena.Take<double>(rows.Count));
        if (known is null && TextChecks.ObjectionToClasses(labels, rows, job.Dialect) is string objection)
            throw y.Refuse(0, objection);
        if (known is null && TextChecks.Doubt(classes.Names, labels.IsText) is string doubt)
            job.Warn(y.Refuse(0, doubt).Message);
        foreach ((int k, int level) in used.Index())
        {
            positions[level] = known is null ? k : Array.IndexOf(known, labels.Levels[level]);
            if (positions[level] < 0)
                throw y.Refuse(0, $"has the class {Dialect.Quote(labels.Levels[level])}, which is not among the fit's ({classes.Listed}).");
        }

        for (int i = 0; i < rows.Count; i++)
            classes.OfRow[i] = positions[labels.Codes[rows[i]]];
        return classes;
    }

    /// <summary>Refuses a class too small to fit, and gives a row of the caller's that holds each.</summary>
    public int[] RequireTwoOfEach(Source y, RowSelection rows)
    {
        int[] firsts = new int[Names.Length];
        for (int level = 0; level < Names.Length; level++)
        {
            int first = OfRow.Span.IndexOf(level);
            if (!OfRow.Span[(first + 1)..].Contains(level))
                throw y.Refuse(0, $"has only 1 row of class {Dialect.Quote(Names[level])}, and each class needs at least 2.");
            firsts[level] = rows[first];
        }

        return firsts;
    }
}

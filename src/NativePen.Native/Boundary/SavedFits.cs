using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Native;

/// <summary>Reads a fit that a caller hands back. It can have been edited, or made by another release.</summary>
internal static class SavedFits
{
    /// <summary>Of every result. Users save them, so a field's meaning never changes within a version.</summary>
    public const int FormatVersion = 1;

    public static Arguments Open(Arguments arguments)
    {
        Arguments fit = arguments.List("fit") ?? throw arguments.Missing("fit");
        int version = fit.Integer("format.version") ?? throw fit.Missing("format.version");
        return version == FormatVersion
            ? fit
            : throw arguments.Dialect.Refuse(
                "fit",
                $"has format version {version}, and this release reads {FormatVersion}. Update NativePen."
            );
    }

    public static double[] Sized(this Arguments fit, string name, int length) =>
        fit.Need(name).Numbers() is var values && values.Length == length && length > 0 ? values : throw fit.Disagrees(name);

    public static double Single(this Arguments fit, string name) => fit.Sized(name, 1)[0];

    public static bool NeedFlag(this Arguments fit, string name) => fit.Flag(name) ?? throw fit.Missing(name);

    public static Schema NeedSchema(this Arguments fit) => SchemaFields.Read(fit.List("schema") ?? throw fit.Missing("schema"));

    public static InputException Disagrees(this Arguments fit, string name) =>
        fit.Need(name).Refuse("does not agree with the rest of the fit.");

    /// <summary>For when no one field is to blame.</summary>
    public static InputException Damaged(this Arguments fit) =>
        fit.Dialect.Refuse("fit", "is damaged: its fields do not agree with one another.");

    /// <summary>Its indices are checked before any is followed.</summary>
    public static SparsePath ReadPath(Argument beta, int columns, double[] intercepts)
    {
        if (beta.Kind != Kind.Sparse || beta.Rows != columns || beta.Columns != intercepts.Length)
            throw beta.Refuse($"must be a sparse matrix of {columns} by {intercepts.Length}.");
        Argument[] parts = beta.Items();
        int[] starts = parts[0].Memory(Kind.Int32, start => (int)start).ToArray();
        var path = new SparsePath(
            columns,
            intercepts,
            starts,
            parts[1].Memory(Kind.Int32, index => (int)index),
            parts[2].Memory(Kind.Float64, value => value)
        );
        bool isSound =
            starts.Length == intercepts.Length + 1
            && starts[0] == 0
            && starts[^1] <= Math.Min(path.Columns.Length, path.Values.Length)
            && starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second);
        for (int k = 0; isSound && k < path.Count; k++)
        {
            int last = -1;
            foreach (int column in path.ColumnsAt(k))
                (isSound, last) = (isSound && column > last && column < columns, column);
        }

        return isSound ? path : throw beta.Refuse("is damaged: its indices are out of range or out of order.");
    }
}

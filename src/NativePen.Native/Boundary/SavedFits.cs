namespace NativePen.Native;

/// <summary>Reads a fit that a caller hands back. It can have been edited, or made by another release.</summary>
internal static class SavedFits
{
    public static Arguments Open(Arguments arguments, int formatVersion)
    {
        Arguments fit = arguments.List("fit") ?? throw arguments.Missing("fit");
        int version = fit.Integer("format.version") ?? throw fit.Missing("format.version");
        return version == formatVersion
            ? fit
            : throw arguments.Dialect.Refuse(
                "fit",
                $"has format version {version}, and this release reads {formatVersion}. Update NativePen."
            );
    }

    public static double[] Sized(Arguments fit, string name, int length)
    {
        Argument field = fit.Need(name);
        double[] values = field.Numbers();
        return values.Length == length && length > 0 ? values : throw field.Refuse("does not agree with the rest of the fit.");
    }
}

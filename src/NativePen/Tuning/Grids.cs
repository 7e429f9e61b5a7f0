using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>Grids of a penalty's strength, always falling.</summary>
internal static class Grids
{
    public const int MostPoints = 100_000;

    /// <summary>A lambda copied from a printed table may be off by this share of itself.</summary>
    public const double PrintedError = 1e-6;

    public static double[] LogSpaced(double top, double ratio, int count)
    {
        double[] grid = new double[count];
        double step = count > 1 ? Math.Log(ratio) / (count - 1) : 0;
        for (int k = 0; k < count; k++)
            grid[k] = top * Math.Exp(k * step);
        return grid;
    }

    /// <summary>A caller's strengths, checked but left in their order.</summary>
    public static double[] Check(Dialect dialect, string argument, IReadOnlyList<double> values)
    {
        if (values.Count is 0 or > MostPoints)
            throw dialect.Refuse(argument, $"must have from 1 to {MostPoints} values, but has {values.Count}.");
        dialect.RequireEach(argument, values, value => value is >= 0 and < double.PositiveInfinity, "finite and 0 or more");

        return [.. values];
    }

    /// <summary>The same, falling. Null if the caller gave none.</summary>
    public static double[]? Falling(Dialect dialect, string argument, IReadOnlyList<double>? values) =>
        values is null ? null : [.. Check(dialect, argument, values).OrderDescending()];

    public static void RequireLength(Dialect dialect, int nlambda) => dialect.RequireCount("nlambda", nlambda, 1, MostPoints);
}

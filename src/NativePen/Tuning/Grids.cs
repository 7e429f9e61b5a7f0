using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>Grids of a penalty's strength, always falling.</summary>
internal static class Grids
{
    public const int MostPoints = 100_000;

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
        foreach ((int k, double value) in values.Index())
        {
            if (value is >= 0 and < double.PositiveInfinity)
                continue;
            string found =
                double.IsNaN(value) ? "missing"
                : value < 0 ? $"negative ({Dialect.Number(value)})"
                : "infinite";
            throw dialect.Refuse(argument, $"must be finite and 0 or more, but value {dialect.Position(k)} is {found}.");
        }

        return [.. values];
    }
}

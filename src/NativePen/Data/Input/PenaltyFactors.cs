using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>The multiple of the penalty that each column pays: 0 is unpenalised, and infinity is excluded.</summary>
internal static class PenaltyFactors
{
    public static double[] Read(Dialect dialect, Design design, ColumnValues? given, ColumnSet? unpenalized, ColumnSet? exclude)
    {
        double[] factors = given?.Resolve(dialect, "penalty.factor", design, 1) ?? [.. Enumerable.Repeat(1.0, design.Schema.ColumnCount)];
        if (Array.FindIndex(factors, factor => factor < 0) is int column and >= 0)
            throw dialect.Refuse("penalty.factor", $"the value for {design.Describe(column)} is negative ({Dialect.Number(factors[column])}).");
        foreach (int j in unpenalized?.Resolve(dialect, "unpenalized", design) ?? []) factors[j] = 0;
        foreach (int j in exclude?.Resolve(dialect, "exclude", design) ?? []) factors[j] = double.PositiveInfinity;
        return factors;
    }

    /// <summary>As glmnet does: to a mean of 1, in which an excluded column counts as 1.</summary>
    public static double[] Scaled(double[] factors)
    {
        double mean = factors.Sum(factor => double.IsInfinity(factor) ? 1 : factor) / factors.Length;
        return mean is 0 or 1 ? factors : Array.ConvertAll(factors, factor => factor / mean);
    }
}

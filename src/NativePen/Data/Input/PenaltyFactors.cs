using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>The multiple of the penalty that each column pays: 0 is unpenalised, and infinity is excluded.</summary>
internal static class PenaltyFactors
{
    public static double[] Read(Dialect dialect, Design design, ColumnValues? given, ColumnSet? unpenalized, ColumnSet? exclude)
    {
        double[] factors = given?.Resolve(dialect, "penalty.factor", design, 1) ?? [.. Enumerable.Repeat(1.0, design.Schema.ColumnCount)];
        if (Array.FindIndex(factors, factor => factor < 0) is int column and >= 0)
            throw dialect.Refuse(
                "penalty.factor",
                $"the value for {design.Describe(column)} is negative ({Dialect.Number(factors[column])})."
            );
        if (
            Array.FindIndex(factors, factor => factor is (> 0 and < 1e-100) or (> 1e100 and < double.PositiveInfinity))
            is int extreme
                and >= 0
        )
            throw dialect.Refuse(
                "penalty.factor",
                $"the value for {design.Describe(extreme)} must be 0, infinite, or from 1e-100 to 1e100."
            );
        foreach (int j in unpenalized?.Resolve(dialect, "unpenalized", design) ?? [])
            factors[j] = 0;
        foreach (int j in exclude?.Resolve(dialect, "exclude", design) ?? [])
            factors[j] = double.PositiveInfinity;
        return factors;
    }

    /// <summary>As glmnet takes it: an excluded column counts as 1.</summary>
    public static double Mean(IEnumerable<double> factors) => factors.Average(factor => double.IsInfinity(factor) ? 1 : factor);

    /// <summary>To a <see cref="Mean"/> of 1.</summary>
    public static double[] Scaled(double[] factors)
    {
        double mean = Mean(factors);
        return mean is 0 or 1 ? factors : Array.ConvertAll(factors, factor => factor / mean);
    }
}

using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>Grids of a penalty's strength, always falling.</summary>
internal static class Grids
{
    public const int MostPoints = 100_000;

    public static double[] LogSpaced(double top, double ratio, int count)
    {
        double[] grid = new double[count];
        double step = count > 1 ? Math.Log(ratio) / (count - 1) : 0;
        for (int k = 0; k < count; k++) grid[k] = top * Math.Exp(k * step);
        return grid;
    }

    /// <summary>The places of the lambdas <paramref name="s"/>, or of the positions <paramref name="which"/>, or of the whole grid.</summary>
    public static (double[] Lambda, GridPlace[] Places) Locate(Job job, double[] grid, IReadOnlyList<double>? s, int[]? which)
    {
        Dialect dialect = job.Dialect;
        if (s is null)
        {
            which ??= [.. Enumerable.Range(0, grid.Length)];
            if (which.Length == 0) throw dialect.Refuse("which", "is empty.");
            foreach (int k in which)
                dialect.Require(k >= 0 && k < grid.Length, "which", dialect.Position(k), $"from {dialect.Position(0)} to {dialect.Position(grid.Length - 1)}");
            return (Array.ConvertAll(which, k => grid[k]), Array.ConvertAll(which, k => new GridPlace(k)));
        }

        if (which is not null) throw dialect.Refuse("which", $"cannot be given with {dialect.Name("s")}.");
        double[] lambda = Check(dialect, "s", s);
        // A lambda copied from a printed table is a little off.
        if (lambda.Min() < grid[^1] * (1 - 1e-6))
        {
            job.Warn($"{dialect.Name("s")}: {Dialect.Number(lambda.Min())} is below the end of the path ({Dialect.Number(grid[^1])}), where the last fit "
                + $"only stands in. For the exact fit, refit with that value in {dialect.Name("lambda")}.");
        }

        return (lambda, Array.ConvertAll(lambda, value => GridPlace.Of(grid, value)));
    }

    /// <summary>A caller's strengths, checked but left in their order.</summary>
    public static double[] Check(Dialect dialect, string argument, IReadOnlyList<double> values)
    {
        if (values.Count is 0 or > MostPoints) throw dialect.Refuse(argument, $"must have from 1 to {MostPoints} values, but has {values.Count}.");
        foreach ((int k, double value) in values.Index())
        {
            if (value is >= 0 and < double.PositiveInfinity) continue;
            string found = double.IsNaN(value) ? "missing" : value < 0 ? $"negative ({Dialect.Number(value)})" : "infinite";
            throw dialect.Refuse(argument, $"must be finite and 0 or more, but value {dialect.Position(k)} is {found}.");
        }

        return [.. values];
    }
}

using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>What the estimators' simulation designs share.</summary>
internal static class Simulations
{
    public const int RowsPerCheckpoint = 1 << 16;

    /// <summary>One seed gives the same stream in every language.</summary>
    public static RandomStream Stream(Dialect dialect, long? seed) => new(Replicates.SeedOrDraw(dialect, seed), Purpose.Simulation);
}

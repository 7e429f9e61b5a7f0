using NativePen.Numerics;

namespace NativePen.Estimators.Exposures;

/// <summary>Replaces values under a limit of detection, and drops the columns that have too many.</summary>
/// <param name="Limits">For each column.</param>
/// <param name="Fill">The share of its limit that such a value becomes; null to keep it.</param>
/// <param name="Kept">The columns that remain.</param>
internal sealed record DetectionLimits(double[] Limits, double? Fill, int[] Kept)
{
    /// <summary>Also gives each column's share of measured values that are under its limit.</summary>
    public static (DetectionLimits Map, double[] Below) Learn(Job job, ExposureColumns x, ColumnValues lod, double? fill, double maxBelow)
    {
        job.Dialect.RequireShare("fill", fill ?? 0);
        job.Dialect.RequireShare("max.below", maxBelow);
        double[] limits = lod.Resolve(job.Dialect, "lod", x.Design, null),
            below = new double[x.Count];
        for (int j = 0; j < x.Count; j++)
        {
            job.Checkpoint();
            job.Dialect.Require(
                limits[j] is >= 0 and < double.PositiveInfinity,
                "lod",
                limits[j],
                $"finite and 0 or more for {x.Design.Describe(j)}"
            );
            foreach (double value in x[j])
                below[j] += value < limits[j] ? 1 : 0;
            below[j] /= x.Rows - x[j].Span.Count(double.NaN);
        }

        int[] kept = [.. Enumerable.Range(0, x.Count).Where(j => below[j] <= maxBelow)];
        job.Dialect.Require(kept.Length > 0, "max.below", maxBelow, $"at least {Dialect.Number(below.Min())} to keep any column");
        return (new(limits, fill, kept), below);
    }

    public Matrix Apply(ExposureColumns x) =>
        x.Map((j, _, value) => value < Limits[j] && Fill is double fill ? fill * Limits[j] : value, Kept);
}

using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Groups;

/// <summary>The default strengths of smoothing: from one that halves the smoothest bend to one that barely touches the roughest.</summary>
internal static class SmoothingGrid
{
    // Below this share of the largest, an eigenvalue of a caller's matrix is taken as 0.
    private const double LeastEigenvalue = 1e-13;

    public static double[] Of(Job job, GroupProblem problem, GroupFitter fitter, int count)
    {
        double least = double.PositiveInfinity,
            most = 0;
        foreach (Block block in problem.Groups.Blocks.Where(block => block.Group != Grouping.Free))
        {
            using Job part = job.Part(0);
            ColumnMatrix rough = problem.Groups.Roughness(part.Arena, block);
            double variance = GroupBasis.MeanVariance(fitter.Moments, block);
            if (variance == 0 || rough.Rows == 0)
                continue;
            double[] values = [.. SymmetricEigen.Decompose(part, rough.Gram(part)).Span.ToArray().OrderDescending().Take(rough.Rows)];
            double floor = (problem.Groups.Structures[block.Group].Order > 0 ? 1e-17 : LeastEigenvalue) * values[0];
            double scale = problem.Options.Standardize ? 1 : 1 / variance;
            if (values[0] > 0)
                (least, most) = (Math.Min(least, scale * values.Last(value => value > floor)), Math.Max(most, scale * values[0]));
        }

        return most == 0 ? [0] : Grids.LogSpaced(fitter.Stretch / (2 * least), least / (10 * most), count);
    }
}

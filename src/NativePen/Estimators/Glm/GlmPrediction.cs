using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>Reads a fitted path at chosen lambdas, and applies it to new rows.</summary>
internal static class GlmPrediction
{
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
        double[] lambda = Grids.Check(dialect, "s", s);
        // A lambda copied from a printed table is a little off.
        if (lambda.Min() < grid[^1] * (1 - 1e-6))
        {
            job.Warn($"{dialect.Name("s")}: {Dialect.Number(lambda.Min())} is below the end of the path ({Dialect.Number(grid[^1])}), where the last fit "
                + $"only stands in. For the exact fit, refit with that value in {dialect.Name("lambda")}.");
        }

        return (lambda, Array.ConvertAll(lambda, value => GridPlace.Of(grid, value)));
    }

    public static Matrix Predict(Job job, PenGlmFit fit, SparsePath path, Predictors newx, Variable? newoffset, PredictionType type)
    {
        if (type == PredictionType.Class && fit.Family != Family.Binomial) throw job.Refuse("type", "\"class\" needs the binomial family.");
        Source source = Design.OpenNew(job, "newx", newx, fit.Schema);
        var rows = new RowSelection(source.Rows);
        RequireOffsetAsInFit(job, fit, "newoffset", newoffset);
        Slab<double> offset = Source.OpenBeside(source, "newoffset", newoffset)?.Read(rows) ?? default;
        DenseMatrix x = Design.Apply(job, source, rows, fit.Schema).Matrix;
        var distribution = Distribution.Of(fit.Family);

        Memory<double> values = job.NewResult<double>((long)x.Rows * path.Count);
        job.For(path.Count, (double)x.Rows * (path.Values.Length + (10.0 * path.Count)), k =>
        {
            Span<double> column = values.Span.Slice(k * x.Rows, x.Rows);
            path.Predict(k, x, offset, column);
            foreach (ref double eta in column)
            {
                if (!double.IsFinite(eta)) throw job.Refuse("newx", "has values so large that a prediction overflows.");
                if (type != PredictionType.Link) eta = type == PredictionType.Response ? distribution.Mean(eta) : job.Dialect.Position(eta > 0 ? 1 : 0);
            }
        });
        return new(values, x.Rows, path.Count);
    }

    public static void RequireOffsetAsInFit(Job job, PenGlmFit fit, string argument, Variable? offset)
    {
        if (fit.HasOffset != offset is not null)
            throw job.Refuse(argument, fit.HasOffset ? "is needed, because the fit has an offset." : "cannot be used, because the fit has no offset.");
    }
}

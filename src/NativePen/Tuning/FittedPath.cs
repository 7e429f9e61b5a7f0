using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>What prediction needs of a fitted path. It is read at chosen lambdas, and applied to new rows.</summary>
internal sealed record FittedPath(Family Family, double[] Grid, SparsePath Path, Schema Schema, bool HasOffset)
{
    /// <summary>By default the family's, with its usual link.</summary>
    public Distribution Distribution
    {
        get => field ??= Distribution.Of(Family);
        init;
    }

    /// <summary>
    /// The places of the lambdas <paramref name="s"/>, or of the positions <paramref name="which"/>, or of the whole grid.
    /// </summary>
    public static (double[] Lambda, GridPlace[] Places) Locate(Job job, double[] grid, IReadOnlyList<double>? s, int[]? which)
    {
        Dialect dialect = job.Dialect;
        if (s is null)
        {
            which ??= [.. Enumerable.Range(0, grid.Length)];
            if (which.Length == 0)
                throw dialect.Refuse("which", "is empty.");
            foreach (int k in which)
                dialect.RequirePosition("which", k, grid.Length);
            return (Array.ConvertAll(which, k => grid[k]), Array.ConvertAll(which, k => new GridPlace(k)));
        }

        if (which is not null)
            throw dialect.Refuse("which", $"cannot be given with {dialect.Name("s")}.");
        double[] lambda = Grids.Check(dialect, "s", s);

        if (lambda.Min() < grid[^1] * (1 - Grids.PrintedError))
        {
            job.Warn(
                $"{dialect.Name("s")}: {Dialect.Number(lambda.Min())} is below the end of the path ({Dialect.Number(grid[^1])}), "
                    + $"where the last fit only stands in. For the exact fit, refit with that value in {dialect.Name("lambda")}."
            );
        }

        return (lambda, Array.ConvertAll(lambda, value => GridPlace.Of(grid, value)));
    }

    public static Predictors? AsColumns(Variable? offset) => offset is null ? null : new([offset], isFrame: false);

    /// <summary>As rows by outputs by lambdas; classes as rows by lambdas.</summary>
    public Matrix Predict(Job job, SparsePath path, Predictors newx, PredictionType type, Predictors? newoffset)
    {
        job.Dialect.RequireDefined("type", type);
        Distribution distribution = Distribution;
        if (type == PredictionType.Class && !distribution.HasClasses)
            throw job.Refuse("type", "\"class\" needs the binomial family, or the multinomial.");
        Source source = Design.OpenNew(job, "newx", newx, Schema);
        var rows = new RowSelection(source.Rows);
        NewRows.RequireOffsetAsInFit(job, HasOffset, "newoffset", newoffset?.Variables.FirstOrDefault());
        Source? offsets = HasOffset ? Source.OpenBeside(source, "newoffset", newoffset!, path.Outputs == 1 ? 1 : int.MaxValue) : null;
        Slab<double> offset = offsets is null ? default : SeveralOutputs.ReadColumns(job, offsets, rows, path.Outputs);
        ColumnStore x = Design.Apply(job, source, rows, Schema).Store;

        int width = type == PredictionType.Class ? 1 : path.Outputs;
        if ((long)x.Rows * path.Outputs > Array.MaxLength)
            throw job.Refuse("newx", "has too many rows for so many classes or responses. Predict them in parts.");
        Memory<double> values = job.NewResult<double>((long)x.Rows * width * path.Lambdas);
        job.For(
            path.Lambdas,
            (double)x.Rows * (path.Values.Length + (10.0 * path.Count)),
            k =>
            {
                using var arena = new Arena();
                Span<double> result = values.Span.Slice(k * x.Rows * width, x.Rows * width),
                    eta = width == path.Outputs ? result : arena.Take<double>(x.Rows * path.Outputs);
                path.PredictAll(k, x, offset, eta);
                LinearPredictor.RequireFinite(job, eta);
                if (type == PredictionType.Response)
                    distribution.Means(eta, path.Outputs);
                if (type == PredictionType.Response && !TensorPrimitives.IsFiniteAll<double>(eta))
                    throw job.Refuse("newx", "has values so large that a prediction overflows, or has no mean under the link.");
                for (int i = 0; type == PredictionType.Class && i < x.Rows; i++)
                    result[i] = job.Dialect.Position(distribution.Classify(eta, i, path.Outputs));
            }
        );
        return new(values, x.Rows, width * path.Lambdas);
    }
}

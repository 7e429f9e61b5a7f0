using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>What prediction needs of a fitted path. It is read at chosen lambdas, and applied to new rows.</summary>
internal sealed record FittedPath(Family Family, double[] Grid, SparsePath Path, Schema Schema, bool HasOffset)
{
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
                dialect.Require(
                    k >= 0 && k < grid.Length,
                    "which",
                    dialect.Position(k),
                    $"from {dialect.Position(0)} to {dialect.Position(grid.Length - 1)}"
                );
            return (Array.ConvertAll(which, k => grid[k]), Array.ConvertAll(which, k => new GridPlace(k)));
        }

        if (which is not null)
            throw dialect.Refuse("which", $"cannot be given with {dialect.Name("s")}.");
        double[] lambda = Grids.Check(dialect, "s", s);
        // A lambda copied from a printed table is a little off.
        if (lambda.Min() < grid[^1] * (1 - 1e-6))
        {
            job.Warn(
                $"{dialect.Name("s")}: {Dialect.Number(lambda.Min())} is below the end of the path ({Dialect.Number(grid[^1])}), "
                    + $"where the last fit only stands in. For the exact fit, refit with that value in {dialect.Name("lambda")}."
            );
        }

        return (lambda, Array.ConvertAll(lambda, value => GridPlace.Of(grid, value)));
    }

    public (double Intercept, double[] Beta) Coefficients(double s)
    {
        using var job = Job.Start(null);
        SparsePath path = PathAt(job, [s]);
        return (path.Intercepts[0], path.Dense(0));
    }

    public Matrix Predict(Predictors newx, IReadOnlyList<double>? s, PredictionType type, Variable? newoffset)
    {
        using var job = Job.Start(null);
        return Predict(job, PathAt(job, s), newx, newoffset, type);
    }

    public Matrix Predict(Job job, SparsePath path, Predictors newx, Variable? newoffset, PredictionType type)
    {
        if (type == PredictionType.Class && Family != Family.Binomial)
            throw job.Refuse("type", "\"class\" needs the binomial family.");
        (DenseMatrix x, Slab<double> offset) = NewRows.Read(job, Schema, HasOffset, newx, newoffset);
        var distribution = Distribution.Of(Family);

        Memory<double> values = job.NewResult<double>((long)x.Rows * path.Count);
        job.For(
            path.Count,
            (double)x.Rows * (path.Values.Length + (10.0 * path.Count)),
            k =>
            {
                Span<double> column = values.Span.Slice(k * x.Rows, x.Rows);
                path.Predict(k, x, offset, column);
                foreach (ref double eta in column)
                {
                    double value = type == PredictionType.Response ? distribution.Mean(eta) : eta;
                    if (!double.IsFinite(eta + value))
                        throw job.Refuse("newx", "has values so large that a prediction overflows.");
                    eta = type == PredictionType.Class ? job.Dialect.Position(eta > 0 ? 1 : 0) : value;
                }
            }
        );
        return new(values, x.Rows, path.Count);
    }

    /// <summary>The results of the C# interface carry no warnings, so what would be one is an error.</summary>
    private SparsePath PathAt(Job job, IReadOnlyList<double>? s)
    {
        SparsePath path = Path.At(job, Locate(job, Grid, s, null).Places);
        return job.Warnings.Count == 0 ? path : throw new InputException(job.Warnings[0]);
    }
}

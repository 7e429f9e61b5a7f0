using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen;

/// <summary>
/// Coefficients along a grid of lambdas. Between two of them they are interpolated, and above the first they are its own.
/// </summary>
public class PathModel
{
    internal PathModel(FittedPath model) => Model = model;

    /// <summary>The distribution of the outcome.</summary>
    public Family Family => Model.Family;

    /// <summary>The number of linear predictors: one for each class of a multinomial or each of several responses, else 1.</summary>
    public int Outputs => Model.Path.Outputs;

    /// <summary>The lambdas that were fitted, falling.</summary>
    public IReadOnlyList<double> Lambda => Model.Grid;

    /// <summary>The intercepts: at each lambda, one for each output. A Cox model's are 0.</summary>
    public IReadOnlyList<double> A0 => Model.Path.Intercepts;

    /// <summary>A name for each coefficient, or null if the predictors had none.</summary>
    public IReadOnlyList<string>? ColumnNames => Model.Schema.Columns;

    internal FittedPath Model { get; }

    /// <summary>One output's intercept and coefficients at a lambda.</summary>
    /// <exception cref="ArgumentException"><paramref name="s"/> is below the end of the path, or there is no such output.</exception>
    public (double Intercept, double[] Beta) Coefficients(double s, int output = 0)
    {
        using var job = Job.Start(null);
        job.Dialect.RequirePosition("output", output, Outputs);
        SparsePath path = PathAt(job, [s]);
        return (path.Intercepts[output], path.Dense(output));
    }

    /// <summary>
    /// Predictions as rows by lambdas: those in <paramref name="s"/>, or the whole path's. With several outputs each lambda has a column
    /// for each, unless classes are asked for. Named columns are matched by name.
    /// </summary>
    /// <exception cref="ArgumentException">The input cannot be used, or a lambda is below the end of the path.</exception>
    public Matrix Predict(
        Predictors newx,
        IReadOnlyList<double>? s = null,
        PredictionType type = PredictionType.Link,
        Variable? newoffset = null
    )
    {
        using var job = Job.Start(null);
        return Model.Predict(job, PathAt(job, s), newx, type, FittedPath.AsColumns(newoffset));
    }

    /// <summary>These results carry no warnings, so what would be one is an error.</summary>
    private SparsePath PathAt(Job job, IReadOnlyList<double>? s)
    {
        SparsePath path = Model.Path.At(job, FittedPath.Locate(job, Model.Grid, s, null).Places);
        return job.Warnings.Count == 0 ? path : throw new InputException(job.Warnings[0]);
    }
}

using NativePen.Data;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen;

/// <summary>The scale of a prediction.</summary>
public enum PredictionType
{
    /// <summary>The linear predictor.</summary>
    Link,

    /// <summary>The mean: for the binomial family, the probability of the second class.</summary>
    Response,

    /// <summary>The position of the likelier class.</summary>
    Class,
}

/// <summary>A fitted path. Every list has one value for each lambda, unless it says otherwise.</summary>
public sealed class PenGlmFit
{
    internal PenGlmFit(Family family, double[] lambda, SparsePath path, Schema schema, bool hasOffset) =>
        (Family, Grid, Path, Schema, HasOffset) = (family, lambda, path, schema, hasOffset);

    /// <summary>The distribution of the outcome.</summary>
    public Family Family { get; }

    /// <summary>The lambdas that were fitted, falling.</summary>
    public IReadOnlyList<double> Lambda => Grid;

    /// <summary>The intercepts.</summary>
    public IReadOnlyList<double> A0 => Path.Intercepts;

    /// <summary>The numbers of non-zero coefficients.</summary>
    public IReadOnlyList<int> Df => field ??= [.. Enumerable.Range(0, Path.Count).Select(Path.NonZeros)];

    /// <summary>The share of the null deviance explained.</summary>
    public IReadOnlyList<double> DevRatio { get; internal init; } = [];

    /// <summary>The deviance, with the weights as given.</summary>
    public IReadOnlyList<double> Deviance { get; internal init; } = [];

    /// <summary>The deviance of the offset and an intercept alone.</summary>
    public double Nulldev { get; internal init; }

    /// <summary>The full log-likelihood.</summary>
    public IReadOnlyList<double> LogLikelihood { get; internal init; } = [];

    /// <summary>Akaike's criterion, counting the non-zero coefficients.</summary>
    public IReadOnlyList<double> Aic { get; internal init; } = [];

    /// <summary>Schwarz's criterion, counting the non-zero coefficients.</summary>
    public IReadOnlyList<double> Bic { get; internal init; } = [];

    /// <summary>The number of rows used.</summary>
    public int Nobs { get; internal init; }

    /// <summary>A name for each coefficient, or null if the predictors had none.</summary>
    public IReadOnlyList<string>? ColumnNames => Schema.Columns;

    /// <summary>For the binomial family, the two classes. The second is the event.</summary>
    public IReadOnlyList<string>? ClassNames { get; internal init; }

    /// <summary>The position of the first fit that is not locally convex, or null.</summary>
    public int? ConvexMin { get; internal init; }

    /// <summary>What the call had to say, such as that the path ended early. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal double[] Grid { get; }

    internal SparsePath Path { get; }

    internal Schema Schema { get; }

    internal bool HasOffset { get; }

    internal FittedPath Model => new(Family, Grid, Path, Schema, HasOffset);

    internal Penalty Penalty { get; init; }

    internal Convention Convention { get; init; }

    internal double Alpha { get; init; }

    internal double? Gamma { get; init; }

    internal bool Rescale { get; init; }

    internal bool Standardize { get; init; }

    internal bool Intercept { get; init; }

    internal bool IsWeighted { get; init; }

    internal int Npasses { get; init; }

    internal int[] ParameterCounts { get; init; } = [];

    internal double[] PenaltyFactor { get; init; } = [];

    internal int[]? ClassRows { get; init; }

    internal int[] Dropped { get; init; } = [];

    /// <summary>The intercept and the coefficients at a lambda: linear between the path's own, and the null fit above them.</summary>
    /// <exception cref="ArgumentException"><paramref name="s"/> is below the end of the path.</exception>
    public (double Intercept, double[] Beta) Coefficients(double s) => Model.Coefficients(s);

    /// <summary>
    /// Predictions as rows by lambdas: those in <paramref name="s"/>, or the whole path's. Named columns are matched by name.
    /// </summary>
    /// <exception cref="ArgumentException">The input cannot be used, or a lambda is below the end of the path.</exception>
    public Matrix Predict(
        Predictors newx,
        IReadOnlyList<double>? s = null,
        PredictionType type = PredictionType.Link,
        Variable? newoffset = null
    ) => Model.Predict(newx, s, type, newoffset);
}

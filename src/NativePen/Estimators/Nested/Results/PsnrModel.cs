using NativePen.Estimators.Nested;
using NativePen.Numerics;

namespace NativePen;

/// <summary>What to predict of a nested outcome with M stages.</summary>
public enum PsnrPredictionType
{
    /// <summary>Each stage's linear predictor.</summary>
    Link,

    /// <summary>The chance of passing each stage once it is met.</summary>
    Response,

    /// <summary>The chance of passing each stage and all before it.</summary>
    Cumulative,

    /// <summary>The chance of passing exactly 0 to M stages.</summary>
    Prob,

    /// <summary>The likeliest number of stages passed.</summary>
    Class,

    /// <summary>The position of the arm with the highest chance of passing every stage.</summary>
    Treatment,
}

/// <summary>Fitted stages. In the methods, <c>which</c> is a position on the grid, and by default the chosen cell.</summary>
public abstract class PsnrModel
{
    private protected PsnrModel(NestedModel model, int chosen) => (Model, Chosen) = (model, chosen);

    /// <summary>The names of the stages.</summary>
    public IReadOnlyList<string> StageNames => Model.Labels.Names;

    /// <summary>A name for each coefficient of a stage, interactions last, or null if the predictors had none.</summary>
    public IReadOnlyList<string>? ColumnNames => field ??= Model.Terms;

    /// <summary>The number of subjects of each stage.</summary>
    public IReadOnlyList<int> Nobs { get; internal init; } = [];

    /// <summary>The number who passed each stage.</summary>
    public IReadOnlyList<int> Nevents { get; internal init; } = [];

    /// <summary>The rows dropped for missing values.</summary>
    public IReadOnlyList<int> Dropped { get; internal init; } = [];

    /// <summary>What the call had to say, such as that there is separation. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal NestedModel Model { get; }

    internal int Chosen { get; }

    /// <summary>Each stage's intercept, and the other coefficients as columns of x by stages.</summary>
    public (double[] Intercepts, Matrix Beta) Coefficients(int? which = null) =>
        At(which, (job, cell) => (Model.Intercepts(cell), Model.Beta(job, cell)));

    /// <summary>Predictions, with a row for each new row. Named columns are matched by name.</summary>
    public Matrix Predict(Predictors newx, PsnrPredictionType type = PsnrPredictionType.Link, int? which = null) =>
        At(which, (job, cell) => Model.Predict(job, cell, newx, type));

    /// <summary>Each stage's ROC curve: among those who met it, or if cumulative among all whose result is known.</summary>
    public IReadOnlyList<PsnrRoc> Roc(Predictors x, PsnrOutcome y, bool cumulative = false, int? which = null) =>
        At(which, (job, cell) => StageCurves.Of(job, Model, cell, x, y, cumulative, dropMissing: false));

    private protected T At<T>(int? which, Func<Job, int, T> read)
    {
        using var job = Job.Start(null);
        return read(job, Model.CheckCell(job.Dialect, which ?? Chosen));
    }
}

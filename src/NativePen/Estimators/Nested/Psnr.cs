using NativePen.Estimators.Nested;
using NativePen.Numerics;

namespace NativePen;

/// <summary>
/// Penalised regression of sequentially nested binary outcomes: a continuation-ratio model whose penalty favours keeping a selected
/// variable in the later stages. Input that cannot be used gives an <see cref="ArgumentException"/> that names the argument and the cause.
/// </summary>
public static class Psnr
{
    /// <summary>Fits a grid of the two penalties, and chooses a cell by an information criterion.</summary>
    public static PsnrFit Fit(Predictors x, PsnrOutcome y, PsnrOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return NestedFitter.Fit(job, x, y, options ?? new());
    }

    /// <summary>Fits the grid, and scores each cell by its held-out deviance.</summary>
    public static CvPsnrFit CrossValidate(
        Predictors x,
        PsnrOutcome y,
        PsnrOptions? options = null,
        CvPsnrOptions? cv = null,
        RunOptions? run = null
    )
    {
        using var job = Job.Start(run);
        return NestedValidation.Run(job, x, y, options ?? new(), (cv ?? new()).Folds);
    }

    /// <summary>Fits each stage alone: by maximum likelihood, or with a penalty chosen by cross-validation.</summary>
    public static PsnrStagewiseFit Stagewise(Predictors x, PsnrOutcome y, PsnrStagewiseOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Estimators.Nested.Stagewise.Fit(job, x, y, options ?? new());
    }

    /// <summary><see cref="Fit"/>, for <see cref="Workflow"/>.</summary>
    public static Estimator Estimator(Predictors x, PsnrOutcome y, PsnrOptions? options = null) =>
        PsnrEstimator.ByCriterion(x, y, options ?? new());

    /// <summary><see cref="CrossValidate"/>, for <see cref="Workflow"/>. By default it is read at one standard error.</summary>
    public static Estimator CvEstimator(
        Predictors x,
        PsnrOutcome y,
        PsnrOptions? options = null,
        CvPsnrOptions? cv = null,
        LambdaChoice? s = null
    ) => PsnrEstimator.ByCrossValidation(x, y, options ?? new(), (cv ?? new()).Folds, s);

    /// <summary><see cref="Stagewise"/>, for <see cref="Workflow"/>.</summary>
    public static Estimator StagewiseEstimator(Predictors x, PsnrOutcome y, PsnrStagewiseOptions? options = null) =>
        PsnrEstimator.ByStage(x, y, options ?? new());
}

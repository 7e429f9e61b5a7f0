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
        FoldOptions? folds = null,
        RunOptions? run = null
    )
    {
        using var job = Job.Start(run);
        return NestedValidation.Run(job, x, y, options ?? new(), folds ?? new());
    }

    /// <summary>Fits each stage alone: by maximum likelihood, or with a penalty chosen by cross-validation.</summary>
    public static PsnrStagewiseFit Stagewise(Predictors x, PsnrOutcome y, PsnrStagewiseOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Estimators.Nested.Stagewise.Fit(job, x, y, options ?? new());
    }

    /// <summary>Draws three stages, each of which brings in three variables. From setting 1 to 5, their effects fade ever faster.</summary>
    public static PsnrSample Simulate(int n = 500, int p = 100, int setting = 1, double rho = 0, long? seed = null)
    {
        using var job = Job.Start(null);
        return NestedSimulation.Draw(job, n, p, setting, rho, seed);
    }
}

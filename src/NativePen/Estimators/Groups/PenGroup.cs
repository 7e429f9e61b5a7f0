using NativePen.Estimators.Groups;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>
/// Regression with penalties that select groups of columns, and that can smooth the coefficients within each group.
/// Input that cannot be used gives an <see cref="ArgumentException"/> that names the argument and the cause.
/// </summary>
public static class PenGroup
{
    /// <summary>Fits a path.</summary>
    public static PenGroupFit Fit(Predictors x, Responses y, PenGroupOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Fit(job, GroupProblem.Read(job, x, y.Values, options ?? new()));
    }

    /// <summary>Chooses lambda and lambda2 by cross-validation.</summary>
    public static CvPenGroupFit CrossValidate(
        Predictors x,
        Responses y,
        PenGroupOptions? options = null,
        CvPenGroupOptions? cv = null,
        RunOptions? run = null
    )
    {
        using var job = Job.Start(run);
        return GroupValidation.Run(job, GroupProblem.Read(job, x, y.Values, options ?? new()), cv ?? new());
    }

    /// <summary>Splits the rows at random many times, tunes and fits on one part, and tests on the other.</summary>
    public static PenGroupSplits Splits(
        Predictors x,
        Responses y,
        PenGroupOptions? options = null,
        CvPenGroupOptions? cv = null,
        PenGroupSplitOptions? splits = null,
        RunOptions? run = null
    )
    {
        using var job = Job.Start(run);
        long seed = Replicates.SeedOrDraw(job.Dialect, cv?.Folds.Seed);
        return new(
            GroupSplitting.Run(job, GroupProblem.Read(job, x, y.Values, options ?? new()), cv ?? new(), splits ?? new(), seed),
            seed,
            job.Warnings
        );
    }

    /// <summary>
    /// <see cref="Fit(Predictors, Responses, PenGroupOptions, RunOptions)"/>, for <see cref="Workflow"/>.
    /// The choice <paramref name="s"/> is a criterion or a lambda.
    /// </summary>
    public static Estimator Estimator(Predictors x, Responses y, PenGroupOptions? options = null, LambdaChoice? s = null) =>
        new PenGroupEstimator(x, y.Values, options ?? new(), null, s);

    /// <summary>
    /// <see cref="CrossValidate"/>, for <see cref="Workflow"/>.
    /// By default <paramref name="s"/> is the best score.
    /// </summary>
    public static Estimator CvEstimator(
        Predictors x,
        Responses y,
        PenGroupOptions? options = null,
        CvPenGroupOptions? cv = null,
        LambdaChoice? s = null
    ) => new PenGroupEstimator(x, y.Values, options ?? new(), cv ?? new(), s);

    internal static PenGroupFit Fit(Job job, GroupProblem problem)
    {
        double lambda2 = problem.Settings.OneLambda2(job.Dialect);
        using var fitter = new GroupFitter(job, problem, problem.Response.Sample.Weights);
        return GroupValidation.FitWhole(job, problem, fitter, lambda2).Fit;
    }
}

using NativePen.Estimators.Glm;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>
/// Penalised generalised linear models and Cox models: paths of the elastic net, the adaptive lasso, MCP, SCAD and SELO.
/// Input that cannot be used gives an <see cref="ArgumentException"/> that names the argument and the cause.
/// </summary>
public static class PenGlm
{
    /// <summary>Fits a path.</summary>
    public static PenGlmFit Fit(Predictors x, Responses y, PenGlmOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Fit(job, x, y.Values, options ?? new());
    }

    /// <summary>Fits a path, and chooses lambda by cross-validation.</summary>
    public static CvPenGlmFit CrossValidate(
        Predictors x,
        Responses y,
        PenGlmOptions? options = null,
        CvPenGlmOptions? cv = null,
        RunOptions? run = null
    )
    {
        using var job = Job.Start(run);
        return GlmValidation.Run(job, x, y.Values, options ?? new(), cv ?? new());
    }

    /// <summary>
    /// <see cref="Fit(Predictors, Responses, PenGlmOptions, RunOptions)"/>, for <see cref="Workflow"/>.
    /// The choice <paramref name="s"/> is a criterion or a lambda.
    /// </summary>
    public static Estimator Estimator(Predictors x, Responses y, PenGlmOptions? options = null, LambdaChoice? s = null) =>
        new PenGlmEstimator(x, y.Values, options ?? new(), null, s);

    /// <summary>
    /// <see cref="CrossValidate"/>, for <see cref="Workflow"/>.
    /// By default <paramref name="s"/> is one standard error, or under ncvreg's convention the best score.
    /// </summary>
    public static Estimator CvEstimator(
        Predictors x,
        Responses y,
        PenGlmOptions? options = null,
        CvPenGlmOptions? cv = null,
        LambdaChoice? s = null
    ) => new PenGlmEstimator(x, y.Values, options ?? new(), cv ?? new(), s);

    internal static PenGlmFit Fit(Job job, Predictors x, Predictors y, PenGlmOptions options)
    {
        var problem = GlmProblem.Read(job, x, y, options);
        return new GlmFitter(job, problem).Fit(problem.Settings).ToFit(problem, job.Warnings);
    }
}

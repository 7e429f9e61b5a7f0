using NativePen.Families;
using NativePen.Numerics;
using NativePen.Resampling;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary><see cref="PenGlm"/>, for <see cref="Workflow"/>.</summary>
internal sealed class PenGlmEstimator(Predictors x, Predictors y, PenGlmOptions given, CvPenGlmOptions? cv, LambdaChoice? s)
    : PathEstimator<PenGlmOptions>(x, y, given, cv?.Folds)
{
    /// <summary>Other penalties, conventions and measures count rows somewhere, and Cox's ties tell copies from weights.</summary>
    internal override bool TakesCounts =>
        Options is { Penalty: Penalty.Lasso, Convention: not Convention.Ncvreg, Family: not Family.Cox }
        && cv is { Grouped: true, TypeMeasure: not Measure.Auc };

    protected override Distribution Distribution => Options.FamilyChoice.Distribution;

    internal override TunedFit Fit(Job job, Cases cases)
    {
        PenGlmOptions options = OptionsFor(cases);
        if (cv is not null)
            return CrossValidate(job, cases, options, cv);
        if (options.Relax)
            throw job.Refuse(
                "relax",
                $"needs {job.Dialect.Key("cv.penglm")}, which chooses the blend. A bare path stands for its penalised fit."
            );
        PenGlmFit fit = PenGlm.Fit(job, cases.X, cases.Y, options);
        GridPlace chosen = Choose(job, s, fit.Grid, [("aic", fit.Aic), ("bic", fit.Bic)]);
        return Tuned(fit, fit.Model, fit.Path.At(job, [chosen]), cases) with { Lambda = chosen.Mix(fit.Grid) };
    }

    private TunedFit CrossValidate(Job job, Cases cases, PenGlmOptions options, CvPenGlmOptions tuning)
    {
        if (tuning.FoldExclude is not null)
            throw job.Refuse("fold.exclude", "belongs to one draw of the folds, so it cannot serve every replicate.");
        bool isOneError = s?.IsOneError(job.Dialect) ?? GlmSettings.From(job.Dialect, options).Convention == Convention.Glmnet;
        // Only pooling hands back the whole fit, with its held-out predictions.
        tuning = tuning with
        {
            Folds = cases.Plan(tuning.Folds),
            Keep = tuning.Keep && cases.WantsErrors,
        };
        CvPenGlmFit tuned = GlmValidation.Run(job, cases.X, cases.Y, options, tuning);
        (double lambda, double gamma) = isOneError
            ? (tuned.Relaxed?.Lambda1se ?? tuned.Lambda1se, tuned.Relaxed?.Gamma1se ?? 1)
            : (tuned.Relaxed?.LambdaMin ?? tuned.LambdaMin, tuned.Relaxed?.GammaMin ?? 1);
        return Tuned(tuned, tuned.Fit.Model, tuned.Fit.Blend(job, gamma).At(job, [GridPlace.Of(tuned.Fit.Grid, lambda)]), cases);
    }
}

using NativePen.Families;
using NativePen.Numerics;
using NativePen.Resampling;
using NativePen.Solvers;

namespace NativePen.Estimators.Groups;

/// <summary><see cref="PenGroup"/>, for <see cref="Workflow"/>.</summary>
internal sealed class PenGroupEstimator(Predictors x, Predictors y, PenGroupOptions given, CvPenGroupOptions? cv, LambdaChoice? s)
    : PathEstimator<PenGroupOptions>(x, y, given, cv?.Folds)
{
    protected override Distribution Distribution =>
        Options.Family == Family.Cox ? new CoxDistribution(Options.CoxTies) : Distribution.Of(Options.Family);

    internal override TunedFit Fit(Job job, Cases cases)
    {
        var problem = GroupProblem.Read(job, cases.X, cases.Y, OptionsFor(cases));
        TunedFit At(object whole, PenGroupFit path, GridPlace place) => Tuned(whole, path.Model, path.Model.Path.At(job, [place]), cases);
        if (cv is not null)
        {
            bool isOneError = s?.IsOneError(job.Dialect) ?? false;
            CvPenGroupFit tuned = GroupValidation.Run(job, problem, cv with { Folds = cases.Plan(cv.Folds) });
            return At(tuned, tuned.Fit, new(isOneError ? tuned.Index1se : tuned.IndexMin));
        }

        PenGroupFit fit = PenGroup.Fit(job, problem);
        GridPlace chosen = Choose(job, s, fit.Model.Grid, fit.Criteria.Select(one => (one.Name, (IReadOnlyList<double>)one.Values)));
        return At(fit, fit, chosen) with { Lambda = chosen.Mix(fit.Model.Grid) };
    }
}

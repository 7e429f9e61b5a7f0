using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>The fit of some groups with no penalty on beta. It starts afresh, so it depends on nothing but the groups and nu.s.</summary>
/// <param name="State">Without the groups that depend linearly on earlier ones.</param>
/// <param name="Covariance">Of the baseline and beta: the inverse of H.</param>
/// <param name="LogLikelihood">Laplace's approximation.</param>
/// <param name="Edf">The effective degrees of freedom.</param>
/// <param name="Bic">By the number of person-periods.</param>
internal sealed record Refit(FrailtyState State, ResizableSquare Covariance, double LogLikelihood, double Edf, double Bic)
{
    public static Refit Of(Job job, FrailtyProblem problem, double nuS, int[] groups)
    {
        (Spells spells, var solver) = (problem.Spells, new ModeSolver(job, problem, nuS));
        solver.MoveTo(solver.State.Over(groups, problem.Scaling));
        solver.AssembleFisher();
        solver.MoveTo(solver.State.Over(solver.System.IndependentGroups(), problem.Scaling));
        new VarianceSearch(job, problem, solver).Fit();
        solver.AssembleFisher();
        FrailtyState state = solver.State;
        ResizableSquare covariance = solver.System.Invert(Enumerable.Range(0, state.Beta.Length));

        double logLikelihood = solver.Scores.LogLikelihood,
            shrunk = 0;
        for (int id = 0; id < spells.Ids && state.Sigma2 > 0; id++)
            logLikelihood -=
                ((state.Frailty[id] * state.Frailty[id] / state.Sigma2) + Math.Log(1 + (state.Sigma2 * solver.Scores.IdWeights[id]))) / 2;
        for (int period = 0; period < spells.Periods; period++)
        {
            foreach (double entry in covariance[period][..spells.Periods])
                shrunk += nuS * (covariance[period][period] - entry) / spells.Periods;
        }

        double edf = spells.Periods + state.Beta.Length - shrunk + (problem.Options.Sigma2 is null ? 1 : 0);
        return new(state, covariance, logLikelihood, edf, (Math.Log(spells.PersonPeriods) * edf) - (2 * logLikelihood));
    }
}

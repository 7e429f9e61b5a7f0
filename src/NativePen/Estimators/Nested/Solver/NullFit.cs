using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>The fit of the intercepts and the unpenalised columns, where every chain starts.</summary>
/// <param name="Columns">The unpenalised ones.</param>
/// <param name="Stages">For each stage, their coefficients and then the intercept, on the solver's scale.</param>
/// <param name="Pulls">For each stage, the size of each column's score.</param>
internal sealed record NullFit(int[] Columns, double[][] Stages, Slab<double>[] Pulls)
{
    public static NullFit Of(Job job, NestedProblem problem)
    {
        int count = problem.X.Columns;
        Slab<int> all = job.Arena.Copy<int>([.. Enumerable.Range(0, count)]);
        int[] columns = [.. Enumerable.Range(0, count).Where(j => problem.Factors[j] == 0 && problem.FreeStages[j] > 0)];
        var fit = new NullFit(columns, new double[problem.StageCount][], new Slab<double>[problem.StageCount]);
        for (int m = 0; m < problem.StageCount; m++)
        {
            using Job part = job.Part(0);
            var mle = StageMle.Fit(part, problem.X, problem.Rows, m, problem.Settings.Distribution, columns);
            if (mle.Failure is string failure && (mle.IsSeparated || !mle.IsCollinear))
                throw RefuseUnpenalized(job, problem, m, columns, failure);
            double intercept = mle.Intercept + columns.Select((j, k) => mle.Slopes[k] * problem.View.Centre(j)).Sum();
            fit.Stages[m] = [.. columns.Select((j, k) => mle.Slopes[k] / problem.View.Factor(j)), intercept];

            Slab<double> scattered = part.Arena.Filled(problem.X.Rows, 0.0),
                pulls = fit.Pulls[m] = job.Arena.Take<double>(count);
            for (int i = 0; i < mle.Residuals.Length; i++)
                scattered[problem.Rows.Order[i]] = mle.Residuals[i];
            problem.View.Products(all, scattered, pulls);
            TensorPrimitives.Abs<double>(pulls, pulls);
        }

        return fit;
    }

    /// <summary>The largest pull of a penalised column in a stage, over its factor.</summary>
    public double LargestPull(NestedProblem problem, int stage) =>
        Enumerable
            .Range(0, problem.X.Columns)
            .Max(j => problem.Factors[j] > 0 && problem.FreeStages[j] > stage ? Pulls[stage][j] / problem.Factors[j] : 0);

    private static InputException RefuseUnpenalized(Job job, NestedProblem problem, int stage, int[] columns, string failure)
    {
        string listed = Listing.FirstFew(columns, problem.Describe);
        return job.Refuse(
            "x",
            $"{job.WarningPrefix}The unpenalised columns ({listed}) cannot be fitted in "
                + $"{problem.Labels.Describe(stage)}: {failure}. Penalise them, or merge rare levels."
        );
    }
}

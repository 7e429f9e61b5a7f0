using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>Scores every cell of the full fit's grid by its held-out deviance. A fold repeats all else, standardising included.</summary>
internal static class NestedValidation
{
    public static CvPsnrFit Run(Job job, Predictors x, PsnrOutcome y, PsnrOptions options, FoldOptions foldOptions)
    {
        var data = NestedData.Read(job, x, y, options.DropMissing);
        var settings = NestedSettings.From(job, data, options);
        Folds[] repeats = data.PlanFolds(job, foldOptions);
        int count = repeats[0].Count,
            fits = checked(repeats.Length * count);
        var full = new NestedFitter(job, data, settings, 1.0 / (fits + 1));
        PsnrFit fit = full.ToFit();

        using Job rest = job.Part(fits / (fits + 1.0));
        double work = fit.Grid.Count * (double)data.Design.Matrix.Rows * (data.Design.Matrix.Columns + 200);
        double[][] scores = new Replicates(fits, 0, work).Run(
            rest,
            replicate =>
            {
                (int repeat, int fold) = Math.DivRem(replicate.Index, count);
                replicate.Job.WarningPrefix = Folds.Prefix(job.Dialect, repeats, repeat, fold);
                return Score(replicate.Job, data, settings, full.Chains, repeats[repeat], fold).Pack();
            }
        );

        var curve = CvCurve.Pool([.. scores.Select(FoldScore.Unpack).Chunk(count)], null);
        (double[] means, double[] errors) = (curve.Means, curve.StandardErrors);
        int best = full.Eligible.MinBy(k => means[k]);
        int simplest = full.Eligible.Where(k => means[k] <= means[best] + errors[best]).MinBy(k => (fit.Grid[k].Df, means[k]));
        full.WarnOfSeparation(best, simplest);
        return new(fit)
        {
            Cvm = means,
            Cvsd = errors,
            IndexMin = best,
            Index1se = simplest,
            Foldid = repeats[0].Foldid(data.Sample.Rows),
        };
    }

    private static FoldScore Score(Job job, NestedData data, NestedSettings settings, Chain[] chains, Folds folds, int fold)
    {
        var training = new StageRows(data.Stages, Enumerable.Range(0, folds.OfRow.Length).Where(i => folds.OfRow[i] != fold));
        var problem = new NestedProblem(job, data, settings, training);
        using Job silent = job.Part(0);
        Cell[][] cells = new NestedGrid(job, problem).Run(silent, chains);
        SparsePath path = Cell.ToPath(job, problem, cells.SelectMany(chain => chain));

        var rows = new StageRows(data.Stages, folds.Rows(fold));
        DenseMatrix heldOut = problem.X.Gather(job, rows.Order, path.Columns.Span);
        int stages = problem.StageCount,
            count = rows.Order.Length;
        Slab<double> eta = job.Arena.Take<double>(count),
            residuals = job.Arena.Take<double>(count),
            unused = job.Arena.Take<double>(count);
        double[] deviances = new double[path.Count / stages];
        for (int m = 0; m < stages; m++)
        {
            StageRows.Loss loss = rows.LossOf(job.Arena, settings.Distribution, m);
            for (int k = 0; k < deviances.Length; k++)
            {
                job.Checkpoint();
                path.Predict((k * stages) + m, heldOut, default, eta);
                deviances[k] += 2 * loss(eta, residuals, unused);
            }
        }

        return new(count, deviances, [], deviances, null);
    }
}

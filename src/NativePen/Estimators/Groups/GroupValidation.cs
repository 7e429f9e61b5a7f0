using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Groups;

/// <summary>Cross-validation over lambda and lambda2. Each fold makes one basis, which serves all the strengths of smoothing.</summary>
internal static class GroupValidation
{
    private const int MostStrengths = 1000;

    public static CvPenGroupFit Run(Job job, GroupProblem problem, CvPenGroupOptions cv)
    {
        job.Dialect.Require(cv.Nlambda2 is >= 1 and <= MostStrengths, "nlambda2", cv.Nlambda2, $"from 1 to {MostStrengths}");
        Sample sample = problem.Response.Sample;
        Folds[] repeats = Folds.Plan(job, cv.Folds, problem.Source, problem.Distribution, problem.Response);
        Measure measure = cv.TypeMeasure == Measure.Default ? Measure.Deviance : cv.TypeMeasure;
        var validation = new CrossValidation(
            job,
            problem.X,
            problem.Distribution,
            problem.Response,
            repeats,
            measure,
            grouped: true,
            pooled: true
        );
        double wholeShare = 1.0 / (1 + ((double)repeats.Length * repeats[0].Count));

        // The basis of all rows is freed before the folds make theirs, so with several strengths the best path is fitted again at the end.
        GroupGrid[] grids;
        Slab<double> centres;
        (PenGroupFit Fit, double FreeLoss)? whole = null;
        using (Job part = job.Part(wholeShare))
        {
            using var fitter = new GroupFitter(part, problem, sample.Weights);
            centres = problem.HasIntercept ? default : job.Arena.Copy<double>(fitter.Moments.Means);
            double[] strengths = problem.Settings.Lambda2 ?? SmoothingGrid.Of(part, problem, fitter, cv.Nlambda2);
            if (strengths is [double only])
                whole = FitWhole(part, problem, fitter, only);
            grids = whole?.Fit is PenGroupFit fit
                ? [new(fit.Lambda2, fit.Model.Grid, [.. fit.GroupMultiplier])]
                : PlanGrids(part, problem, fitter, strengths);
        }

        Memory<double>[] heldOut = Array.ConvertAll(
            grids,
            grid => job.NewResult<double>(cv.ReturnY ? (long)sample.Rows.Total * grid.Lambda.Length : 0)
        );
        CvCurve[] curves;
        using (Job part = job.Part(1 - wholeShare))
            curves = validation.Run(
                part,
                grids.Sum(grid => grid.Lambda.Length),
                (fold, weights) => FitFold(fold, problem, weights, grids).Select(path => Centred(path, centres)),
                heldOut
            );

        bool isGain = validation.HigherIsBetter;
        int best = CvCurve.FirstBest([.. curves.Select(curve => curve.Means[curve.Choose(isGain).Best])], isGain);
        if (whole is null)
        {
            using Job part = job.Part(0);
            using var fitter = new GroupFitter(part, problem, sample.Weights);
            whole = FitWhole(part, problem, fitter, grids[best].Lambda2);
        }

        Memory<double> means = heldOut[best][..Math.Min(heldOut[best].Length, sample.Rows.Total * curves[best].Means.Length)];
        foreach (ref double value in means.Span)
            value = problem.Distribution.Mean(value);
        double nullDeviance = problem.Settings.IsCox ? curves[best].Deviances[0] : 2 * whole.Value.FreeLoss;
        return new(whole.Value.Fit, grids, curves, best, curves[best].Choose(isGain))
        {
            TypeMeasure = validation.Measure,
            Foldid = repeats[0].Foldid(sample.Rows),
            Y = cv.ReturnY ? new(means, sample.Rows.Total, curves[best].Means.Length) : null,
            NullDeviance = nullDeviance,
        };
    }

    public static (PenGroupFit Fit, double FreeLoss) FitWhole(Job job, GroupProblem problem, GroupFitter fitter, double lambda2)
    {
        fitter.Prepare(lambda2);
        fitter.WarnOfScales(job);
        GroupPath path = fitter.Fit(job, lambda2, PathUse.Result);
        return (path.ToFit(job, problem), path.FreeLoss);
    }

    private static GroupGrid[] PlanGrids(Job job, GroupProblem problem, GroupFitter fitter, double[] strengths) =>
        [
            .. strengths
                .GroupBy(lambda2 => lambda2 > 0)
                .Select(kind => kind.ToArray())
                .SelectMany(kind =>
                {
                    fitter.Prepare(kind[0]);
                    using Job part = job.Part((double)kind.Length / strengths.Length);
                    return new Replicates(kind.Length, 0, 100.0 * problem.X.Rows * problem.X.Columns)
                        .Run(
                            part,
                            replicate =>
                            {
                                replicate.Job.WarningPrefix = $"{job.WarningPrefix}{Describe(job, kind[replicate.Index])}";
                                return fitter.Fit(replicate.Job, kind[replicate.Index], PathUse.Candidate).Grid.Pack();
                            }
                        )
                        .Select(GroupGrid.Unpack);
                }),
        ];

    /// <summary>Each path lives until the next is asked for.</summary>
    private static IEnumerable<SparsePath> FitFold(Job job, GroupProblem problem, Slab<double> weights, GroupGrid[] grids)
    {
        using var fitter = new GroupFitter(job, problem, weights);
        foreach (GroupGrid grid in grids)
        {
            fitter.Prepare(grid.Lambda2);
            using Job part = job.Part(1.0 / grids.Length),
                owner = job.Worker(0);
            if (grids.Length > 1)
                part.WarningPrefix += Describe(job, grid.Lambda2);
            yield return fitter.Fit(part, grid.Lambda2, PathUse.Fold, grid).Coefficients(owner);
        }

        job.MarkReported();
    }

    /// <summary>
    /// A Cox model's folds are pooled, so without this the means of the columns would give each fold's predictions a level of their own.
    /// </summary>
    private static SparsePath Centred(SparsePath path, Slab<double> centres)
    {
        for (int k = 0; k < path.Count && !centres.IsEmpty; k++)
        {
            for (int i = 0; i < path.NonZeros(k); i++)
                path.Intercepts[k] -= centres[path.ColumnsAt(k)[i]] * path.ValuesAt(k)[i];
        }

        return path;
    }

    private static string Describe(Job job, double lambda2) => $"At {job.Dialect.Name("lambda2")} {Dialect.Number(lambda2)}. ";
}

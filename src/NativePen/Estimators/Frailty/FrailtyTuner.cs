using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Chooses lambda in each cell of alpha by nu.s. Fits come first, and then one refit for each model that any of them selected.
/// </summary>
internal sealed class FrailtyTuner(Job job, FrailtyProblem problem)
{
    // Criteria this close are tied, and the first cell wins.
    private const double Tie = 1e-6;

    private readonly DiscnetOptions _options = problem.Options;

    /// <summary>The cells, with alpha running within nu.s. A single one may lack what only fitting it will tell.</summary>
    public static DiscnetCell[] Tune(Job job, FrailtyProblem problem)
    {
        bool validates = problem.Data.Splits.Length > 0;
        using Job search = job.Part(validates ? 0.15 : 1);
        DiscnetCell[] cells = new FrailtyTuner(search, problem).Search();
        using Job validation = job.Part(validates ? 0.85 : 0);
        job.MarkReported();
        return validates
            ? [.. cells.Zip(FrailtyValidation.Score(validation, problem, cells), (cell, cvm) => cell with { Cvm = cvm })]
            : cells;
    }

    /// <summary>A fit that did not converge wins only if none did.</summary>
    public static int Winner(DiscnetCell[] cells) => FirstBest([.. cells.Select(cell => (cell.Cvm ?? cell.Bic, cell.Converged))]);

    /// <summary>The lambdas among which BIC chooses.</summary>
    public static double[] Grid(DiscnetOptions options, double lambdaMax) =>
        options.Lambda is { } given ? [.. given.OrderDescending()]
        : lambdaMax > 0 ? Grids.LogSpaced(lambdaMax, options.LambdaMinRatio, options.Nlambda)
        : [0];

    /// <summary>The fits along a grid, as far as dfmax allows.</summary>
    public static IEnumerable<(double Lambda, FrailtyState State)> Walk(
        Job job,
        FrailtyProblem problem,
        PathWalker walker,
        double alpha,
        double[] grid
    )
    {
        DiscnetOptions options = problem.Options;
        int most = options.Dfmax ?? (options.Lambda is null && !options.Permutes ? problem.Spells.Events / 2 : int.MaxValue);
        foreach ((int k, double lambda) in grid.Index())
        {
            FrailtyState state = walker.Fit(lambda, alpha);
            int df = state.Selected(problem.Scaling).Sum(problem.Scaling.Width);
            if (df > most && k > 0)
                yield break;
            if (df > most && options.Dfmax is not null)
                throw job.Refuse("dfmax", $"is {most}, but the first fit already has {Dialect.Count(df, "non-zero coefficient")}.");
            yield return (lambda, state);
        }
    }

    private static int FirstBest((double Value, bool Converged)[] scores)
    {
        bool anyConverged = scores.Any(score => score.Converged);
        double[] values = Array.ConvertAll(
            scores,
            score => (score.Converged || !anyConverged) && !double.IsNaN(score.Value) ? score.Value : double.PositiveInfinity
        );
        double best = values.Min();
        return Array.FindIndex(values, value => value <= best + Tie);
    }

    private DiscnetCell[] Search()
    {
        if (_options is { Alpha: [double onlyAlpha], NuS: [double onlyNuS], Lambda: [double onlyLambda] })
            return [new(onlyAlpha, onlyNuS, onlyLambda, 0, double.NaN, double.NaN, null, true)];
        (NullFit[] nulls, double[]? levels) = FitNulls();
        int alphas = _options.Alpha.Count,
            count = alphas * nulls.Length;
        double[] GridOf(int cell) =>
            levels is null
                ? Grid(_options, PathWalker.LambdaOf(nulls[cell / alphas].EntryLevel, _options.Alpha[cell % alphas], problem.Spells))
                : [PathWalker.LambdaOf(levels[cell / alphas], _options.Alpha[cell % alphas], problem.Spells)];
        if (count == 1 && GridOf(0) is [double lambda])
            return [new(_options.Alpha[0], _options.NuS[0], lambda, 0, double.NaN, double.NaN, null, true)];

        using Job fitting = job.Part(0.5);
        double[][] packed = new Replicates(count, 0, problem.Work * GridOf(0).Length).Run(
            fitting,
            cell =>
                FitCell(cell.Job, cell.Index / alphas, nulls[cell.Index / alphas], _options.Alpha[cell.Index % alphas], GridOf(cell.Index))
        );
        Candidate[][] paths = [.. packed.Select((path, cell) => Unpack(path, cell / alphas))];
        Dictionary<string, double[]> refits = RefitEach([.. paths.SelectMany(path => path).DistinctBy(candidate => candidate.Model)]);
        bool Converged(Candidate candidate) => candidate.Converged && refits[candidate.Model][1] == 1;
        WarnOfUnfinished([
            .. paths.SelectMany((path, cell) => path.Where(fit => !Converged(fit)).Select(fit => (_options.Alpha[cell % alphas], fit))),
        ]);
        return
        [
            .. paths.Select(
                (path, cell) =>
                {
                    Candidate best = path[
                        FirstBest(Array.ConvertAll(path, candidate => (refits[candidate.Model][0], Converged(candidate))))
                    ];
                    return new DiscnetCell(
                        _options.Alpha[cell % alphas],
                        _options.NuS[cell / alphas],
                        best.Lambda,
                        problem.Scaling.Columns(best.Groups).Length,
                        best.Sigma2,
                        refits[best.Model][0],
                        null,
                        Converged(best)
                    );
                }
            ),
        ];
    }

    /// <summary>In this process, since their results are as large as the data.</summary>
    private unsafe (NullFit[] Nulls, double[]? Levels) FitNulls()
    {
        int count = _options.NuS.Count;
        using Job fitting = job.Part(0.1);
        PermutationLevels? permutations = _options.Permutes ? new(fitting.Arena, problem, count) : null;
        NullFit[] nulls = new Replicates(count, 0, problem.Work).Run(
            fitting,
            ..,
            replicate =>
            {
                var walker = new PathWalker(replicate.Job, problem, _options.NuS[replicate.Index]);
                if (permutations is not null)
                    walker.WriteNullScores(permutations.Scores + replicate.Index, count);
                return walker.Null with { State = walker.Null.State.StoredIn(job.Arena.Take<double>(problem.Spells.Ids)) };
            }
        );
        using Job permuting = job.Part(0.2);
        return (nulls, permutations?.Choose(permuting));
    }

    private double[] FitCell(Job worker, int ridge, NullFit nullFit, double alpha, double[] grid)
    {
        var packer = new Packer();
        foreach (
            (double lambda, FrailtyState state) in Walk(worker, problem, new(worker, problem, _options.NuS[ridge], nullFit), alpha, grid)
        )
            packer.Add(lambda).Add(state.Sigma2).Add(state.Converged).Add(PathWalker.Selected(problem.Scaling, state, lambda));
        return packer.ToArray();
    }

    private static Candidate[] Unpack(double[] packed, int ridge)
    {
        var path = new List<Candidate>();
        for (var unpacker = new Unpacker(packed); !unpacker.IsDone;)
            path.Add(new(ridge, unpacker.Number(), unpacker.Number(), unpacker.Flag(), unpacker.Integers()));
        return [.. path];
    }

    /// <summary>For each model its BIC, and 1 if it converged.</summary>
    private Dictionary<string, double[]> RefitEach(Candidate[] models)
    {
        using Job refitting = job.Part(0.2);
        double[][] results = new Replicates(models.Length, 0, problem.Work).Run(
            refitting,
            replicate =>
            {
                var refit = Refit.Of(replicate.Job, problem, _options.NuS[models[replicate.Index].Ridge], models[replicate.Index].Groups);
                return [refit.Bic, refit.State.Converged ? 1 : 0];
            }
        );
        return models.Select(model => model.Model).Zip(results).ToDictionary();
    }

    private void WarnOfUnfinished((double Alpha, Candidate Fit)[] unfinished)
    {
        if (unfinished is not [(double alpha, Candidate first), ..])
            return;
        job.Warn(
            $"In tuning, {Dialect.Count(unfinished.Length, "fit")} did not converge, the first at lambda {Dialect.Number(first.Lambda)}, "
                + $"alpha {Dialect.Number(alpha)} and {job.Dialect.Name("nu.s")} {Dialect.Number(_options.NuS[first.Ridge])}. "
                + "Such a fit is chosen only if there is no other."
        );
    }

    private sealed record Candidate(int Ridge, double Lambda, double Sigma2, bool Converged, int[] Groups)
    {
        /// <summary>The same for all that share a refit.</summary>
        public string Model { get; } = $"{Ridge}:{string.Join(',', Groups)}";
    }
}

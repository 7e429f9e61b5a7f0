using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>Fits each outcome, shrinks them together, resamples, and puts the results in the caller's units.</summary>
internal sealed class SmrtFitter(Job job, SmrtProblem problem)
{
    private const double Tolerance = 1e-14;

    private readonly int _predictors = problem.Predictors,
        _covariates = problem.Covariates,
        _outcomes = problem.Outcomes.Length;

    private int Effects => _predictors * _outcomes;

    public SmrtFit Fit()
    {
        SmrtOptions options = problem.Options;
        long seed = Replicates.SeedOrDraw(job.Dialect, options.Seed);
        MarginalFit[] fits = ForEachOutcome((part, m) => new MarginalFit(part, job, problem, problem.Outcomes[m]));
        foreach (MarginalFit fit in fits)
            WarnOfSeparation(fit);
        var tuner = new SparseTuner(
            options.Penalty == SmrtPenalty.None ? [0] : options.Lambda?.Order().ToArray(),
            options.Penalty == SmrtPenalty.Hlasso,
            options.BicPenalty ?? Math.Min(Math.Pow(problem.Subjects, 0.1), Math.Log(problem.Subjects))
        );
        (SparseChoice choice, double[] lambda, Matrix path, Matrix bic) = FitPath(fits, tuner);
        double[] Beta(int m) => choice.Beta[(m * _predictors)..((m + 1) * _predictors)];
        ModelPoint[] refits = ForEachOutcome((part, m) => fits[m].Refit(part, job.Arena, Beta(m)));
        Matrix statistics = ByEffect((j, m) => Math.Abs(choice.Beta[(m * _predictors) + j]) / fits[m].Quadratic.Errors[j]);

        var perturbation = new Perturbation(problem, fits, tuner);
        Permutation? permutation = problem.Permutations > 0 ? PlanPermutations(fits, tuner, choice, statistics) : null;
        double perturbing = perturbation.Work * problem.Perturbations,
            permuting = (permutation?.Work ?? 0) * problem.Permutations,
            share = perturbing / Math.Max(perturbing + permuting, 1);
        Matrix? draws = Resample(new(problem.Perturbations, seed, perturbation.Work), share, perturbation.Draw, "perturbation", Unscale);
        // No caller's seed is negative, so the permutations have streams of their own.
        Matrix? perm = permutation is null
            ? null
            : Resample(new(problem.Permutations, ~seed, permutation.Work), 1 - share, permutation.Draw, "permutation", (_, value) => value);

        Matrix beta = ByEffect((j, m) => Unscale(j, choice.Beta[(m * _predictors) + j]));
        bool[] separated = [.. fits.SelectMany(fit => fit.Separated.Skip(_covariates))];
        var evidence = new SmrtEvidence(
            beta,
            statistics,
            ByEffect((j, m) => Unscale(j, fits[m].Quadratic.Centre[j])),
            ByEffect((j, m) => separated[(m * _predictors) + j] ? double.NaN : Unscale(j, fits[m].Quadratic.Errors[j])),
            separated,
            draws,
            perm
        );
        var model = new SmrtModel(
            [.. problem.Outcomes.Select(outcome => outcome.Name)],
            [.. problem.Outcomes.Select(outcome => outcome.Link)],
            beta,
            Gamma(m => refits[m]),
            [.. fits.Select((fit, m) => Thresholds(fit, refits[m].Thresholds, [.. refits[m].Slopes.Span, .. Beta(m)]))],
            problem.X.Schema,
            problem.Z?.Schema
        );
        return new(model, evidence)
        {
            Penalty = options.Penalty,
            Lambda = lambda,
            Path = path,
            Bic = bic,
            LambdaBic = choice.Lambda,
            BicPenalty = tuner.BicPenalty,
            Info = Information(fits),
            GammaInit = Gamma(m => fits[m].Estimate),
            ThetaInit = [.. fits.Select(fit => Thresholds(fit, fit.Estimate.Thresholds, fit.Estimate.Slopes))],
            LogLikelihood = [.. fits.Select(fit => fit.LogLikelihood)],
            Nobs = [.. problem.Outcomes.Select(outcome => outcome.Count)],
            Values = [.. problem.Outcomes.Select(outcome => Keep(outcome.Support))],
            Labels = [.. problem.Outcomes.Select(outcome => outcome.Labels)],
            IsLogical = [.. problem.Outcomes.Select(outcome => outcome.IsLogical)],
            StandardErrors = draws is null ? null : SmrtIntervals.StandardErrors(job, evidence),
            Nfailed = CountFailures(perm),
            Subjects = problem.Subjects,
            Dropped = problem.Sample.Dropped,
            Warnings = job.Warnings,
        };
    }

    private T[] ForEachOutcome<T>(Func<Job, int, T> work)
    {
        var results = new T[_outcomes];
        job.For(
            _outcomes,
            (double)_outcomes * problem.Subjects * (problem.Columns + 20) * (problem.Columns + 20),
            m =>
            {
                using Job part = job.Worker(0);
                results[m] = work(part, m);
            }
        );
        return results;
    }

    private (SparseChoice Choice, double[] Lambda, Matrix Path, Matrix Bic) FitPath(MarginalFit[] fits, SparseTuner tuner)
    {
        var steps = new List<(double Lambda, Slab<double> Beta, double[] Bic)>();
        double? unfinished = null;
        void Record(double lambda, SparseDescent descent, double[] bic)
        {
            Slab<double> beta = job.Arena.Take<double>(Effects);
            for (int m = 0; m < _outcomes; m++)
                descent.CopyTo(m, beta[(m * _predictors)..]);
            steps.Add((lambda, beta, [.. bic]));
            unfinished ??= descent.HasConverged ? null : lambda;
        }

        SparseChoice choice = tuner.Choose(job, [.. fits.Select(fit => fit.Quadratic)], Tolerance, Record);
        if (unfinished is double first)
            job.Warn(
                $"The sparse fit did not converge at lambda {Dialect.Number(first)}, and perhaps later. Leave out nearly collinear columns."
            );
        return (
            choice,
            [.. steps.Select(step => step.Lambda)],
            Tabulate(Effects, steps.Count, (effect, k) => Unscale(effect, steps[k].Beta[effect])),
            Tabulate(steps.Count, _outcomes, (k, m) => steps[k].Bic[m])
        );
    }

    private Permutation PlanPermutations(MarginalFit[] fits, SparseTuner tuner, SparseChoice choice, Matrix statistics) =>
        new(
            problem,
            fits,
            ForEachOutcome((part, m) => fits[m].Refit(part, job.Arena, new double[_predictors])),
            Array.ConvertAll(choice.Lambda, lambda => problem.Options.PermRetune ? tuner : tuner with { Grid = [lambda] }),
            statistics
        );

    private Matrix? Resample(Replicates plan, double share, Func<Replicate, double[]> draw, string noun, Func<int, double, double> convert)
    {
        if (plan.Count == 0)
            return null;
        using Job part = job.Part(share);
        double[][] draws = plan.Run(part, draw);
        if (draws.Count(result => result[^1] != 0) is int unfinished and > 0)
            job.Warn(
                $"The sparse fit did not converge in {unfinished} of {Dialect.Count(plan.Count, noun)}. Leave out nearly collinear columns."
            );
        return Tabulate(Effects, plan.Count, (effect, b) => convert(effect, draws[b][effect]));
    }

    private int[] CountFailures(Matrix? perm)
    {
        int[] failures = new int[_outcomes];
        for (int m = 0; m < _outcomes && perm is not null; m++)
        {
            failures[m] = Enumerable.Range(0, perm.Columns).Count(b => double.IsInfinity(perm[m * _predictors, b]));
            if (failures[m] == 0)
                continue;
            job.Warn(
                $"The refit of {problem.Outcomes[m].Description} was separated in {failures[m]} of "
                    + $"{Dialect.Count(perm.Columns, "permutation")}. Those count against every rejection, so the tests are conservative."
            );
        }

        return failures;
    }

    private void WarnOfSeparation(MarginalFit fit)
    {
        void Warn(int first, int count, string argument, string consequence)
        {
            int[] columns = [.. Enumerable.Range(first, count).Where(j => fit.Separated[j])];
            if (columns.Length == 0)
                return;
            string names = Listing.FirstFew(columns, problem.Describe);
            job.Warn(job.Refuse(argument, $"{fit.Outcome.Description} is partly separated by {names}. {consequence}").Message);
        }

        Warn(
            0,
            _covariates,
            "z",
            "Such a covariate's coefficient is infinite, and the value shown means nothing. The other effects stand."
        );
        Warn(
            _covariates,
            _predictors,
            "x",
            "Such an effect is infinite: its estimate means nothing, even if 0, and it has no standard error, interval or p-value. "
                + "The other effects stand."
        );
    }

    private double Unscale(int effect, double value) => value / problem.Scales[_covariates + (effect % _predictors)];

    private Matrix ByEffect(Func<int, int, double> entry) => Tabulate(_predictors, _outcomes, entry);

    private Matrix Gamma(Func<int, ModelPoint> point) => Tabulate(_covariates, _outcomes, (j, m) => point(m).Slopes[j] / problem.Scales[j]);

    private Matrix Information(MarginalFit[] fits) =>
        Tabulate(
            _predictors,
            Effects,
            (i, effect) =>
            {
                (int m, int j) = Math.DivRem(effect, _predictors);
                double value = fits[m].Quadratic.Information.Row(Math.Min(i, j))[Math.Max(i, j)];
                return value * (problem.Scales[_covariates + i] * problem.Scales[_covariates + j]);
            }
        );

    /// <summary>For columns that are not centred.</summary>
    private ReadOnlyMemory<double> Thresholds(MarginalFit fit, Slab<double> centred, ReadOnlySpan<double> slopes)
    {
        double shift = 0;
        for (int j = 0; j < slopes.Length; j++)
            shift += slopes[j] / problem.Scales[j] * fit.Columns.Means[j];
        return Tabulate(centred.Length - 2, 1, (k, _) => centred[k + 1] + shift).Values;
    }

    private ReadOnlyMemory<double> Keep(Slab<double> values) => Tabulate(values.Length, 1, (k, _) => values[k]).Values;

    private Matrix Tabulate(int rows, int columns, Func<int, int, double> entry) => Tables.Make(job, rows, columns, entry);
}

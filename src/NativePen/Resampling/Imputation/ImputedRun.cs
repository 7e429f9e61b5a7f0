using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>Tunes and fits each imputed data set under one seed, so that the fits differ only by what was imputed.</summary>
internal static class ImputedRun
{
    private const int MostSets = 10_000;

    /// <param name="job">Of the call.</param>
    /// <param name="sets">One estimator, with each set's data.</param>
    /// <param name="options">The settings.</param>
    /// <param name="keep">Packs an estimator's own result, or null.</param>
    public static ImputedFit Run(Job job, IReadOnlyList<Estimator> sets, ImputedOptions options, Func<Job, TunedFit, double[]>? keep)
    {
        Dialect dialect = job.Dialect;
        Check(dialect, sets, options);
        long seed = Replicates.SeedOrDraw(dialect, options.Seed);
        Predictors x = sets[0].Data.X;
        Attempts attempts = Attempts.Run(
            job,
            new(
                sets.Count,
                seed,
                Attempts.Work(
                    x.Rows,
                    x.Variables.Sum(variable => (variable as NumericVariable)?.Width ?? (variable as SparseVariable)?.Width ?? 1)
                )
            ),
            "imputed set",
            (part, replicate, packer) => SetFit.Of(part, sets[replicate.Index], options, seed, keep).Pack(packer)
        );
        SetFit?[] all = Array.ConvertAll(attempts.Results, result => result is null ? null : SetFit.Unpack(result));
        SetFit[] fitted = [.. all.OfType<SetFit>()];
        if (fitted.Length < 2)
            throw job.Refuse("sets", $"only one imputed set could be fitted. {attempts.Problems.First(one => one.Failed).Message}");
        SetFit first = fitted[0];
        if (Array.FindIndex(all, fit => fit?.HasTermsOf(first) == false) is int odd and >= 0)
        {
            throw job.Refuse(
                "sets",
                $"imputed sets {dialect.Position(Array.IndexOf(all, first))} and {dialect.Position(odd)} differ in their columns, in "
                    + "the levels that they take, or in the classes of the outcome."
            );
        }

        int size = first.Estimates.Length;
        double[] coefficients = [.. all.SelectMany(fit => fit?.Estimates ?? Enumerable.Repeat(double.NaN, size))],
            means = Pooling.Mean([.. fitted.Select(fit => fit.Fitted)]);
        return new(new(coefficients, size, all.Length), new(means, means.Length / first.OutcomeCount, first.OutcomeCount))
        {
            Table = [.. Enumerable.Range(0, size).Select(place => Pool(job, fitted, place, options.Level))],
            TermNames = first.Terms,
            OutcomeNames = first.Outcomes,
            Problems = attempts.Problems,
            Seed = seed,
            Warnings = job.Warnings,
            Kept = Array.ConvertAll(all, fit => fit?.Kept),
        };
    }

    private static ImputedRow Pool(Job job, SetFit[] fits, int place, double level)
    {
        job.Checkpoint();
        SetFit first = fits[0];
        (int outcome, int term) = Math.DivRem(place, first.Estimates.Length / first.OutcomeCount);
        double[] estimates = Array.ConvertAll(fits, fit => fit.Estimates[place]);
        PooledTerm? pooled =
            first.Errors.Length == 0 ? null : Pooling.Term(estimates, Array.ConvertAll(fits, fit => fit.Variance(place)), level);
        double share = (double)estimates.Count(estimate => estimate != 0) / fits.Length;
        return new(outcome, term - (first.HasIntercept ? 1 : 0), share, pooled?.Estimate ?? estimates.Average(), pooled);
    }

    private static void Check(Dialect dialect, IReadOnlyList<Estimator> sets, ImputedOptions options)
    {
        dialect.RequireLevel(options.Level);
        if (sets.Count is < 2 or > MostSets)
            throw dialect.Refuse("sets", $"needs from 2 to {MostSets} imputed data sets, but has {sets.Count}.");
        foreach ((int k, Estimator set) in sets.Index())
        {
            (int rows, int first) = (set.Data.X.Rows, sets[0].Data.X.Rows);
            if (rows != first)
                throw dialect.Refuse(
                    "sets",
                    $"imputed set {dialect.Position(k)} has {Dialect.Count(rows, "row")}, but the first has {first}."
                );
            if (set.GetType() != sets[0].GetType())
                throw dialect.Refuse("sets", $"imputed set {dialect.Position(k)} has another estimator than the first.");
        }
    }
}

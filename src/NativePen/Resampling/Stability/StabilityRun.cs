using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>
/// Selection over resamples. A replicate keeps only its non-zero coefficients, so memory follows the models, not the data.
/// </summary>
internal static class StabilityRun
{
    public static StabilityResult Run(Job job, Estimator estimator, StabilityOptions options)
    {
        Dialect dialect = job.Dialect;
        int count = options.Replicates;
        dialect.RequireCount("replicates", count, 2, Attempts.Most);
        dialect.RequireLevel(options.Level);
        if (options.Resampling is not (ResamplingMethod.Bootstrap or ResamplingMethod.Half))
            throw job.Refuse("resampling", "must be the bootstrap or half samples.");

        using var study = new Study(job, estimator, options.Id, Replicates.SeedOrDraw(dialect, options.Seed), count);
        Attempts attempts = study.Run(
            job,
            count,
            (part, _, packer, seed, random) =>
                Selection.Of(study.Refit(part, study.Draw(options.Resampling, random), seed).Beta).Pack(packer)
        );
        Selection?[] all = Array.ConvertAll(attempts.Results, result => result is null ? null : Selection.Unpack(result));
        Selection[] fitted = [.. all.OfType<Selection>()];

        (int[] owners, IReadOnlyList<string>? variables) = Owners(study.Fit);
        int[] VariablesOf(Selection selection) => [.. selection.Places.Select(place => owners[place % owners.Length]).Distinct()];
        int[] chosen = new int[owners[^1] + 1];
        foreach (int variable in fitted.SelectMany(VariablesOf))
            chosen[variable]++;
        return new(job, study, attempts)
        {
            Table = Summarise(job, study.Fit.Beta, fitted, options.Level),
            TermNames = study.Fit.Terms,

            VariableNames = variables,
            VariableShares = Array.ConvertAll(chosen, times => (double)times / fitted.Length),
            Sizes = Array.ConvertAll(all, selection => selection is null ? double.NaN : VariablesOf(selection).Length),
            Draws = options.Keep ? Selection.Tabulate(job, all, study.Fit.Beta.Values.Length) : null,
            Counts = options.Keep ? study.Counts(job, options.Resampling, count) : null,
        };
    }

    /// <summary>Each term's variable. A term that the estimator made is a variable of its own.</summary>
    private static (int[] Owners, IReadOnlyList<string>? Names) Owners(TunedFit fit)
    {
        Schema schema = fit.Schema;
        return (
            [.. schema.Owners(), .. Enumerable.Range(schema.Widths.Length, fit.Beta.Rows - schema.ColumnCount)],
            schema.Variables is null ? null : [.. schema.Variables, .. fit.Terms!.Skip(schema.ColumnCount)]
        );
    }

    private static StabilityRow[] Summarise(Job job, Matrix beta, Selection[] fitted, double level)
    {
        var draws = new List<double>?[beta.Values.Length];
        foreach (Selection selection in fitted)
        {
            foreach ((int k, int place) in selection.Places.Index())
                (draws[place] ??= []).Add(selection.Values[k]);
        }

        var table = new StabilityRow[draws.Length];
        double count = fitted.Length;
        for (int place = 0; place < table.Length; place++)
        {
            job.Checkpoint();
            List<double> values = draws[place] ?? [];
            values.Sort();
            int negative = values.Count(value => value < 0),
                zeros = fitted.Length - values.Count;
            double Ranked(int rank) =>
                rank < negative ? values[rank]
                : rank < negative + zeros ? 0
                : values[rank - zeros];
            (int outcome, int term) = Math.DivRem(place, beta.Rows);
            table[place] = new(
                outcome,
                term,
                beta[term, outcome],
                values.Count / count,
                (values.Count - negative) / count,
                values.Sum() / count,
                Quantiles.Of(Ranked, fitted.Length, (1 - level) / 2),
                Quantiles.Of(Ranked, fitted.Length, (1 + level) / 2)
            );
        }

        return table;
    }
}

using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>Nested cross-validation: each outer fold is predicted by a fit that was tuned without it.</summary>
internal static class HeldOutValidation
{
    // The jackknife leaves out folds in at most this many sets, so that leaving out one row at a time does not cost n squared.
    private const int MostJackknifeSets = 50;

    public static ValidationResult Run(Job job, ValidationRun run, Folds[] repeats)
    {
        Study study = run.Study;
        int count = repeats[0].Count;
        Attempts attempts = study.Run(
            job,
            repeats.Length * count,
            (part, index, packer, seed, _) =>
            {
                (int repeat, int fold) = Math.DivRem(index, count);
                TunedFit fit = study.Refit(part, study.Without(repeats[repeat], fold), seed);
                return run.Predict(part, fit, repeats[repeat].Rows(fold)).Pack(packer);
            }
        );
        Repeat[] all = [.. repeats.Zip(attempts.Results.Chunk(count), (folds, results) => Repeat.Gather(run, folds, results))];
        double[][] estimates = Array.ConvertAll(all, repeat => run.Scorer.Score(job, repeat.Predictions, repeat.Fitted)),
            errors = Array.ConvertAll(all, repeat => Jackknife(job, run.Scorer, repeat));
        double[]?[] scores =
        [
            .. all.SelectMany(one => one.Folds.Select(rows => rows is null ? null : run.Scorer.Score(job, one.Predictions, rows))),
        ];
        // Ranks are compared within a fold, so one without a pair adds nothing to them.
        int FoldsBehind(int k) =>
            run.Scorer.Criteria[k].IsOfRanks
                ? scores.Count(fold => fold is not null && double.IsFinite(fold[k]))
                : all.Where((_, repeat) => double.IsFinite(estimates[repeat][k])).Sum(repeat => repeat.Fitted.Length);
        ValidationRow Row(int k) =>
            run.Row(
                k,
                ValidationRun.MeanOfKnown(estimates.Select(values => values[k])),
                ValidationRun.MeanOfKnown(errors.Select(values => values[k])),
                FoldsBehind(k)
            );

        int[] criteria = [.. Enumerable.Range(0, run.Scorer.Criteria.Length)];
        int fitted = scores.Length - attempts.Failures,
            paired = criteria.Where(k => run.Scorer.Criteria[k].IsOfRanks).Select(FoldsBehind).DefaultIfEmpty(fitted).Min();
        if (paired < fitted)
        {
            job.Warn(
                $"{fitted - paired} of {fitted} outer folds hold no two rows that an outcome puts in order, so their rows do not "
                    + "count in its AUC or concordance. Use fewer folds, and repeat them."
            );
        }

        return new(job, study, attempts)
        {
            Table = [.. criteria.Select(Row)],
            Calibration = [.. Enumerable.Range(0, run.Scorer.Endpoints.Length).SelectMany(endpoint => Curve(run, all, endpoint))],
            Scores = run.Tabulate(scores),
            Foldid = repeats[0].Foldid(study.Rows),
            Links = AmongAllRows(job, study, all[0].Predictions.Links),
            Predictions = AmongAllRows(job, study, all[0].Predictions.Means),
            OuterFolds = count,
        };
    }

    private static double[] Jackknife(Job job, Scorer scorer, Repeat repeat)
    {
        int[][] fitted = repeat.Fitted;
        int sets = Math.Min(fitted.Length, MostJackknifeSets);
        double[][] without =
        [
            .. Enumerable.Range(0, sets).Select(set => scorer.Score(job, repeat.Predictions, [.. fitted.Where((_, k) => k % sets != set)])),
        ];
        double Error(int criterion)
        {
            double mean = without.Sum(values => values[criterion]) / sets;
            return Math.Sqrt((sets - 1.0) / sets * without.Sum(values => (values[criterion] - mean) * (values[criterion] - mean)));
        }

        return [.. Enumerable.Range(0, scorer.Criteria.Length).Select(k => sets < 2 ? double.NaN : Error(k))];
    }

    private static IEnumerable<CalibrationPoint> Curve(ValidationRun run, Repeat[] all, int endpoint)
    {
        int target = run.Scorer.Endpoints[endpoint].Target;
        IEnumerable<double> Predicted(Repeat repeat) =>
            run.Scorer.Scored(target, repeat.Rows).Select(i => repeat.Predictions.Means[endpoint][i]);
        var bins = new CalibrationBins(CalibrationBins.Edges(all.SelectMany(Predicted), run.Bins));
        foreach (Repeat repeat in all)
            run.Scorer.AddTo(bins, endpoint, repeat.Predictions.Means[endpoint], repeat.Rows);
        return run.Curve(endpoint, bins, all.Length, bins.Observed);
    }

    private static Matrix AmongAllRows(Job job, Study study, double[][] columns)
    {
        int rows = study.Rows.Total;
        Memory<double> values = job.NewResult<double>((long)rows * columns.Length);
        foreach ((int k, double[] column) in columns.Index())
            study.Rows.Scatter(column, values.Span.Slice(k * rows, rows), double.NaN);
        return new(values, rows, columns.Length);
    }

    /// <summary>One draw of the folds.</summary>
    /// <param name="Predictions">Each row's, from the fit that left it out.</param>
    /// <param name="Folds">The rows of each, or null if its fit failed.</param>
    private sealed record Repeat(Predictions Predictions, int[]?[] Folds)
    {
        public int[][] Fitted { get; } = [.. Folds.OfType<int[]>()];

        public int[] Rows => [.. Fitted.SelectMany(rows => rows)];

        public static Repeat Gather(ValidationRun run, Folds folds, Unpacker?[] results)
        {
            Predictions predictions = run.Apparent.Blank();
            int[]?[] rows = new int[]?[results.Length];
            foreach ((int fold, Unpacker? result) in results.Index())
            {
                if (result is not null)
                    predictions.Unpack(result, rows[fold] = folds.Rows(fold));
            }

            return new(predictions, rows);
        }
    }
}

using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>
/// The bootstrap's correction for optimism: how much better a fit does on its own sample than on the original rows is taken off the
/// apparent performance.
/// </summary>
internal static class OptimismValidation
{
    public static ValidationResult Run(Job job, ValidationRun run, int count, bool keep)
    {
        (Study study, Scorer scorer, int[] rows) = (run.Study, run.Scorer, run.Study.AllRows);
        int[] endpoints = [.. Enumerable.Range(0, scorer.Endpoints.Length)];
        double[][] edges = Array.ConvertAll(
            endpoints,
            k => CalibrationBins.Edges(scorer.Scored(scorer.Endpoints[k].Target, rows).Select(i => run.Apparent.Means[k][i]), run.Bins)
        );
        CalibrationBins Bins(Scorer by, Predictions predictions, int endpoint)
        {
            var bins = new CalibrationBins(edges[endpoint]);
            by.AddTo(bins, endpoint, predictions.Means[endpoint], rows);
            return bins;
        }

        Attempts attempts = study.Run(
            job,
            count,
            (part, _, packer, seed, random) =>
            {
                int[] counts = study.Draw(ResamplingMethod.Bootstrap, random);
                Predictions predictions = run.Predict(part, study.Refit(part, counts, seed), rows);
                Scorer own = scorer.Counted(study.ByRow(counts));
                packer.Add(Difference(own.Score(part, predictions, rows), scorer.Score(part, predictions, rows)));
                foreach (int k in endpoints)
                    packer.Add(Difference(Bins(own, predictions, k).Gaps(), Bins(scorer, predictions, k).Gaps()));
                return packer;
            }
        );
        double[]?[] optimism = Array.ConvertAll(attempts.Results, result => result?.Numbers());
        ValidationRow Row(int k)
        {
            double[] known = [.. optimism.OfType<double[]>().Select(values => values[k]).Where(double.IsFinite)];
            return run.Row(k, run.ApparentScores[k] - ValidationRun.MeanOfKnown(known), double.NaN, known.Length);
        }

        CalibrationPoint[] Curve(int endpoint)
        {
            double[][] gaps = [.. attempts.Results.OfType<Unpacker>().Select(result => result.Numbers())];
            CalibrationBins bins = Bins(scorer, run.Apparent, endpoint);
            double Corrected(int bin) => bins.Observed(bin) - ValidationRun.MeanOfKnown(gaps.Select(values => values[bin]));
            bool isChance = scorer.KindOf(endpoint) == OutcomeKind.Binary;
            return [.. run.Curve(endpoint, bins, 1, bin => isChance ? Math.Clamp(Corrected(bin), 0, 1) : Corrected(bin))];
        }

        return new(job, study, attempts)
        {
            Table = [.. Enumerable.Range(0, scorer.Criteria.Length).Select(Row)],
            Calibration = [.. endpoints.SelectMany(Curve)],
            Scores = run.Tabulate(optimism),
            Counts = keep ? study.Counts(job, ResamplingMethod.Bootstrap, count) : null,
        };
    }

    private static double[] Difference(double[] own, double[] original) => [.. own.Zip(original, (a, b) => a - b)];
}

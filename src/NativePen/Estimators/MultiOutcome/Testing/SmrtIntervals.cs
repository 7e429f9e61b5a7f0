using MathNet.Numerics.Statistics;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>Standard errors and confidence intervals. A separated effect has neither.</summary>
internal static class SmrtIntervals
{
    public static Matrix StandardErrors(Job job, SmrtEvidence evidence)
    {
        Matrix draws = evidence.Draws!;
        double[] values = new double[draws.Columns];
        return Tables.Make(
            job,
            evidence.Predictors,
            evidence.Outcomes,
            (j, m) =>
                (m * evidence.Predictors) + j is int effect && !evidence.Separated[effect]
                    ? ArrayStatistics.StandardDeviation(Gather(job, draws, effect, values))
                    : double.NaN
        );
    }

    public static double[] Chances(double level) => [(1 - level) / 2, (1 + level) / 2];

    /// <summary>Effects by lower and upper limit.</summary>
    public static Matrix Limits(Job job, SmrtEvidence evidence, double level, SmrtInterval type)
    {
        job.Dialect.RequireLevel(level);
        job.Dialect.RequireDefined("type", type);
        double[] chances = Chances(level);
        Func<int, int, double> limit;
        if (type == SmrtInterval.Quantile)
        {
            Matrix draws = evidence.NeedDraws(job, "type", "quantile");
            double[] values = new double[draws.Columns];
            limit = (effect, side) =>
            {
                Array.Sort(Gather(job, draws, effect, values));
                return Quantiles.OfSorted(values, chances[side]);
            };
        }
        else
        {
            if (type == SmrtInterval.Normal)
                evidence.NeedDraws(job, "type", "normal");
            Matrix errors = type == SmrtInterval.Normal ? StandardErrors(job, evidence) : evidence.SeInit;
            double width = Wald.Multiplier(level);
            limit = (effect, side) => evidence.Beta.Values.Span[effect] + ((side == 0 ? -width : width) * errors.Values.Span[effect]);
        }

        return Tables.Make(
            job,
            evidence.Separated.Length,
            2,
            (effect, side) => evidence.Separated[effect] ? double.NaN : limit(effect, side)
        );
    }

    private static double[] Gather(Job job, Matrix draws, int effect, double[] values)
    {
        job.Checkpoint();
        ReadOnlySpan<double> all = draws.Values.Span;
        for (int b = 0; b < values.Length; b++)
            values[b] = all[(b * draws.Rows) + effect];
        return values;
    }
}

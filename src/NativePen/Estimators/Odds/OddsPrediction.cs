using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Odds;

/// <summary>Applies a proportional-odds fit to new rows.</summary>
internal static class OddsPrediction
{
    /// <summary>Those of the chosen fit, or interpolated at a lambda.</summary>
    public static double[] Coefficients(Job job, PenOddsFit fit, double? s)
    {
        GridPlace place = s is double lambda ? FittedPath.Locate(job, fit.Grid, [lambda], null).Places[0] : new(fit.Index);
        double[] beta = fit.Beta.Column(place.Index).ToArray();
        for (int j = 0; j < beta.Length && place.NextShare != 0; j++)
            beta[j] += place.NextShare * (fit.Beta[j, place.Index + 1] - beta[j]);
        return beta;
    }

    public static double[] Link(Job job, PenOddsFit fit, Predictors newx, Variable? newoffset, double? s)
    {
        double[] beta = Coefficients(job, fit, s);
        (DenseMatrix x, Slab<double> offset) = NewRows.Read(job, fit.Schema, fit.HasOffset, newx, newoffset);
        double[] eta = offset.IsEmpty ? new double[x.Rows] : offset.Span.ToArray();
        for (int j = 0; j < beta.Length; j++)
        {
            if (beta[j] == 0)
                continue;
            // Not a kernel, whose tail rounds differently: equal rows must get equal risks.
            ReadOnlySpan<double> column = x.Column(j);
            for (int i = 0; i < eta.Length; i++)
                eta[i] += beta[j] * column[i];
        }

        return eta.All(double.IsFinite) ? eta : throw job.Refuse("newx", "has values so large that a prediction overflows.");
    }

    /// <summary>Rows by times.</summary>
    public static Matrix Survival(Job job, OddsBaseline baseline, double[] eta, IReadOnlyList<double> times)
    {
        Check(job, "times", times, time => time >= 0, "0 or more");
        return Tabulate(job, eta, [.. times.Select(baseline.LogOddsAt)], (link, logOdds) => 1 / (1 + Math.Exp(logOdds + link)));
    }

    /// <summary>Rows by probabilities.</summary>
    public static Matrix Quantiles(Job job, OddsBaseline baseline, double[] eta, IReadOnlyList<double> probs)
    {
        Check(job, "probs", probs, prob => prob is >= 0 and <= 1, "from 0 to 1");
        return Tabulate(
            job,
            eta,
            [.. probs.Select(prob => Math.Log(prob / (1 - prob)))],
            (link, logOdds) => baseline.TimeToReach(logOdds - link)
        );
    }

    private static void Check(Job job, string argument, IReadOnlyList<double> values, Func<double, bool> isAllowed, string rule)
    {
        if (values.Count == 0)
            throw job.Refuse(argument, "is empty.");
        foreach ((int k, double value) in values.Index())
        {
            if (isAllowed(value))
                continue;
            string found =
                double.IsNaN(value) ? "missing"
                : value < 0 ? $"negative ({Dialect.Number(value)})"
                : Dialect.Number(value);
            throw job.Refuse(argument, $"must be {rule}, but value {job.Dialect.Position(k)} is {found}.");
        }
    }

    private static Matrix Tabulate(Job job, double[] eta, double[] levels, Func<double, double, double> entry)
    {
        Memory<double> values = job.NewResult<double>((long)eta.Length * levels.Length);
        job.For(
            levels.Length,
            10.0 * values.Length,
            k =>
            {
                Span<double> column = values.Span.Slice(k * eta.Length, eta.Length);
                for (int i = 0; i < column.Length; i++)
                    column[i] = entry(eta[i], levels[k]);
            }
        );
        return new(values, eta.Length, levels.Length);
    }
}

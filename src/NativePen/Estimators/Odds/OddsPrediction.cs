using NativePen.Data;
using NativePen.Families;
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
        LinearPredictor.Add(job, x, beta, eta);
        LinearPredictor.RequireFinite(job, eta);
        return eta;
    }

    /// <summary>Rows by times.</summary>
    public static Matrix Survival(Job job, OddsBaseline baseline, double[] eta, IReadOnlyList<double> times)
    {
        job.Dialect.RequireEach("times", times, time => time >= 0, "0 or more");
        return Tabulate(job, eta, [.. times.Select(baseline.LogOddsAt)], (link, logOdds) => Binomial.Mean(-(logOdds + link)));
    }

    /// <summary>Rows by probabilities.</summary>
    public static Matrix Quantiles(Job job, OddsBaseline baseline, double[] eta, IReadOnlyList<double> probs)
    {
        job.Dialect.RequireEach("probs", probs, prob => prob is >= 0 and <= 1, "from 0 to 1");
        return Tabulate(job, eta, [.. probs.Select(LogitLink.Apply)], (link, logOdds) => baseline.TimeToReach(logOdds - link));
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

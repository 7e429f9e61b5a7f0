using System.Numerics;
using NativePen.Data;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Estimators.Frailty;

/// <summary>One set of estimates, on the caller's scale.</summary>
internal sealed record HazardModel(double Intercept, double[] Beta, double[] Baseline, double Sigma2);

/// <summary>Applies fits to new rows, and averages over them if they are of several imputed sets.</summary>
internal sealed record HazardPrediction(HazardLink Link, Schema Schema, bool HasOffset, HazardModel[] Models)
{
    private const int RowsPerTask = 256;

    /// <summary>
    /// One column of linear predictors, or rows by periods. If varying, the rows are one subject's periods, and give one row.
    /// </summary>
    public Matrix Predict(
        Job job,
        Predictors newx,
        Variable? newoffset,
        DiscnetPredictionType type,
        IReadOnlyList<double>? frailty,
        bool varying
    )
    {
        job.Dialect.RequireDefined("type", type);
        (DenseMatrix x, Slab<double> offset) = NewRows.Read(job, Schema, HasOffset, newx, newoffset);
        int periods = Models[0].Baseline.Length;
        if (varying && x.Rows != periods)
        {
            string needs = $"with {job.Dialect.Name("varying")} it needs one for each of the fit's {Dialect.Count(periods, "period")}";
            throw job.Refuse("newx", $"has {Dialect.Count(x.Rows, "row")}, but {needs}.");
        }

        if (frailty is not null && frailty.Count != 1 && frailty.Count != x.Rows)
            throw job.Refuse(
                "frailty",
                $"has length {frailty.Count}, but must have one value, or one for each of {Dialect.Count(x.Rows, "row")}."
            );
        if (frailty?.All(double.IsFinite) == false)
            throw job.Refuse("frailty", "has a missing or infinite value.");

        (int rows, int columns) = type == DiscnetPredictionType.Link ? (x.Rows, 1) : (varying ? 1 : x.Rows, periods);
        Memory<double> values = job.NewResult<double>((long)rows * columns);
        values.Span.Clear();
        Slab<double> eta = job.Arena.Take<double>(x.Rows);
        foreach (HazardModel model in Models)
        {
            Combine(job, model, x, offset, frailty, eta);
            if (type == DiscnetPredictionType.Link)
            {
                for (int i = 0; i < rows; i++)
                    values.Span[i] += eta[i];
                continue;
            }

            var curves = new Curves(model.Baseline, frailty is null ? Math.Sqrt(model.Sigma2) : 0, type, rows);
            job.ForInBatches(
                rows,
                RowsPerTask,
                100.0 * values.Length,
                i =>
                {
                    if (Link == HazardLink.Logit)
                        curves.Add<LogitHazard>(varying ? eta : eta.Slice(i, 1), values.Span[i..]);
                    else
                        curves.Add<CloglogHazard>(varying ? eta : eta.Slice(i, 1), values.Span[i..]);
                }
            );
        }

        foreach (ref double value in values.Span)
            value /= Models.Length;
        return new(values, rows, columns);
    }

    /// <summary>Survival by period, read as steps: 1 before the first period ends, and flat after the last.</summary>
    public static Matrix AtTimes(Job job, Matrix survival, IReadOnlyList<double> times)
    {
        job.Dialect.RequireEach("times", times, time => time >= 0, "0 or more");
        Memory<double> values = job.NewResult<double>((long)survival.Rows * times.Count);
        foreach ((int k, double time) in times.Index())
        {
            Span<double> column = values.Span.Slice(k * survival.Rows, survival.Rows);
            if (time < 1)
                column.Fill(1);
            else
                survival.Column((int)Math.Min(time, survival.Columns) - 1).CopyTo(column);
        }

        return new(values, survival.Rows, times.Count);
    }

    private static void Combine(
        Job job,
        HazardModel model,
        DenseMatrix x,
        Slab<double> offset,
        IReadOnlyList<double>? frailty,
        Span<double> eta
    )
    {
        for (int i = 0; i < eta.Length; i++)
            eta[i] = model.Intercept + (offset.IsEmpty ? 0 : offset[i]) + (frailty?[frailty.Count == 1 ? 0 : i] ?? 0);
        LinearPredictor.Add(job, x, model.Beta, eta);
        LinearPredictor.RequireFinite(job, eta);
    }

    /// <summary>Follows the frailty's distribution among the survivors, in which the frail grow rarer with every period.</summary>
    private sealed class Curves(double[] baseline, double sigma, DiscnetPredictionType type, int stride)
    {
        private readonly NormalRule _rule = NormalRule.ForPrediction(sigma);

        /// <summary>From one linear predictor, or one for each period.</summary>
        public void Add<THazard>(ReadOnlySpan<double> eta, Span<double> values)
            where THazard : struct, IHazard
        {
            Span<double> shares = stackalloc double[_rule.Length];
            _rule.Weights.CopyTo(shares);
            double survival = 1,
                mass = 1;
            for (int period = 0; period < baseline.Length; period++)
            {
                var centre = new Vector<double>(baseline[period] + eta[eta.Length == 1 ? 0 : period]);
                Vector<double> failing = default,
                    surviving = default;
                for (int q = 0; q < shares.Length; q += Vector<double>.Count)
                {
                    Vector<double> e = Vector.Exp(Vector.Clamp(centre + (sigma * Load(_rule.Nodes, q)), new(-700), new(700))),
                        share = Load(shares, q) / mass;
                    (Vector<double> hazard, Vector<double> outliving) = THazard.Chances(e);
                    Store(share * outliving, shares, q);
                    (failing, surviving) = (Fma(share, hazard, failing), Fma(share, outliving, surviving));
                }

                double chance = Math.Min(Vector.Sum(failing), 1),
                    before = survival;
                survival *= Math.Min(mass = Vector.Sum(surviving), 1);
                values[period * stride] += type switch
                {
                    DiscnetPredictionType.Hazard => chance,
                    DiscnetPredictionType.Pmf => before * chance,
                    _ => survival,
                };
            }
        }
    }
}

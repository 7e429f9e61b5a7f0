using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>What penglm and pengroup share as estimators: a family's outcome as targets, and one fit of a path as a tuned fit.</summary>
internal abstract class PathEstimator<TOptions>(Predictors x, Predictors y, TOptions options, FoldOptions? folds)
    : Estimator(
        new Cases(x, y)
        {
            Weights = options.Weights,
            Offset = options.Offset,
            Offsets = options.Offsets,
            Strata = options.Strata,
        }.With(folds)
    )
    where TOptions : PathOptions
{
    /// <summary>The caller's, with the data of all rows.</summary>
    protected TOptions Options => options;

    /// <summary>Reads the outcome.</summary>
    protected abstract Distribution Distribution { get; }

    /// <summary>The place of the lambda that a path with no cross-validation is read at.</summary>
    protected GridPlace Choose(Job job, LambdaChoice? s, double[] grid, IEnumerable<(string Name, IReadOnlyList<double> Values)> criteria)
    {
        s ??= LambdaChoice.Only(options.Lambda);
        if (s?.Lambda is double lambda)
            return FittedPath.Locate(job, grid, [lambda], null).Places[0];
        (string Name, IReadOnlyList<double> Values)[] known = [.. criteria.Where(criterion => criterion.Values.Count > 0)];
        if (s is null)
        {
            string rules = string.Concat(known.Select(criterion => $"{Dialect.Quote(criterion.Name)}, "));
            throw job.Refuse(
                "s",
                $"is needed to choose one fit of the path. Give {rules}one lambda, or the estimator that cross-validates."
            );
        }

        int rule = Array.FindIndex(known, criterion => criterion.Name.Equals(s.Rule, StringComparison.OrdinalIgnoreCase));
        return rule >= 0
            ? new(Enumerable.Range(0, grid.Length).MinBy(k => known[rule].Values[k]))
            : throw s.Refuse(job.Dialect, known.Select(criterion => criterion.Name), orNumber: true);
    }

    internal override Outcomes ReadOutcomes(Job job)
    {
        (Distribution observed, Response response) = Observe(job, Data);
        if (observed is CoxDistribution cox)
            return new(response.Sample, Target.Of(cox.Outcome));
        OutcomeKind kind = options.Family switch
        {
            Family.Binomial or Family.QuasiBinomial or Family.Multinomial => OutcomeKind.Binary,
            Family.Poisson or Family.QuasiPoisson or Family.NegativeBinomial => OutcomeKind.Count,
            _ => OutcomeKind.Continuous,
        };
        int rows = response.Y.Length;
        Target Output(int k) =>
            new(observed.HasSeveralOutputs ? response.ClassNames![k] : null, kind, [.. response.Targets.Slice(k * rows, rows)]);
        return new(response.Sample, [.. Enumerable.Range(0, response.Outputs).Select(Output)]);
    }

    /// <param name="whole">The estimator's own result.</param>
    /// <param name="model">Its path.</param>
    /// <param name="chosen">A path of the one fit.</param>
    /// <param name="training">The rows that made it.</param>
    protected TunedFit Tuned(object whole, FittedPath model, SparsePath chosen, Cases training)
    {
        double[] beta = [.. Enumerable.Range(0, chosen.Outputs).SelectMany(chosen.Dense)];
        Forecast[] Predict(Job job, Cases rows)
        {
            Matrix links = Apply(job, model, chosen, rows, PredictionType.Link);
            if (options.Family == Family.Cox)
                return [Survival(job, model, chosen, training, rows, links.Values.ToArray())];
            Matrix means = Apply(job, model, chosen, rows, PredictionType.Response);
            // A class is told from the rest by its chance, which its own linear predictor does not give.
            double[] Link(int k) =>
                options.Family == Family.Multinomial ? Array.ConvertAll([.. means.Column(k)], LogOdds) : [.. links.Column(k)];
            return [.. Enumerable.Range(0, links.Columns).Select(k => new Forecast(Link(k)) { Mean = [.. means.Column(k)] })];
        }

        return new(whole, model.Schema, new(beta, chosen.ColumnCount, chosen.Outputs), Predict)
        {
            Intercepts = options.Family == Family.Cox ? null : chosen.Intercepts,
        };
    }

    protected TOptions OptionsFor(Cases cases) =>
        options with
        {
            Weights = cases.Weights,
            Offset = cases.Offset,
            Offsets = cases.Offsets,
            Strata = cases.Strata,
        };

    private static double LogOdds(double chance) => Math.Log(Math.Max(chance, 1e-300) / Math.Max(1 - chance, 1e-17));

    private Matrix Apply(Job job, FittedPath model, SparsePath chosen, Cases rows, PredictionType type) =>
        model.Predict(job, chosen, rows.X, type, OptionsFor(rows).Observations(rows.Y).Offset);

    private static int[] StrataOf(Job job, Cases rows, string[]? known)
    {
        if (known is null)
            return new int[rows.X.Rows];
        CategoricalVariable labels = Source.Open(job, "strata", new([rows.Strata!], isFrame: false)).AsCategories(0);
        int[] places = Array.ConvertAll(labels.Levels, level => Array.IndexOf(known, level));
        return Array.ConvertAll(
            labels.Codes,
            code =>
                places[code] >= 0 ? places[code] : throw job.Refuse("strata", $"no training row has {Dialect.Quote(labels.Levels[code])}.")
        );
    }

    private (Distribution Distribution, Response Response) Observe(Job job, Cases cases) =>
        Distribution.Observe(job, Source.Open(job, "x", cases.X), OptionsFor(cases).Observations(cases.Y));

    /// <summary>The baseline is estimated from the training rows, and only if a curve is asked for.</summary>
    private Forecast Survival(Job job, FittedPath model, SparsePath chosen, Cases training, Cases rows, double[] eta)
    {
        CoxBaseline Estimate()
        {
            (Distribution observed, Response response) = Observe(job, training);
            Cases used = response.Sample.Rows.Kept is int[] kept ? new RowTaker(job, kept).Take(training) : training;
            Matrix own = Apply(job, model, chosen, used, PredictionType.Link);
            return CoxBaseline.Of(job, ((CoxDistribution)observed).Outcome, response.Sample.Weights, own.Values.Span);
        }

        (CoxBaseline? baseline, int[]? strata) = (null, null);
        double[] Beyond(double time)
        {
            baseline ??= Estimate();
            strata ??= StrataOf(job, rows, baseline.StrataNames);
            return [.. eta.Select((link, i) => baseline.SurvivalAt(link, strata[i], time))];
        }

        return new(eta) { Beyond = Beyond };
    }
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>The comparators: each stage fitted alone, by maximum likelihood or by a path cross-validated on its subjects.</summary>
internal sealed class Stagewise
{
    private readonly NestedData _data;
    private readonly StagewiseColumns _columns;
    private readonly PsnrStagewiseOptions _options;
    private readonly BinomialDistribution _distribution;
    private readonly StageRows _rows;
    private readonly Folds[] _repeats;

    private Stagewise(Job job, NestedData data, PsnrStagewiseOptions options)
    {
        job.Dialect.RequireDefined("method", options.Method);
        if (options.Support is { } support && support.Count != data.Stages.Count)
            throw job.Refuse("support", $"has {Dialect.Count(support.Count, "stage")}, but the outcome has {data.Stages.Count}.");
        (_data, _options, _distribution, _rows) = (data, options, BinomialDistribution.With(options.Link), data.AllRows());
        _columns = StagewiseColumns.Read(job, data, options);
        _repeats = options.Method == PsnrMethod.Mle ? [] : data.PlanFolds(job, options.Folds);
    }

    private int ColumnCount => _columns.Factors.Length;

    public static PsnrStagewiseFit Fit(Job job, Predictors x, PsnrOutcome y, PsnrStagewiseOptions options)
    {
        var data = NestedData.Read(job, x, y, options.DropMissing);
        var fitter = new Stagewise(job, data, options);
        StageFit[] fits = [.. Enumerable.Range(0, data.Stages.Count).Select(m => fitter.FitStage(job, m))];
        Matrix? Table(Func<StageFit, IEnumerable<double>> column) =>
            options.Method == PsnrMethod.Mle ? new(fits.SelectMany(column).ToArray(), fitter.ColumnCount, fits.Length) : null;
        return new(new(options.Link, data.Stages.Labels, data.Design.Schema, fitter._columns.Treatment, Compress(fits)))
        {
            Method = options.Method,
            Lambda = options.Method == PsnrMethod.Mle ? null : Array.ConvertAll(fits, fit => fit.Lambda),
            StandardErrors = Table(fit => fit.Errors),
            PValues = Table(fit => fit.PValues()),
            AdjustedPValues = Table(fit => fit.AdjustedPValues()),
            Foldid = fitter._repeats is [Folds first, ..] ? first.Foldid(data.Sample.Rows) : null,
            Nobs = fitter._rows.Met,
            Nevents = fitter._rows.Passes,
            Dropped = data.Sample.Dropped,
            Warnings = job.Warnings,
        };
    }

    private static SparsePath Compress(StageFit[] fits)
    {
        int[][] columns = Array.ConvertAll(fits, fit => Enumerable.Range(0, fit.Beta.Length).Where(j => fit.Beta[j] != 0).ToArray());
        int[] starts = [.. Enumerable.Range(0, fits.Length + 1).Select(m => columns.Take(m).Sum(active => active.Length))];
        double[] intercepts = Array.ConvertAll(fits, fit => fit.Intercept);
        double[] values = [.. fits.SelectMany(fit => fit.Beta.Where(b => b != 0))];
        return new(fits[0].Beta.Length, intercepts, starts, columns.SelectMany(active => active).ToArray(), values);
    }

    private StageFit FitStage(Job job, int stage)
    {
        using Job part = job.Part(1.0 / _data.Stages.Count);
        part.WarningPrefix = $"In {_data.Stages.Labels.Describe(stage)}. ";
        int[] support = _options.Support?[stage].Resolve(job.Dialect, "support", _columns.Design) ?? [.. Enumerable.Range(0, ColumnCount)];
        support = [.. support.Distinct().Where(j => double.IsFinite(_columns.Factors[j])).Order()];
        return _options.Method switch
        {
            PsnrMethod.Mle => Maximise(part, stage, support),
            PsnrMethod.Adaptive => CrossValidate(part, stage, support, Penalty.Adaptive, Maximise(part, stage, support).Beta),
            PsnrMethod.Scad => CrossValidate(part, stage, support, Penalty.Scad, null),
            _ => CrossValidate(part, stage, support, Penalty.Lasso, null),
        };
    }

    private StageFit Maximise(Job job, int stage, int[] support)
    {
        var mle = StageMle.Fit(job, _columns.Design.Matrix, _rows, stage, _distribution, support);
        if (mle.Failure is string failure)
        {
            throw job.Refuse(
                "method",
                $"needs the maximum likelihood estimate, and {_data.Stages.Labels.Describe(stage)} has none: "
                    + $"{failure}. Limit its columns with {job.Dialect.Name("support")}, or use the lasso or SCAD."
            );
        }

        var fit = new StageFit(mle.Intercept, new double[ColumnCount], [.. Enumerable.Repeat(double.NaN, ColumnCount)], 0);
        double[] errors = mle.StandardErrors();
        foreach ((int k, int j) in support.Index())
            (fit.Beta[j], fit.Errors[j]) = (mle.Slopes[k], errors[k]);
        return fit;
    }

    private StageFit CrossValidate(Job job, int stage, int[] support, Penalty penalty, double[]? init)
    {
        int[] met = [.. Enumerable.Range(0, _rows.Order.Length).Where(i => _data.Stages.Met[i] > stage)];
        GlmProblem problem = Pose(job, stage, met, support, penalty, init);
        if (!support.Any(j => problem.Moments.Varies(j) && _columns.Factors[j] > 0))
            return Maximise(job, stage, support);

        Folds[] repeats = Array.ConvertAll(_repeats, folds => Restrict(job, folds, stage, met));
        var validation = new CrossValidation(
            job,
            problem.Design.Matrix,
            _distribution,
            problem.Response,
            repeats,
            Measure.Deviance,
            grouped: false
        );
        using Job silent = job.Part(0);
        GlmPath path = new GlmFitter(silent, problem).Fit(problem.Settings);
        SparsePath FitFold(Job fold, Slab<double> weights) => GlmFolds.Fit(fold, problem, weights, path.Lambda, new());
        CvCurve curve = validation.Run(job, path.Lambda.Length, FitFold, default);
        int best = curve.Choose(higherIsBetter: false).Best;
        return new(path.Coefficients.Intercepts[best], path.Coefficients.Dense(best), [], path.Lambda[best]);
    }

    /// <summary>One stage as a binomial problem of its own.</summary>
    private GlmProblem Pose(Job job, int stage, int[] met, int[] support, Penalty penalty, double[]? init)
    {
        RowSelection all = _columns.Rows,
            rows = met.Length == all.Count ? all : new(all.Total, Array.ConvertAll(met, i => all[i]));
        Design design = rows == all ? _columns.Design : Design.Apply(job, _columns.Source, rows, _columns.Design.Schema);
        Slab<double> y = job.Arena.Copy<double>(Array.ConvertAll(met, i => _data.Stages.Passed[i] > stage ? 1.0 : 0));
        var response = new Response(new(rows, [], job.Arena.Filled(met.Length, 1.0)), y, default);
        var moments = Moments.Measure(job, design.Matrix, Sample.Shares(job.Arena, response.Sample.Weights));
        double[] factors = [.. Enumerable.Repeat(double.PositiveInfinity, ColumnCount)];
        foreach (int j in support)
            factors[j] = _columns.Factors[j];
        var settings = GlmSettings.From(
            job.Dialect,
            new()
            {
                Family = Family.Binomial,
                Penalty = penalty,
                Convex = false,
            }
        );
        return new(settings, _columns.Source, design, _distribution, response, moments, factors, init);
    }

    /// <summary>The folds that hold any of a stage's subjects.</summary>
    private Folds Restrict(Job job, Folds folds, int stage, int[] met)
    {
        int[] used = [.. met.Select(i => folds.OfRow[i]).Distinct().Order()];
        if (used.Length < folds.Count && _repeats.Length > 1)
            throw job.Refuse("nfolds", $"leaves a fold with no subject of {_data.Stages.Labels.Describe(stage)}. Use fewer folds.");
        int[] ofRow = Array.ConvertAll(met, i => Array.BinarySearch(used, folds.OfRow[i]));
        return new(ofRow, Array.ConvertAll(used, fold => folds.Labels[fold]));
    }

    private sealed record StageFit(double Intercept, double[] Beta, double[] Errors, double Lambda)
    {
        public IEnumerable<double> PValues() => Beta.Zip(Errors, (b, error) => Wald.PValue(b / error));

        /// <summary>Bonferroni's, over the stage's tests.</summary>
        public IEnumerable<double> AdjustedPValues()
        {
            int tests = Errors.Count(double.IsFinite);
            return PValues().Select(value => Math.Min(tests * value, 1));
        }
    }
}

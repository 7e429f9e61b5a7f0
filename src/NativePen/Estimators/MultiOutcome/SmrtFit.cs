using NativePen.Data;
using NativePen.Estimators.MultiOutcome;
using NativePen.Numerics;

namespace NativePen;

/// <summary>A kind of confidence interval.</summary>
public enum SmrtInterval
{
    /// <summary>Quantiles of the perturbations.</summary>
    Quantile,

    /// <summary>The estimate plus and minus a multiple of the perturbations' standard deviation.</summary>
    Normal,

    /// <summary>The estimate plus and minus a multiple of the unpenalised standard error.</summary>
    Asymptotic,
}

/// <summary>The fit of <see cref="Smrt"/>, in the caller's units. An effect is a position in <see cref="Beta"/>'s values.</summary>
public sealed class SmrtFit
{
    private static readonly Matrix Empty = new(default, 0, 0);

    internal SmrtFit(SmrtModel model, SmrtEvidence evidence) => (Model, Evidence) = (model, evidence);

    /// <summary>The outcomes' names.</summary>
    public IReadOnlyList<string> OutcomeNames => Model.Outcomes;

    /// <summary>The predictors' names, with a dummy for each level but the first; null if they had none.</summary>
    public IReadOnlyList<string>? ColumnNames => Model.Schema.Columns;

    /// <summary>The penalty used.</summary>
    public SmrtPenalty Penalty { get; internal init; }

    /// <summary>The sparse estimates, predictors by outcomes. A positive effect raises the outcome.</summary>
    public Matrix Beta => Model.Beta;

    /// <summary>The covariates' coefficients, refitted beside <see cref="Beta"/>.</summary>
    public Matrix Gamma => Model.Gamma;

    /// <summary>Each outcome's thresholds, refitted beside <see cref="Beta"/>: one for each support point but the last.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Theta => Model.Theta;

    /// <summary>The size of each sparse estimate over its unpenalised standard error.</summary>
    public Matrix Stat => Evidence.Stat;

    /// <summary>The grid, rising.</summary>
    public IReadOnlyList<double> Lambda { get; internal init; } = [];

    /// <summary>Effects by lambdas.</summary>
    public Matrix Path { get; internal init; } = Empty;

    /// <summary>Each outcome's share of the criterion, lambdas by outcomes.</summary>
    public Matrix Bic { get; internal init; } = Empty;

    /// <summary>The lambda chosen for each outcome.</summary>
    public IReadOnlyList<double> LambdaBic { get; internal init; } = [];

    /// <summary>The criterion's price for a non-zero effect.</summary>
    public double BicPenalty { get; internal init; }

    /// <summary>The unpenalised estimates.</summary>
    public Matrix BetaInit => Evidence.BetaInit;

    /// <summary>Their standard errors.</summary>
    public Matrix StandardErrorsInit => Evidence.SeInit;

    /// <summary>Their profile information: a square matrix for each outcome, side by side.</summary>
    public Matrix Info { get; internal init; } = Empty;

    /// <summary>The covariates' coefficients in the unpenalised fits.</summary>
    public Matrix GammaInit { get; internal init; } = Empty;

    /// <summary>The thresholds of the unpenalised fits.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> ThetaInit { get; internal init; } = [];

    /// <summary>Of each unpenalised fit.</summary>
    public IReadOnlyList<double> LogLikelihood { get; internal init; } = [];

    /// <summary>The number of rows in which each outcome is seen.</summary>
    public IReadOnlyList<int> Nobs { get; internal init; } = [];

    /// <summary>Each outcome's support points. An infinite one holds the censored rows beyond every exact value.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Values { get; internal init; } = [];

    /// <summary>The labels of each categorical outcome's support points, and null for the other outcomes.</summary>
    public IReadOnlyList<IReadOnlyList<string>?> Labels { get; internal init; } = [];

    /// <summary>For each effect, whether its unpenalised estimate is infinite. It then has no error, interval or p-value.</summary>
    public IReadOnlyList<bool> Separated => Evidence.Separated;

    /// <summary>The estimates, effects by perturbations; null if there were none.</summary>
    public Matrix? Draws => Evidence.Draws;

    /// <summary>The standard deviations of <see cref="Draws"/>, predictors by outcomes.</summary>
    public Matrix? StandardErrors { get; internal init; }

    /// <summary>The statistics, effects by permutations; null if there were none.</summary>
    public Matrix? Perm => Evidence.Perm;

    /// <summary>For each outcome, the number of permutations whose refit failed. Their statistics are infinite.</summary>
    public IReadOnlyList<int> Nfailed { get; internal init; } = [];

    /// <summary>The rows dropped for a missing predictor or covariate.</summary>
    public IReadOnlyList<int> Dropped { get; internal init; } = [];

    /// <summary>What the call had to say. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal SmrtModel Model { get; }

    internal SmrtEvidence Evidence { get; }

    internal IReadOnlyList<bool> IsLogical { get; init; } = [];

    internal int Subjects { get; init; }

    /// <summary>Tests which predictors act on which outcomes. It refits nothing.</summary>
    public SmrtTest Test(SmrtTestOptions? options = null) => With(job => new SmrtTester(job, Evidence, options ?? new()).Test());

    /// <summary>Effects by lower and upper limit.</summary>
    public Matrix Confint(double level = 0.95, SmrtInterval type = SmrtInterval.Quantile) =>
        With(job => SmrtIntervals.Limits(job, Evidence, level, type));

    /// <summary>x beta + z gamma, rows by outcomes.</summary>
    public Matrix Predict(Predictors newx, Predictors? newz = null) => With(job => Model.Link(job, newx, newz));

    /// <summary>Rows by one outcome's support points: the chance of each or, if cumulative, of it and those below.</summary>
    public Matrix PredictDistribution(int outcome, Predictors newx, Predictors? newz = null, bool cumulative = false) =>
        With(job => Model.Distribution(job, Model.Link(job, newx, newz), outcome, cumulative));

    /// <summary>
    /// In one column, the first of one outcome's <see cref="Values"/> at which each row's distribution function reaches 1/2.
    /// </summary>
    public Matrix PredictMedian(int outcome, Predictors newx, Predictors? newz = null)
    {
        using var job = Job.Start(null);
        int[] points = Model.Medians(job, Model.Link(job, newx, newz), outcome);
        return Tables.Make(job, points.Length, 1, (i, _) => Values[outcome].Span[points[i]]);
    }

    private static T With<T>(Func<Job, T> work)
    {
        using var job = Job.Start(null);
        return work(job);
    }
}

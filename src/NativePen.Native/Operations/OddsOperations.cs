using NativePen.Estimators.Odds;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The operations of penodds.</summary>
internal static class OddsOperations
{
    private static readonly PenOddsOptions Usual = new();

    private static readonly Choices<Output> Outputs = new(
        ("link", Output.Link),
        ("response", Output.Response),
        ("survival", Output.Survival),
        ("quantile", Output.Quantile),
        ("coefficients", Output.Coefficients)
    );

    private enum Output
    {
        Link,
        Response,
        Survival,
        Quantile,
        Coefficients,
    }

    public static Fields Fit(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenOddsOptions options) = ReadProblem(arguments);
        arguments.RefuseUnread();
        return OddsFields.Write(PenOdds.Fit(job, x, y, options));
    }

    public static Estimator AsEstimator(Arguments arguments, LambdaChoice? s)
    {
        LambdaChoice.RequireNone(arguments.Dialect, s, "penodds");
        (Predictors x, Predictors y, PenOddsOptions options) = ReadProblem(arguments);
        return new PenOddsEstimator(x, y, options);
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        PenOddsFit fit = OddsFields.Read(arguments);
        (Output output, double? s) = (arguments.Choice("type", Outputs) ?? Output.Link, arguments.Number("s"));
        (Predictors? newx, Variable? newoffset) = (arguments.Predictors("newx"), arguments.Vector("newoffset"));
        (double[]? times, double[]? probs) = (arguments.Numbers("times"), arguments.Numbers("probs"));
        arguments.RefuseUnread();
        if (times is not null && output != Output.Survival)
            throw job.Refuse("times", "applies only to type \"survival\".");
        if (probs is not null && output != Output.Quantile)
            throw job.Refuse("probs", "applies only to type \"quantile\".");
        if (s is not null && output is Output.Survival or Output.Quantile)
            throw job.Refuse("s", $"only the chosen fit has curves and quantiles: refit with that {job.Dialect.Name("lambda")}.");
        if (output == Output.Coefficients)
            return new() { { "values", OddsPrediction.Coefficients(job, fit, s) } };

        double[] eta = OddsPrediction.Link(job, fit, newx ?? throw arguments.Missing("newx"), newoffset, s);
        return output switch
        {
            Output.Survival => new()
            {
                { "at", times ??= fit.Baseline.Times },
                { "values", OddsPrediction.Survival(job, fit.Baseline, eta, times) },
            },
            Output.Quantile => new() { { "at", probs ??= [0.5] }, { "values", OddsPrediction.Quantiles(job, fit.Baseline, eta, probs) } },
            _ => new() { { "values", output == Output.Response ? Array.ConvertAll(eta, Math.Exp) : eta } },
        };
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        (int n, double censoring, double[]? beta) = (
            arguments.Integer("n") ?? 100,
            arguments.Number("censoring") ?? 0.25,
            arguments.Numbers("beta")
        );
        (double rho, long? seed) = (arguments.Number("rho") ?? 0.2, arguments.Seed());
        arguments.RefuseUnread();
        PenOddsSample sample = OddsSimulation.Draw(job, n, censoring, beta, rho, seed);
        return new()
        {
            { "x", sample.X },
            { "time", sample.Time },
            { "status", sample.Status },
            { "beta", sample.Beta },
            { "sigma", sample.Sigma },
            { "c0", sample.C0 },
        };
    }

    private static (Predictors X, Predictors Y, PenOddsOptions Options) ReadProblem(Arguments arguments)
    {
        Predictors x = arguments.NeedPredictors("x");
        Predictors y = arguments.NeedPredictors("y");
        bool isInitNamed = arguments.Find("init") is null or { Kind: Kind.Strings };
        var options = new PenOddsOptions
        {
            Penalty = arguments.Choice("penalty", OddsFields.Penalties) ?? Usual.Penalty,
            Criterion = arguments.Choice("criterion", OddsFields.Criteria) ?? Usual.Criterion,
            Init = isInitNamed ? arguments.Choice("init", OddsFields.Inits) ?? Usual.Init : OddsInit.User,
            InitBeta = isInitNamed ? null : arguments.ByColumn("init"),
            Lambda = arguments.Numbers("lambda"),
            Nlambda = arguments.Integer("nlambda") ?? Usual.Nlambda,
            LambdaMinRatio = arguments.Number("lambda.min.ratio"),
            PenaltyFactor = arguments.ByColumn("penalty.factor"),
            Unpenalized = arguments.Columns("unpenalized"),
            Exclude = arguments.Columns("exclude"),
            Offset = arguments.Vector("offset"),
            Standardize = arguments.Flag("standardize") ?? Usual.Standardize,
            Method = arguments.Choice("method", OddsFields.Methods) ?? Usual.Method,
            Nsim = arguments.Integer("nsim") ?? Usual.Nsim,
            Seed = arguments.Seed(),
            Thresh = arguments.Number("thresh") ?? Usual.Thresh,
            Maxit = arguments.Integer("maxit") ?? Usual.Maxit,
            DropMissing = arguments.DropMissing(),
        };
        return (x, y, options);
    }
}

using NativePen.Data;
using NativePen.Estimators.MultiOutcome;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The operations of smrt.</summary>
internal static class MultiOutcomeOperations
{
    private static readonly Choices<SmrtScope> Scopes = new(("predictor", SmrtScope.Predictor), ("global", SmrtScope.Global));

    private static readonly Choices<SmrtAdjustment> Adjustments = new(
        ("stepdown", SmrtAdjustment.Stepdown),
        ("sup", SmrtAdjustment.Sup),
        ("bonferroni", SmrtAdjustment.Bonferroni),
        ("none", SmrtAdjustment.None)
    );

    private static readonly Choices<SmrtReference> References = new(
        ("permutation", SmrtReference.Permutation),
        ("resampling", SmrtReference.Resampling),
        ("normal", SmrtReference.Normal)
    );

    private static readonly Choices<SmrtMethod> Methods = new(("guarded", SmrtMethod.Guarded), ("paper", SmrtMethod.Paper));

    private static readonly Choices<SmrtInterval> Intervals = new(
        ("quantile", SmrtInterval.Quantile),
        ("normal", SmrtInterval.Normal),
        ("asymptotic", SmrtInterval.Asymptotic)
    );

    private static readonly Choices<Output> Outputs = new(
        ("link", Output.Link),
        ("prob", Output.Prob),
        ("cdf", Output.Cdf),
        ("median", Output.Median)
    );

    private enum Output
    {
        Link,
        Prob,
        Cdf,
        Median,
    }

    public static Fields Fit(Job job, Arguments arguments)
    {
        (Predictors x, SmrtOutcome[] y, SmrtOptions options) = ReadProblem(arguments);
        arguments.RefuseUnread();
        return MultiOutcomeFields.Write(job, Smrt.Fit(job, x, y, options));
    }

    public static Estimator AsEstimator(Arguments arguments, LambdaChoice? s)
    {
        LambdaChoice.RequireNone(arguments.Dialect, s, "smrt");
        (Predictors x, SmrtOutcome[] y, SmrtOptions options) = ReadProblem(arguments);
        return new SmrtEstimator(x, y, options);
    }

    public static Fields Test(Job job, Arguments arguments)
    {
        SmrtEvidence evidence = MultiOutcomeFields.ReadEvidence(job, arguments);
        var usual = new SmrtTestOptions();
        var options = new SmrtTestOptions
        {
            K = arguments.Integer("k") ?? usual.K,
            Fwer = arguments.Number("fwer") ?? usual.Fwer,
            Scope = arguments.Choice("scope", Scopes) ?? usual.Scope,
            Adjust = arguments.Choice("adjust", Adjustments) ?? usual.Adjust,
            Reference = arguments.Choice("reference", References) ?? usual.Reference,
            Nfalse = arguments.Integer("nfalse") ?? usual.Nfalse,
            Fdp = arguments.Number("fdp"),
            Method = arguments.Choice("method", Methods) ?? usual.Method,
        };
        arguments.RefuseUnread();
        SmrtTest test = new SmrtTester(job, evidence, options).Test();
        return new()
        {
            { "p.adjusted", test.AdjustedPValues },
            { "reject", new Table(test.Reject, evidence.Outcomes) },
            { "count", test.Count },
            { "k", options.K },
            { "fwer", options.Fwer },
            { "scope", Scopes.WordFor(options.Scope) },
            { "adjust", Adjustments.WordFor(options.Adjust) },
            { "reference", References.WordFor(options.Reference) },
            { "method", Methods.WordFor(options.Method) },
            { "nfalse", test.Nfalse },
            { "fdp", options.Fdp },
            { "ndraws", test.Ndraws },
        };
    }

    public static Fields Confint(Job job, Arguments arguments)
    {
        SmrtEvidence evidence = MultiOutcomeFields.ReadEvidence(job, arguments);
        (double level, SmrtInterval type) = (arguments.Number("level") ?? 0.95, arguments.Choice("type", Intervals) ?? default);
        arguments.RefuseUnread();
        return new()
        {
            { "limits", SmrtIntervals.Limits(job, evidence, level, type) },
            { "probs", SmrtIntervals.Chances(level) },
            { "level", level },
        };
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        SmrtModel model = MultiOutcomeFields.ReadModel(job, arguments);
        Output output = arguments.Choice("type", Outputs) ?? Output.Link;
        (Predictors newx, Predictors? newz) = (arguments.NeedPredictors("newx"), arguments.Predictors("newz"));
        int outcome = ReadOutcome(arguments, model);
        arguments.RefuseUnread();
        Matrix eta = model.Link(job, newx, newz);
        object? values = output switch
        {
            Output.Link => eta,
            Output.Median => Positions.Of(model.Medians(job, eta, outcome)),
            _ => model.Distribution(job, eta, outcome, output == Output.Cdf),
        };
        return new() { { "values", values }, { "outcome", Positions.Of(outcome) } };
    }

    public static Fields Concordance(Job job, Arguments arguments)
    {
        var link = Source.Open(job, "eta", arguments.NeedPredictors("eta"));
        SmrtOutcome[] y = MultiOutcomeArguments.Outcomes(arguments);
        arguments.RefuseUnread();
        if (y.Length != link.AllNumbers.Length)
            throw job.Refuse("y", $"has {Dialect.Count(y.Length, "outcome")}, but the fit has {link.AllNumbers.Length}.");
        var rows = new RowSelection(link.Rows);
        RankedOutcome[] outcomes = SmrtProblem.ReadOutcomes(job, y, link, rows);
        double[] each = [.. outcomes.Select((outcome, m) => OutcomeConcordance.Of(outcome, link.Read(rows, m)))];
        return new() { { "concordance", each }, { "mean", each.Average() } };
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        var usual = new SmrtDesign();
        Matrix? beta = arguments.Find("beta") switch
        {
            null => null,
            { Rank: 2 } matrix => matrix.ReadMatrix(job.Arena, matrix.Rows, matrix.Columns),
            Argument vector => new(vector.Numbers(), vector.Rows, 1),
        };
        var design = new SmrtDesign
        {
            N = arguments.Integer("n") ?? usual.N,
            Beta = beta is null ? null : [.. Enumerable.Range(0, beta.Columns).Select(m => beta.Column(m).ToArray())],
            Maf = arguments.Number("maf") ?? usual.Maf,
            Rho = arguments.Number("rho") ?? usual.Rho,
            Ld = arguments.Number("ld") ?? usual.Ld,
            Levels = arguments.Integer("levels") ?? usual.Levels,
            Mixed = arguments.Flag("mixed") ?? usual.Mixed,
            Seed = arguments.Seed(),
        };
        arguments.RefuseUnread();
        SmrtSample sample = new SmrtSimulation(job, design).Draw();
        return new()
        {
            { "x", sample.X },
            { "y", sample.Y },
            { "status", sample.Status },
            { "beta", sample.Beta },
        };
    }

    private static (Predictors X, SmrtOutcome[] Y, SmrtOptions Options) ReadProblem(Arguments arguments)
    {
        var usual = new SmrtOptions();
        return (
            arguments.NeedPredictors("x"),
            MultiOutcomeArguments.Outcomes(arguments),
            new()
            {
                Z = arguments.Predictors("z"),
                Penalty = arguments.Choice("penalty", MultiOutcomeFields.Penalties) ?? usual.Penalty,
                Lambda = arguments.Numbers("lambda"),
                BicPenalty = arguments.Number("bic.penalty"),
                Nperturb = arguments.Integer("nperturb") ?? usual.Nperturb,
                Nperm = arguments.Integer("nperm") ?? usual.Nperm,
                PerturbWeights = arguments.Predictors("perturb.weights"),
                PermIndex = arguments.Predictors("perm.index"),
                PermRetune = arguments.Flag("perm.retune") ?? usual.PermRetune,
                Thresh = arguments.Number("thresh") ?? usual.Thresh,
                Seed = arguments.Seed(),
                DropMissing = arguments.DropMissing(),
            }
        );
    }

    private static int ReadOutcome(Arguments arguments, SmrtModel model)
    {
        if (arguments.Find("outcome") is not Argument given)
            return 0;
        if (given.Length != 1)
            throw given.Refuse("must be one name or position.");
        int outcome = given.IsNumeric
            ? arguments.Indices("outcome")![0]
            : MultiOutcomeArguments.Find(given, given.Strings()[0], model.Outcomes);
        model.RequireOutcome(arguments.Dialect, outcome);
        return outcome;
    }
}

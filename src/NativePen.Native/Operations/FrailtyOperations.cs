using NativePen.Data;
using NativePen.Estimators.Frailty;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>The operations of discnet.</summary>
internal static class FrailtyOperations
{
    private static readonly DiscnetOptions Usual = new();

    private static readonly Choices<bool> Calibrated = new(("calibrated", true), ("ridge", false));

    private static readonly Choices<DiscnetPredictionType> Types = new(
        ("link", DiscnetPredictionType.Link),
        ("hazard", DiscnetPredictionType.Hazard),
        ("survival", DiscnetPredictionType.Survival),
        ("pmf", DiscnetPredictionType.Pmf)
    );

    private static readonly Choices<DiscnetDesign> Designs = new(
        ("correlated", DiscnetDesign.Correlated),
        ("independent", DiscnetDesign.Independent),
        ("cont", DiscnetDesign.Continuous),
        ("cat", DiscnetDesign.Categorical),
        ("mixed", DiscnetDesign.Mixed)
    );

    public static Fields Fit(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, DiscnetOptions options) = (
            arguments.NeedPredictors("x"),
            arguments.NeedPredictors("y"),
            ReadOptions(arguments)
        );
        arguments.RefuseUnread();
        return FrailtyFields.Write(Discnet.Fit(job, x, y, options));
    }

    public static Estimator AsEstimator(Arguments arguments, LambdaChoice? s)
    {
        LambdaChoice.RequireNone(arguments.Dialect, s, "discnet");
        return new DiscnetEstimator(arguments.NeedPredictors("x"), arguments.NeedPredictors("y"), ReadOptions(arguments));
    }

    public static Fields FitImputed(Job job, Arguments arguments)
    {
        // Each set comes in a list of its own, as "x", so that it is read as any other x is.
        Predictors[] sets = Array.ConvertAll(arguments.Need("x").Items(), set => Arguments.OfCall(set).NeedPredictors("x"));
        Predictors y = arguments.NeedPredictors("y");
        (double minShare, DiscnetOptions options) = (
            arguments.Number("min.share") ?? new DiscnetImputedOptions().MinShare,
            ReadOptions(arguments)
        );
        arguments.RefuseUnread();
        return FrailtyFields.Write(ImputedFitter.Fit(job, sets, y, options, minShare));
    }

    /// <summary>With neither new rows nor the row at the training means, gives the coefficients.</summary>
    public static Fields Predict(Job job, Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        (Predictors? newx, Variable? newoffset) = (arguments.Predictors("newx"), arguments.Vector("newoffset"));
        (DiscnetPredictionType type, double? s) = (arguments.Choice("type", Types) ?? DiscnetPredictionType.Link, arguments.Number("s"));
        (double[]? frailty, bool varying) = (arguments.Numbers("frailty"), arguments.Flag("varying") ?? false);
        (bool calibrated, bool atMeans) = (arguments.Choice("baseline", Calibrated) ?? true, arguments.Flag("at.means") ?? false);
        double[]? times = arguments.Numbers("times");
        arguments.RefuseUnread();
        if (arguments.Find("frailty")?.Kind == Kind.Logical)
            throw job.Refuse(
                "frailty",
                "must be the numbers to condition on, not true, false or missing. Leave it out to integrate the frailty out."
            );
        if (times is not null && type != DiscnetPredictionType.Survival)
            throw job.Refuse("times", "applies only to type \"survival\".");
        if (s is not null && fit.Find("refits") is not null)
            throw job.Refuse("s", "a pooled fit has no path. Each of its fits has one.");

        Schema schema = fit.NeedSchema();
        HazardModel[] models = s is double lambda
            ? [FrailtyFields.ReadPath(fit, schema).Nearest(job, lambda)]
            : Array.ConvertAll(FrailtyFields.ReadRefits(fit, schema), refit => refit.Model(calibrated));
        var prediction = new HazardPrediction(
            fit.Choice("link", FrailtyFields.Links) ?? throw fit.Missing("link"),
            schema,
            fit.NeedFlag("offset"),
            models
        );
        if (atMeans)
        {
            newx = Predictors.RowMajor(fit.Sized("means", schema.ColumnCount), 1, schema.ColumnCount);
            newoffset = fit.Sized("offset.mean", 1);
            prediction = prediction with
            {
                Schema = new(null, [.. Enumerable.Repeat(1, schema.ColumnCount)], null, null),
                HasOffset = true,
            };
        }

        if (newx is null)
            return new() { { "coefficients", Pooling.Mean([.. models.Select(model => (double[])[model.Intercept, .. model.Beta])]) } };
        Matrix values = prediction.Predict(job, newx, newoffset, type, frailty, varying);
        if (times is not null)
            values = HazardPrediction.AtTimes(job, values, times);
        return new() { { "values", type == DiscnetPredictionType.Link ? values.Values : (object)values } };
    }

    public static Fields Terms(Job job, Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        double level = arguments.Number("level") ?? throw arguments.Missing("level");
        arguments.RefuseUnread();
        PooledTerm[] terms = FrailtyTerms.Of(job.Dialect, FrailtyFields.ReadRefits(fit, fit.NeedSchema()), level);
        Fields fields = FrailtyFields.Write(terms);
        fields.Add("statistic", terms.Column(term => term.Estimate / term.StandardError));
        fields.Add("ratio", terms.Column(term => Math.Exp(term.Estimate)));
        fields.Add("ratio.lower", terms.Column(term => Math.Exp(term.Lower)));
        fields.Add("ratio.upper", terms.Column(term => Math.Exp(term.Upper)));
        return fields;
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        (int n, int p) = (arguments.Integer("n") ?? 150, arguments.Integer("p") ?? 150);
        DiscnetDesign design = arguments.Choice("design", Designs) ?? DiscnetDesign.Correlated;
        (double censor, double[]? entry) = (arguments.Number("censor") ?? 0.017, arguments.Numbers("entry"));
        (double sigma2, long? seed) = (arguments.Number("sigma2") ?? 1, arguments.Seed());
        arguments.RefuseUnread();
        DiscnetSample sample = FrailtySimulation.Draw(job, n, p, design, censor, entry, sigma2, seed);
        return new()
        {
            { "x", sample.X },
            { "start", sample.Start },
            { "stop", sample.Stop },
            { "status", sample.Status },
            { "beta", sample.Beta },
            { "baseline", sample.Baseline },
            { "group", Positions.Of(sample.Group) },
        };
    }

    private static DiscnetOptions ReadOptions(Arguments arguments) =>
        new()
        {
            Id = arguments.RowLabels("id"),
            Subject = arguments.RowLabels("subject"),
            Link = arguments.Choice("link", FrailtyFields.Links) ?? Usual.Link,
            Alpha = arguments.Numbers("alpha") ?? Usual.Alpha,
            Lambda = arguments.Numbers("lambda"),
            Group = arguments.RowLabels("group"),
            GroupColumns = arguments.Strings("group.columns"),
            NuS = arguments.Numbers("nu.s") ?? Usual.NuS,
            Tune = arguments.Choice("tune", FrailtyFields.Tunes) ?? Usual.Tune,
            Criterion = arguments.Choice("criterion", FrailtyFields.Criteria) ?? Usual.Criterion,
            Refit = arguments.Choice("refit", FrailtyFields.Methods) ?? Usual.Refit,
            PenaltyFactor = arguments.ByColumn("penalty.factor"),
            Unpenalized = arguments.Columns("unpenalized"),
            Exclude = arguments.Columns("exclude"),
            Sigma2 = arguments.Number("sigma2"),
            Nperm = arguments.Integer("nperm") ?? Usual.Nperm,
            PermQuantile = arguments.Number("perm.quantile") ?? Usual.PermQuantile,
            Nlambda = arguments.Integer("nlambda") ?? Usual.Nlambda,
            LambdaMinRatio = arguments.Number("lambda.min.ratio") ?? Usual.LambdaMinRatio,
            Dfmax = arguments.MostSelected("dfmax"),
            Nfolds = arguments.Integer("nfolds") ?? Usual.Nfolds,
            Foldid = arguments.RowLabels("foldid"),
            FoldUnit = arguments.RowLabels("fold.unit"),
            Repeats = arguments.Integer("repeats") ?? Usual.Repeats,
            Offset = arguments.Vector("offset"),
            Standardize = arguments.Flag("standardize") ?? Usual.Standardize,
            Thresh = arguments.Number("thresh") ?? Usual.Thresh,
            Seed = arguments.Seed(),
            DropMissing = arguments.DropMissing(),
        };
}

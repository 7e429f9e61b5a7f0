using NativePen.Estimators.Glm;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>The operations of penglm. Each reads its arguments, refuses any left over, and makes one call.</summary>
internal static class GlmOperations
{
    private static readonly PenGlmOptions Usual = new();
    private static readonly Choices<bool> AlignByFraction = new(("lambda", false), ("fraction", true));

    private static readonly Choices<PredictionType> Types = new(
        ("link", PredictionType.Link),
        ("response", PredictionType.Response),
        ("class", PredictionType.Class),
        ("coefficients", Coefficients)
    );

    private const PredictionType Coefficients = (PredictionType)(-1);

    public static Fields Fit(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = ReadProblem(arguments);
        arguments.RefuseUnread();
        return GlmFields.Write(PenGlm.Fit(job, x, y, options));
    }

    public static Fields CrossValidate(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = ReadProblem(arguments);
        var usual = new CvPenGlmOptions();
        var cv = new CvPenGlmOptions
        {
            Folds = arguments.Folds(),
            TypeMeasure = arguments.Choice("type.measure", Words.Measures) ?? usual.TypeMeasure,
            AlignByFraction = arguments.Choice("alignment", AlignByFraction) ?? usual.AlignByFraction,
            Grouped = arguments.Flag("grouped") ?? usual.Grouped,
            Keep = arguments.Flag("keep") ?? usual.Keep,
            ReturnY = arguments.Flag("returnY") ?? usual.ReturnY,
            ShareRatio = arguments.Flag("share.ratio") ?? usual.ShareRatio,
        };
        arguments.RefuseUnread();
        return GlmFields.Write(GlmValidation.Run(job, x, y, options, cv));
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(arguments, whole: false);
        PredictionType type = arguments.Choice("type", Types) ?? PredictionType.Link;
        (double[] lambda, GridPlace[] places) = FittedPath.Locate(job, fit.Grid, arguments.Numbers("s"), arguments.Indices("which"));
        (Predictors? newx, Variable? newoffset) = (arguments.Predictors("newx"), arguments.Vector("newoffset"));
        arguments.RefuseUnread();

        SparsePath path = fit.Path.At(job, places);
        return type == Coefficients
            ? new()
            {
                { "lambda", lambda },
                { "a0", path.Intercepts },
                { "beta", path },
            }
            : new()
            {
                { "lambda", lambda },
                { "values", fit.Model.Predict(job, path, newx ?? throw arguments.Missing("newx"), newoffset, type) },
            };
    }

    public static Fields Mfdr(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(arguments, whole: true);
        MarginalRates rates = GlmInference.Mfdr(job, fit, ReadEvidence(job, arguments, fit));
        return new()
        {
            { "EF", rates.Expected },
            { "S", rates.Selected },
            { "mFDR", rates.Rates },
        };
    }

    public static Fields Summary(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(arguments, whole: true);
        (double[] lambda, GridPlace[] places) = FittedPath.Locate(job, fit.Grid, arguments.Numbers("s"), arguments.Indices("which"));
        if (places is not [GridPlace place])
            throw job.Refuse("s", $"must choose one lambda, but chooses {places.Length}.");
        (int? number, double? cutoff) = (arguments.Limit("number"), arguments.Number("cutoff"));
        GlmEvidence? evidence = ReadEvidence(job, arguments, fit);

        SummaryRow[] table = GlmInference.Table(job, fit, place, evidence, number, cutoff);
        return new()
        {
            { "lambda", lambda[0] },
            { "a0", place.Mix(fit.Path.Intercepts) },
            { "df", fit.Path.At(job, places).NonZeros(0) },
            { "dev.ratio", place.Mix([.. fit.DevRatio]) },
            { "column", Positions.Of(Array.ConvertAll(table, row => row.Column)) },
            { "estimate", Array.ConvertAll(table, row => row.Estimate) },
            { "penalized", Array.ConvertAll(table, row => row.IsPenalized) },
            { "z", evidence is null ? null : Array.ConvertAll(table, row => row.Z) },
            { "mfdr", evidence is null ? null : Array.ConvertAll(table, row => row.Mfdr) },
        };
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        (int n, int p, int? nonzero) = (arguments.Integer("n") ?? 100, arguments.Integer("p") ?? 20, arguments.Integer("nonzero"));
        (Family family, double rho, long? seed) = (
            arguments.Choice("family", Words.Families) ?? Usual.Family,
            arguments.Number("rho") ?? 0.5,
            arguments.Seed()
        );
        arguments.RefuseUnread();
        PenGlmSample sample = GlmSimulation.Draw(job, n, p, family, nonzero ?? 5, rho, seed);
        return new()
        {
            { "x", sample.X },
            { "y", sample.Y },
            { "beta", sample.Beta },
        };
    }

    /// <summary>The last thing an operation reads. A weighted fit has no use for its data.</summary>
    private static GlmEvidence? ReadEvidence(Job job, Arguments arguments, PenGlmFit fit)
    {
        (Predictors? x, Predictors? y, Variable? offset) = (
            arguments.Predictors("x"),
            arguments.Predictors("y"),
            arguments.Vector("offset")
        );
        arguments.RefuseUnread();
        if (x is null != y is null)
            throw arguments.Missing(x is null ? "x" : "y");
        return x is null || y is null || fit.IsWeighted ? null : new(job, fit, x, y, offset);
    }

    private static (Predictors X, Predictors Y, PenGlmOptions Options) ReadProblem(Arguments arguments) =>
        (
            arguments.Predictors("x") ?? throw arguments.Missing("x"),
            arguments.Predictors("y") ?? throw arguments.Missing("y"),
            new()
            {
                Family = arguments.Choice("family", Words.Families) ?? Usual.Family,
                Weights = arguments.Vector("weights"),
                Offset = arguments.Vector("offset"),
                Alpha = arguments.Number("alpha") ?? Usual.Alpha,
                Nlambda = arguments.Integer("nlambda") ?? Usual.Nlambda,
                LambdaMinRatio = arguments.Number("lambda.min.ratio"),
                Lambda = arguments.Numbers("lambda"),
                Standardize = arguments.Flag("standardize") ?? Usual.Standardize,
                Intercept = arguments.Flag("intercept") ?? Usual.Intercept,
                Thresh = arguments.Number("thresh") ?? Usual.Thresh,
                Dfmax = arguments.Limit("dfmax"),
                Pmax = arguments.Limit("pmax"),
                Exclude = arguments.Columns("exclude"),
                PenaltyFactor = arguments.ByColumn("penalty.factor"),
                Unpenalized = arguments.Columns("unpenalized"),
                Maxit = arguments.Limit("maxit") ?? Usual.Maxit,
                Fdev = arguments.Number("fdev") ?? Usual.Fdev,
                Devmax = arguments.Number("devmax") ?? Usual.Devmax,
                Mnlam = arguments.Integer("mnlam") ?? Usual.Mnlam,
                Penalty = arguments.Choice("penalty", GlmFields.Penalties) ?? Usual.Penalty,
                Gamma = arguments.Number("gamma"),
                Init = arguments.ByColumn("init"),
                Power = arguments.Number("power") ?? Usual.Power,
                Convention = arguments.Choice("convention", GlmFields.Conventions),
                Rescale = arguments.Flag("rescale"),
                Convex = arguments.Flag("convex") ?? Usual.Convex,
                DropMissing = arguments.Choice("missing", Words.DropMissing) ?? Usual.DropMissing,
            }
        );
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>
/// A GLM fit as plain data, and back. Users save these lists, so a field's meaning never changes within a format version.
/// </summary>
internal static class GlmFields
{
    public static readonly Choices<Penalty> Penalties = new(
        ("lasso", Penalty.Lasso),
        ("adaptive", Penalty.Adaptive),
        ("MCP", Penalty.Mcp),
        ("SCAD", Penalty.Scad),
        ("SELO", Penalty.Selo)
    );
    public static readonly Choices<Convention> Conventions = new(("glmnet", Convention.Glmnet), ("ncvreg", Convention.Ncvreg));
    public static readonly Choices<bool> GroupClasses = new(("ungrouped", false), ("grouped", true));
    public static readonly Choices<Link> Links = new(
        ("identity", Link.Identity),
        ("log", Link.Log),
        ("logit", Link.Logit),
        ("probit", Link.Probit),
        ("cloglog", Link.Cloglog),
        ("cauchit", Link.Cauchit),
        ("inverse", Link.Inverse),
        ("sqrt", Link.Sqrt),
        ("1/mu^2", Link.InverseSquare)
    );

    public static Fields Write(Job job, PenGlmFit fit)
    {
        PenGlmOptions options = fit.Options;
        bool hasLikelihood = fit.LogLikelihood.Count > 0,
            hasOutputs = fit.Model.Distribution.HasSeveralOutputs;
        return new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "family", Words.Families.WordFor(fit.Family) },
            { "link", options.Link is Link link ? Links.WordFor(link) : null },
            { "theta", options.Theta },
            { "cox.ties", fit.Family == Family.Cox ? Words.Ties.WordFor(options.CoxTies) : null },
            { "type.multinomial", fit.Family == Family.Multinomial ? GroupClasses.WordFor(options.GroupClasses) : null },
            { "standardize.response", fit.Family == Family.MultiGaussian ? options.StandardizeResponse : null },
            { "penalty", Penalties.WordFor(options.Penalty) },
            { "convention", Conventions.WordFor(options.Convention!.Value) },
            { "alpha", options.Alpha },
            { "gamma", options.Gamma },
            { "tau", options.Penalty == Penalty.Selo ? options.Tau : null },
            { "rescale", options.Rescale },
            { "standardize", options.Standardize },
            { "intercept", options.Intercept },
            { "thresh", options.Thresh },
            { "maxit", options.Maxit },
            { "lower.limits", fit.Limits?.Lower },
            { "upper.limits", fit.Limits?.Upper },
            { "lambda", fit.Lambda },
            { "a0", ByOutput(fit, fit.Path.Intercepts) },
            { "beta", Beta(job, fit, fit.Path) },
            { "df", fit.Df },
            { "dfmat", hasOutputs ? ByOutput(fit, Enumerable.Range(0, fit.Path.Count).Select(fit.Path.NonZeros).ToArray()) : null },
            { "dev.ratio", fit.DevRatio },
            { "deviance", fit.Deviance },
            { "loglik", hasLikelihood ? fit.LogLikelihood : null },
            { "loglik.df", hasLikelihood ? fit.ParameterCounts : null },
            { "aic", hasLikelihood ? fit.Aic : null },
            { "bic", hasLikelihood ? fit.Bic : null },
            { "nulldev", fit.Nulldev },
            { "npasses", fit.Npasses },
            { "nobs", fit.Nobs },
            { "offset", fit.HasOffset },
            { "weighted", fit.IsWeighted },
            { "stratified", fit.IsStratified },
            { "penalty.factor", fit.PenaltyFactor },
            { "classnames", fit.ClassNames },
            { "class.rows", Positions.Of(fit.ClassRows) },
            { "convex.min", Positions.Of(fit.ConvexMin) },
            { "relaxed", fit.Relaxed is null ? null : Write(job, fit.Relaxed) },
            { "dropped", Positions.Of(fit.Dropped) },
            { "schema", SchemaFields.Write(fit.Schema) },
        };
    }

    public static Fields Write(Job job, CvPenGlmFit cv) =>
        PathFields.Write(
            cv,
            cv.Fit,
            new()
            {
                { "format.version", SavedFits.FormatVersion },
                { "fit", Write(job, cv.Fit) },
                { "lambda", cv.Lambda },
                { "cvm", cv.Cvm },
                { "cvsd", cv.Cvsd },
                { "cvup", cv.Upper },
                { "cvlo", cv.Lower },
                { "nzero", cv.NonZeros },
                { "fit.preval", cv.FitPreval },
                { "relaxed", cv.Relaxed is null ? null : Write(cv.Relaxed, cv.NonZeros) },
            }
        );

    /// <summary>A vector by lambda, or if the family has several outputs a matrix of those by lambdas.</summary>
    public static object ByOutput<T>(PenGlmFit fit, T[] values) =>
        fit.Model.Distribution.HasSeveralOutputs ? new Table(values, values.Length / fit.Outputs) : values;

    public static object Beta(Job job, PenGlmFit fit, SparsePath path) =>
        fit.Model.Distribution.HasSeveralOutputs
            ? Enumerable.Range(0, path.Outputs).Select(k => (object?)path.OfOutput(job, k)).ToArray()
            : path;

    /// <summary>Reads what prediction needs, and if <paramref name="whole"/> what inference and refitting need too.</summary>
    public static PenGlmFit Read(Job job, Arguments arguments, bool whole)
    {
        Arguments fit = SavedFits.Open(arguments);
        Schema schema = fit.NeedSchema();
        PenGlmFit? relaxed = fit.List("relaxed") is Arguments refits ? Read(job, refits, schema, null, whole: false) : null;
        PenGlmFit read = Read(job, fit, schema, relaxed, whole);
        return relaxed is null || relaxed.Outputs == read.Outputs ? read : throw fit.Disagrees("relaxed");
    }

    private static Fields Write(RelaxedCv relaxed, int[] nonZeros)
    {
        Fields Curve(CvPenGlmFit cv) =>
            new()
            {
                { "lambda", cv.Lambda },
                { "cvm", cv.Cvm },
                { "cvsd", cv.Cvsd },
                { "cvup", cv.Upper },
                { "cvlo", cv.Lower },
                { "nzero", nonZeros },
                { "fit.preval", cv.FitPreval },
            };
        return new()
        {
            { "gamma", relaxed.Gamma },
            { "statlist", relaxed.Curves.Select(cv => (object?)Curve(cv)).ToArray() },
            { "lambda.min", relaxed.LambdaMin },
            { "gamma.min", relaxed.GammaMin },
            { "nzero.min", nonZeros[relaxed.Best.Lambda] },
            { "lambda.1se", relaxed.Lambda1se },
            { "gamma.1se", relaxed.Gamma1se },
            { "nzero.1se", nonZeros[relaxed.WithinOneError.Lambda] },
            { "index", Positions.Of([relaxed.Best.Lambda, relaxed.WithinOneError.Lambda]) },
            { "gamma.index", Positions.Of([relaxed.Best.Blend, relaxed.WithinOneError.Blend]) },
        };
    }

    private static PenGlmFit Read(Job job, Arguments fit, Schema schema, PenGlmFit? relaxed, bool whole)
    {
        fit.Need("family");
        PenGlmOptions options = GlmArguments.ReadSettings(fit) with { Gamma = fit.Number("gamma"), Relax = relaxed is not null };
        options = options with { Link = options.FamilyChoice.Checked(job.Dialect).Link };
        double[] lambda = fit.Need("lambda").Numbers();

        Argument beta = fit.Need("beta");
        SparsePath path = options.FamilyChoice.Distribution.HasSeveralOutputs
            ? ReadOutputs(job, fit, beta, schema.ColumnCount, fit.Sized("lambda", lambda.Length).Length)
            : SavedFits.ReadPath(
                beta,
                schema.ColumnCount,
                options.Family == Family.Cox ? new double[fit.Sized("lambda", lambda.Length).Length] : fit.Sized("a0", lambda.Length)
            );
        return !whole
            ? new(options, lambda, path, schema, fit.NeedFlag("offset")) { Relaxed = relaxed }
            : new(options, lambda, path, schema, fit.NeedFlag("offset"))
            {
                Relaxed = relaxed,
                IsWeighted = fit.NeedFlag("weighted"),
                IsStratified = fit.Flag("stratified") ?? false,
                DevRatio = fit.Sized("dev.ratio", lambda.Length),
                Deviance = fit.Sized("deviance", lambda.Length),
                Nulldev = fit.Single("nulldev"),
                Nobs = (int)fit.Single("nobs"),
                PenaltyFactor = fit.Sized("penalty.factor", schema.ColumnCount),
                Limits = fit.Find("lower.limits") is null
                    ? null
                    : new Limits(fit.Sized("lower.limits", schema.ColumnCount), fit.Sized("upper.limits", schema.ColumnCount)),
                Dropped = fit.Indices("dropped") ?? [],
            };
    }

    private static SparsePath ReadOutputs(Job job, Arguments fit, Argument beta, int columns, int lambdas)
    {
        if (beta.Kind != Kind.List || beta.Items() is not { Length: > 0 and <= SeveralOutputs.MostOutputs } outputs)
            throw beta.Refuse("must be a list with a sparse matrix for each class or response.");
        double[] intercepts = fit.Need("a0").ReadMatrix(job.Arena, outputs.Length, lambdas).Values.ToArray();
        return SparsePath.FromOutputs(
            job,
            Array.ConvertAll(outputs, output => SavedFits.ReadPath(output, columns, new double[lambdas])),
            intercepts
        );
    }
}

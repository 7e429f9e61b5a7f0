using NativePen.Data;
using NativePen.Estimators.MultiOutcome;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>A fit of smrt as plain data, and back.</summary>
internal static class MultiOutcomeFields
{
    public static readonly Choices<SmrtPenalty> Penalties = new(
        ("hlasso", SmrtPenalty.Hlasso),
        ("alasso", SmrtPenalty.Alasso),
        ("none", SmrtPenalty.None)
    );

    public static readonly Choices<OrdinalLink> Links = new(
        ("logit", OrdinalLink.Logit),
        ("probit", OrdinalLink.Probit),
        ("cloglog", OrdinalLink.Cloglog),
        ("loglog", OrdinalLink.Loglog)
    );

    public static Fields Write(Job job, SmrtFit fit) =>
        new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "outcomes", fit.OutcomeNames },
            { "link", Array.ConvertAll(fit.Model.Links, Links.WordFor) },
            { "penalty", Penalties.WordFor(fit.Penalty) },
            { "beta", fit.Beta },
            { "odds.ratio", fit.Model.OddsRatios(job, fit.Separated) },
            { "stat", fit.Stat },
            { "gamma", fit.Gamma },
            { "theta", Boxed(fit.Theta) },
            { "lambda", fit.Lambda },
            { "path", fit.Path },
            { "bic", fit.Bic },
            { "lambda.bic", fit.LambdaBic },
            { "bic.penalty", fit.BicPenalty },
            { "beta.init", fit.BetaInit },
            { "se.init", fit.StandardErrorsInit },
            { "info", fit.Info },
            { "gamma.init", fit.GammaInit },
            { "theta.init", Boxed(fit.ThetaInit) },
            { "loglik", fit.LogLikelihood },
            { "nobs", fit.Nobs },
            { "values", Boxed(fit.Values.Select((_, m) => Support(fit, m))) },
            { "separated", new Table(fit.Separated, fit.Beta.Columns) },
            { "draws", fit.Draws },
            { "se", fit.StandardErrors },
            { "perm", fit.Perm },
            { "nfailed", fit.Nfailed },
            { "n", fit.Subjects },
            { "dropped", Positions.Of(fit.Dropped) },
            { "schema", SchemaFields.Write(fit.Model.Schema) },
            { "z.schema", fit.Model.CovariateSchema is Schema schema ? SchemaFields.Write(schema) : null },
        };

    /// <summary>Reads what prediction needs.</summary>
    public static SmrtModel ReadModel(Job job, Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        string[] outcomes = fit.Strings("outcomes") ?? throw fit.Missing("outcomes");
        Schema schema = fit.NeedSchema();
        Schema? covariates = fit.List("z.schema") is Arguments fields ? SchemaFields.Read(fields) : null;
        OrdinalLink[] links = MultiOutcomeArguments.Links(fit.Need("link"));
        ReadOnlyMemory<double>[] theta = [.. fit.Need("theta").Items().Select(item => item.Memory(Kind.Float64, value => value))];
        if (links.Length != outcomes.Length || theta.Length != outcomes.Length)
            throw fit.Damaged();
        Matrix Read(string name, Schema? rows) => fit.Need(name).ReadMatrix(job.Arena, rows?.ColumnCount ?? 0, outcomes.Length);
        return new(outcomes, links, Read("beta", schema), Read("gamma", covariates), theta, schema, covariates);
    }

    /// <summary>Reads what tests and intervals need.</summary>
    public static SmrtEvidence ReadEvidence(Job job, Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        Argument beta = fit.Need("beta");
        Matrix Read(string name) => fit.Need(name).ReadMatrix(job.Arena, beta.Rows, beta.Columns);
        Matrix? ReadDraws(string name) =>
            fit.Find(name)?.Matrix() is not Matrix draws ? null
            : draws.Rows == beta.Length && draws.Columns > 0 && !draws.Values.Span.Contains(double.NaN) ? draws
            : throw fit.Damaged();
        bool[] separated = Array.ConvertAll(Read("separated").Values.ToArray(), flag => flag != 0);
        return beta.Length > 0
            ? new(Read("beta"), Read("stat"), Read("beta.init"), Read("se.init"), separated, ReadDraws("draws"), ReadDraws("perm"))
            : throw fit.Damaged();
    }

    private static object Support(SmrtFit fit, int m) =>
        fit.Labels[m] ?? (fit.IsLogical[m] ? Array.ConvertAll(fit.Values[m].ToArray(), value => value != 0) : (object)fit.Values[m]);

    private static object?[] Boxed<T>(IEnumerable<T> items) => [.. items.Cast<object?>()];
}

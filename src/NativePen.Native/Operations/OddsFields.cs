using NativePen.Data;
using NativePen.Estimators.Odds;

namespace NativePen.Native;

/// <summary>A proportional-odds fit as plain data, and back.</summary>
internal static class OddsFields
{
    public static readonly Choices<OddsPenalty> Penalties = new(
        ("adaptive", OddsPenalty.Adaptive),
        ("lasso", OddsPenalty.Lasso),
        ("none", OddsPenalty.None)
    );

    public static readonly Choices<OddsCriterion> Criteria = new(
        ("bic", OddsCriterion.Bic),
        ("gcv", OddsCriterion.Gcv),
        ("aic", OddsCriterion.Aic)
    );

    public static readonly Choices<OddsInit> Inits = new(
        ("auto", OddsInit.Auto),
        ("mmle", OddsInit.Mmle),
        ("lasso", OddsInit.Lasso),
        ("ridge", OddsInit.Ridge)
    );

    public static readonly Choices<OddsMethod> Methods = new(
        ("auto", OddsMethod.Auto),
        ("exact", OddsMethod.Exact),
        ("laplace", OddsMethod.Laplace),
        ("sampling", OddsMethod.Sampling)
    );

    public static Fields Write(PenOddsFit fit) =>
        new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "penalty", Penalties.WordFor(fit.Penalty) },
            { "criterion", Criteria.WordFor(fit.Criterion) },
            { "method", Methods.WordFor(fit.Method) },
            { "standardize", fit.Standardize },
            { "lambda", fit.Lambda },
            { "beta", fit.Beta },
            { "df", fit.Df },
            { "edf", fit.Edf },
            { "loglik", fit.LogLikelihood },
            { "gcv", fit.Gcv },
            { "bic", fit.Bic },
            { "aic", fit.Aic },
            { "ess", fit.Ess },
            { "index", Positions.Of(fit.Index) },
            { "lambda.best", fit.Lambda[fit.Index] },
            { "se", fit.Chosen.StandardErrors },
            { "odds.ratio", fit.Chosen.OddsRatios },
            { "selected", Positions.Of(fit.Chosen.Selected) },
            { "covariance", fit.Chosen.Covariance },
            {
                "baseline",
                new Fields { { "time", fit.EventTimes }, { "logodds", fit.BaselineLogOdds } }
            },
            { "concordance", fit.Concordance },
            { "mmle", fit.Mmle is null ? null : Write(fit.Mmle) },
            {
                "init",
                fit.Init switch
                {
                    null => null,
                    OddsInit.User => "user",
                    OddsInit init => Inits.WordFor(init),
                }
            },
            { "init.beta", fit.InitBeta },
            { "penalty.factor", fit.PenaltyFactor },
            { "nullloglik", fit.NullLogLikelihood },
            { "nobs", fit.Nobs },
            { "nevents", fit.Nevents },
            { "offset", fit.HasOffset },
            { "dropped", Positions.Of(fit.Dropped) },
            { "schema", SchemaFields.Write(fit.Schema) },
        };

    /// <summary>Reads what prediction needs.</summary>
    public static PenOddsFit Read(Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        Schema schema = fit.NeedSchema();
        double[] lambda = fit.Need("lambda").Numbers();
        Arguments steps = fit.List("baseline") ?? throw fit.Missing("baseline");
        var baseline = new OddsBaseline(steps.Need("time").Numbers(), steps.Need("logodds").Numbers());
        Argument beta = fit.Need("beta");
        bool agrees = beta.Rows == schema.ColumnCount && beta.Columns == lambda.Length && baseline.Times.Length == baseline.LogOdds.Length;
        return agrees && fit.Indices("index") is [int index] && index >= 0 && index < lambda.Length
            ? new(lambda, beta.Matrix(), index, baseline, schema, fit.NeedFlag("offset"))
            : throw fit.Damaged();
    }

    private static Fields Write(OddsEstimates mmle) =>
        new()
        {
            { "beta", mmle.Beta },
            { "se", mmle.StandardErrors },
            { "p.value", mmle.PValues },
            { "loglik", mmle.LogLikelihood },
        };
}

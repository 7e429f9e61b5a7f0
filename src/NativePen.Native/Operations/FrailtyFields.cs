using NativePen.Data;
using NativePen.Estimators.Frailty;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>A discrete-time frailty fit as plain data, and back.</summary>
internal static class FrailtyFields
{
    public static readonly Choices<HazardLink> Links = new(("logit", HazardLink.Logit), ("cloglog", HazardLink.Cloglog));

    public static readonly Choices<DiscnetTune> Tunes = new(("perm", DiscnetTune.Permutation), ("bic", DiscnetTune.Bic));

    public static readonly Choices<DiscnetCriterion> Criteria = new(
        ("bic", DiscnetCriterion.Bic),
        ("cv", DiscnetCriterion.CrossValidation)
    );

    public static readonly Choices<DiscnetRefitMethod> Methods = new(("pql", DiscnetRefitMethod.Pql), ("aghq", DiscnetRefitMethod.Aghq));

    public static Fields Write(DiscnetFit fit)
    {
        (DiscnetPath path, FitFacts facts) = (fit.Path, fit.Facts);
        return WithFacts(
            facts,
            new()
            {
                { "lambda", path.Lambda },
                { "a0", path.A0 },
                { "beta", path.Beta },
                { "baseline", path.Baseline },
                { "frailty", path.Frailty },
                { "sigma2", path.Sigma2 },
                { "df", path.Df },
                { "converged", path.Converged },
                { "alpha", fit.Alpha },
                { "nu.s", fit.NuS },
                { "lambda.opt", fit.LambdaOpt },
                { "nu", fit.LambdaOpt * fit.Nobs },
                { "index", Positions.Of(fit.Index) },
                { "cell", Positions.Of(fit.Winner) },
                { "selected", Positions.Of(fit.Refit.Selected) },
                { "tuning", Write(fit.Tuning) },
                { "refit", Write(fit.Refit) },
                { "tune", Tunes.WordFor(facts.Options.Permutes ? DiscnetTune.Permutation : DiscnetTune.Bic) },
                { "criterion", Criteria.WordFor(facts.Options.Criterion) },
                { "group", Positions.Of(facts.Groups) },
                { "penalty.factor", facts.PenaltyFactors },
            }
        );
    }

    public static Fields Write(DiscnetImputedFit fit) =>
        WithFacts(
            fit.Facts,
            new()
            {
                { "count", fit.Count },
                { "selected", Positions.Of(fit.Selected) },
                { "nu.s", fit.NuS },
                { "min.share", fit.MinShare },
                { "mean.sigma2", fit.Refits.Average(refit => refit.Sigma2) },
                { "fits", fit.Fits.Select(Write).ToArray() },
                { "refits", fit.Refits.Select(Write).ToArray() },
                { "vcov", fit.Covariance },
                { "pooled", Write(fit.Terms()) },
            }
        );

    public static Fields Write(IReadOnlyList<PooledTerm> terms) =>
        new()
        {
            { "estimate", terms.Column(term => term.Estimate) },
            { "se", terms.Column(term => term.StandardError) },
            { "df", terms.Column(term => term.Df) },
            { "p.value", terms.Column(term => term.PValue) },
            { "lower", terms.Column(term => term.Lower) },
            { "upper", terms.Column(term => term.Upper) },
        };

    /// <summary>The one refit of a fit, or all of a pooled one.</summary>
    public static DiscnetRefit[] ReadRefits(Arguments fit, Schema schema)
    {
        int[] selected = fit.Indices("selected") ?? throw fit.Missing("selected");
        int periods = fit.Integer("nperiods") ?? throw fit.Missing("nperiods");
        Arguments[] refits = fit.List("refit") is Arguments only ? [only] : fit.Lists("refits");
        if (refits.Length == 0 || !selected.All(j => j >= 0 && j < schema.ColumnCount))
            throw fit.Damaged();
        return Array.ConvertAll(
            refits,
            refit => new DiscnetRefit(
                refit.Single("a0"),
                refit.Sized("beta", schema.ColumnCount),
                refit.Sized("baseline", periods),
                refit.Sized("calibrated", periods),
                refit.Sized("sigma2", 1) is [>= 0 and var sigma2] ? sigma2 : throw fit.Damaged()
            )
            {
                Selected = selected,
                Covariance = Shaped(fit, refit.Need("vcov"), selected.Length + 1, selected.Length + 1),
            }
        );
    }

    public static DiscnetPath ReadPath(Arguments fit, Schema schema)
    {
        double[] lambda = Grids.Check(fit.Dialect, "fit, field lambda", fit.Need("lambda").Numbers());
        return new(
            lambda,
            fit.Sized("a0", lambda.Length),
            Shaped(fit, fit.Need("beta"), schema.ColumnCount, lambda.Length),
            Shaped(fit, fit.Need("baseline"), fit.Integer("nperiods") ?? throw fit.Missing("nperiods"), lambda.Length),
            fit.Sized("sigma2", lambda.Length)
        );
    }

    private static Matrix Shaped(Arguments fit, Argument field, int rows, int columns) =>
        field.Rows == rows && field.Columns == columns ? field.Matrix() : throw fit.Damaged();

    private static Fields WithFacts(FitFacts facts, Fields fields)
    {
        fields.Add("format.version", SavedFits.FormatVersion);
        fields.Add("link", Links.WordFor(facts.Options.Link));
        fields.Add("method", Methods.WordFor(facts.Options.Refit));
        fields.Add("nobs", facts.PersonPeriods);
        fields.Add("nspells", facts.Rows);
        fields.Add("nids", facts.Ids);
        fields.Add("nevents", facts.Events);
        fields.Add("nperiods", facts.LifeTable.AtRisk.Length);
        fields.Add("at.risk", facts.LifeTable.AtRisk);
        fields.Add("events", facts.LifeTable.Events);
        fields.Add("fixed.variance", facts.Options.Sigma2 is not null);
        fields.Add("weak.variance", facts.IsVarianceWeak);
        fields.Add("means", facts.Means);
        fields.Add("offset.mean", facts.OffsetMean);
        fields.Add("offset", facts.HasOffset);
        fields.Add("id.rows", Positions.Of(facts.IdRows));
        fields.Add("dropped", Positions.Of(facts.Dropped));
        fields.Add("schema", SchemaFields.Write(facts.Schema));
        return fields;
    }

    private static Fields Write(DiscnetRefit refit) =>
        new()
        {
            { "a0", refit.A0 },
            { "beta", refit.Beta },
            { "baseline", refit.Baseline },
            { "calibrated", refit.Calibrated },
            { "frailty", refit.Frailty },
            { "sigma2", refit.Sigma2 },
            { "vcov", refit.Covariance },
            { "loglik", refit.LogLikelihood },
            { "edf", refit.Edf },
            { "bic", refit.Bic },
            { "converged", refit.Converged },
        };

    private static Fields Write(IReadOnlyList<DiscnetCell> cells) =>
        new()
        {
            { "alpha", cells.Column(cell => cell.Alpha) },
            { "nu.s", cells.Column(cell => cell.NuS) },
            { "lambda", cells.Column(cell => cell.Lambda) },
            { "df", cells.Column(cell => cell.Df) },
            { "sigma2", cells.Column(cell => cell.Sigma2) },
            { "bic", cells.Column(cell => cell.Bic) },
            { "cvm", cells.Column(cell => cell.Cvm ?? double.NaN) },
        };
}

using NativePen.Data;
using NativePen.Estimators.Nested;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Native;

/// <summary>The fits of psnr as plain data, and back.</summary>
internal static class NestedFields
{
    public static readonly Choices<BinaryLink> Links = new(("logit", BinaryLink.Logit), ("probit", BinaryLink.Probit));

    public static readonly Choices<PsnrCriterion> Criteria = new(("ebic", PsnrCriterion.Ebic), ("bic", PsnrCriterion.Bic));

    public static readonly Choices<PsnrMethod> Methods = new(
        ("lasso", PsnrMethod.Lasso),
        ("adaptive", PsnrMethod.Adaptive),
        ("scad", PsnrMethod.Scad),
        ("mle", PsnrMethod.Mle)
    );

    public static Fields Write(Job job, PsnrFit fit)
    {
        Fields fields = WriteModel(job, fit);
        fields.Add("lambda1", fit.Grid[fit.Index].Lambda1);
        fields.Add("lambda2", fit.Grid[fit.Index].Lambda2);
        fields.Add("best", Positions.Of(fit.Index));
        fields.Add(
            "grid",
            new Fields
            {
                { "lambda1", fit.Grid.Column(cell => cell.Lambda1) },
                { "lambda2", fit.Grid.Column(cell => cell.Lambda2) },
                { "df", fit.Grid.Column(cell => cell.Df) },
                { "nvar", fit.Grid.Column(cell => cell.Nvar) },
                { "loglik", fit.Grid.Column(cell => cell.LogLikelihood) },
                { "objective", fit.Grid.Column(cell => cell.Objective) },
                { "criterion", fit.Grid.Column(cell => cell.Criterion) },
                { "converged", fit.Grid.Column(cell => cell.Converged) },
                { "nested", fit.Grid.Column(cell => cell.Nested) },
            }
        );
        fields.Add("criterion", Criteria.WordFor(fit.Options.Criterion));
        fields.Add("a", fit.Options.A);
        fields.Add("tau", fit.Options.Tau);
        fields.Add("nested", fit.Options.Nested);
        fields.Add("standardize", fit.Options.Standardize);
        fields.Add("penalty.factor", fit.PenaltyFactor);
        return fields;
    }

    public static Fields Write(Job job, CvPsnrFit cv) =>
        new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "fit", Write(job, cv.Fit) },
            { "cvm", cv.Cvm },
            { "cvsd", cv.Cvsd },
            { "index", Positions.Of([cv.IndexMin, cv.Index1se]) },
            { "foldid", Positions.Of(cv.Foldid) },
        };

    public static Fields Write(Job job, PsnrStagewiseFit fit)
    {
        Fields fields = WriteModel(job, fit);
        fields.Add("method", Methods.WordFor(fit.Method));
        fields.Add("lambda", fit.Lambda);
        fields.Add("se", fit.StandardErrors);
        fields.Add("p.value", fit.PValues);
        fields.Add("p.adjusted", fit.AdjustedPValues);
        fields.Add("foldid", Positions.Of(fit.Foldid));
        return fields;
    }

    /// <summary>Reads what prediction needs, and the cell that <c>which</c> or else the fit chose.</summary>
    public static (NestedModel Model, int Cell) Read(Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        Dialect dialect = arguments.Dialect;
        var labels = new StageLabels(fit.Strings("stages") ?? throw fit.Missing("stages"), fit.Strings("levels"));
        Schema schema = fit.NeedSchema();
        Treatment? treatment = fit.List("treatment") is not Arguments given
            ? null
            : new(
                given.Strings("arms") ?? [],
                given.Indices("column")?.FirstOrDefault(-1) ?? -1,
                given.Indices("modifiers") ?? [],
                given.Numbers("means") ?? []
            );
        double[] intercepts = fit.Need("path.a0").Numbers();
        bool agrees =
            labels.Count > 0
            && intercepts.Length > 0
            && intercepts.Length % labels.Count == 0
            && (treatment is null || Fits(treatment, schema));
        if (!agrees)
            throw fit.Damaged();

        SparsePath path = SavedFits.ReadPath(fit.Need("path.beta"), schema.ColumnCount + (treatment?.Interactions ?? 0), intercepts);
        var model = new NestedModel(fit.Choice("link", Links) ?? throw fit.Missing("link"), labels, schema, treatment, path);
        int[] cells = arguments.Indices("which") ?? fit.Indices("best") ?? [0];
        return cells is [int cell]
            ? (model, model.CheckCell(dialect, cell))
            : throw dialect.Refuse("which", $"must be one row of the grid, but has {cells.Length}.");
    }

    private static bool Fits(Treatment treatment, Schema schema) =>
        schema.Columns is not null
        && treatment.Dummies > 0
        && treatment.Means.Length == treatment.Modifiers.Length
        && treatment.FirstDummy >= 0
        && treatment.FirstDummy <= schema.ColumnCount - treatment.Dummies
        && (long)treatment.Dummies * treatment.Modifiers.Length <= Source.MostColumns
        && treatment.Modifiers.All(j => j >= 0 && j < schema.ColumnCount);

    private static Fields WriteModel(Job job, PsnrModel fit) =>
        new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "a0", fit.Model.Intercepts(fit.Chosen) },
            { "beta", fit.Model.Beta(job, fit.Chosen) },
            { "link", Links.WordFor(fit.Model.Link) },
            { "stages", fit.StageNames },
            { "levels", fit.Model.Labels.Levels },
            { "nobs", fit.Nobs },
            { "events", fit.Nevents },
            { "term.names", fit.ColumnNames },
            { "treatment", fit.Model.Treatment is Treatment treatment ? Write(treatment) : null },
            { "path.a0", fit.Model.Path.Intercepts },
            { "path.beta", fit.Model.Path },
            { "dropped", Positions.Of(fit.Dropped) },
            { "schema", SchemaFields.Write(fit.Model.Schema) },
        };

    private static Fields Write(Treatment treatment) =>
        new()
        {
            { "arms", treatment.Arms },
            { "column", Positions.Of(treatment.FirstDummy) },
            { "modifiers", Positions.Of(treatment.Modifiers) },
            { "means", treatment.Means },
        };
}

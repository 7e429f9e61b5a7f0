using NativePen.Families;
using NativePen.Solvers;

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
        ("SCAD", Penalty.Scad)
    );
    public static readonly Choices<Convention> Conventions = new(("glmnet", Convention.Glmnet), ("ncvreg", Convention.Ncvreg));

    private const int FormatVersion = 1;

    public static Fields Write(PenGlmFit fit) =>
        new()
        {
            { "format.version", FormatVersion },
            { "family", Words.Families.WordFor(fit.Family) },
            { "penalty", Penalties.WordFor(fit.Penalty) },
            { "convention", Conventions.WordFor(fit.Convention) },
            { "alpha", fit.Alpha },
            { "gamma", fit.Gamma },
            { "rescale", fit.Rescale },
            { "standardize", fit.Standardize },
            { "intercept", fit.Intercept },
            { "lambda", fit.Lambda },
            { "a0", fit.A0 },
            { "beta", fit.Path },
            { "df", fit.Df },
            { "dev.ratio", fit.DevRatio },
            { "deviance", fit.Deviance },
            { "loglik", fit.LogLikelihood },
            { "loglik.df", fit.ParameterCounts },
            { "aic", fit.Aic },
            { "bic", fit.Bic },
            { "nulldev", fit.Nulldev },
            { "npasses", fit.Npasses },
            { "nobs", fit.Nobs },
            { "offset", fit.HasOffset },
            { "weighted", fit.IsWeighted },
            { "penalty.factor", fit.PenaltyFactor },
            { "classnames", fit.ClassNames },
            { "class.rows", Positions.Of(fit.ClassRows) },
            { "convex.min", Positions.Of(fit.ConvexMin) },
            { "dropped", Positions.Of(fit.Dropped) },
            { "schema", SchemaOperations.Write(fit.Schema) },
        };

    public static Fields Write(CvPenGlmFit cv) =>
        new()
        {
            { "format.version", FormatVersion },
            { "fit", Write(cv.Fit) },
            { "lambda", cv.Lambda },
            { "cvm", cv.Cvm },
            { "cvsd", cv.Cvsd },
            { "cvup", cv.Upper },
            { "cvlo", cv.Lower },
            { "nzero", cv.Fit.Df.Take(cv.Cvm.Count).ToArray() },
            { "type.measure", Words.Measures.WordFor(cv.TypeMeasure) },
            { "name", Distribution.Of(cv.Fit.Family).NameOf(cv.TypeMeasure) },
            { "lambda.min", cv.LambdaMin },
            { "lambda.1se", cv.Lambda1se },
            { "index", Positions.Of([cv.IndexMin, cv.Index1se]) },
            { "foldid", Positions.Of(cv.Foldid) },
            { "fit.preval", cv.FitPreval },
            { "Y", cv.Y },
            { "null.dev", cv.NullDeviance },
            { "r.squared", cv.RSquared },
            { "snr", cv.SignalToNoise },
            { "sigma", cv.Sigma },
            { "pe", cv.ErrorRate },
        };

    /// <summary>Reads what prediction needs, and if <paramref name="whole"/> what inference needs too.</summary>
    public static PenGlmFit Read(Arguments arguments, bool whole)
    {
        Arguments fit = SavedFits.Open(arguments, FormatVersion);
        Family family = fit.Choice("family", Words.Families) ?? throw fit.Missing("family");
        double[] lambda = fit.Need("lambda").Numbers();
        double[] Sized(string name, int length) => SavedFits.Sized(fit, name, length);
        bool Flag(string name) => fit.Flag(name) ?? throw fit.Missing(name);

        var schema = SchemaOperations.Read(fit.List("schema") ?? throw fit.Missing("schema"));
        SparsePath path = ReadPath(fit.Need("beta"), schema.ColumnCount, Sized("a0", lambda.Length));
        return !whole
            ? new(family, lambda, path, schema, Flag("offset"))
            : new(family, lambda, path, schema, Flag("offset"))
            {
                Alpha = Sized("alpha", 1)[0],
                Standardize = Flag("standardize"),
                Intercept = Flag("intercept"),
                IsWeighted = Flag("weighted"),
                DevRatio = Sized("dev.ratio", lambda.Length),
                Deviance = Sized("deviance", lambda.Length),
                Nulldev = Sized("nulldev", 1)[0],
                Nobs = (int)Sized("nobs", 1)[0],
                PenaltyFactor = Sized("penalty.factor", schema.ColumnCount),
                Dropped = fit.Indices("dropped") ?? [],
            };
    }

    /// <summary>A saved fit can have been edited, so its indices are checked before any is followed.</summary>
    public static SparsePath ReadPath(Argument beta, int columns, double[] intercepts)
    {
        if (beta.Kind != Kind.Sparse || beta.Rows != columns || beta.Columns != intercepts.Length)
            throw beta.Refuse($"must be a sparse matrix of {columns} by {intercepts.Length}.");
        Argument[] parts = beta.Items();
        int[] starts = parts[0].Memory(Kind.Int32, start => (int)start).ToArray();
        var path = new SparsePath(
            columns,
            intercepts,
            starts,
            parts[1].Memory(Kind.Int32, index => (int)index),
            parts[2].Memory(Kind.Float64, value => value)
        );
        bool isSound =
            starts.Length == intercepts.Length + 1
            && starts[0] == 0
            && starts[^1] <= Math.Min(path.Columns.Length, path.Values.Length)
            && starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second);
        for (int k = 0; isSound && k < path.Count; k++)
        {
            int last = -1;
            foreach (int column in path.ColumnsAt(k))
                (isSound, last) = (isSound && column > last && column < columns, column);
        }

        return isSound ? path : throw beta.Refuse("is damaged: its indices are out of range or out of order.");
    }
}

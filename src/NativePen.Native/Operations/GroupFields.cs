using NativePen.Data;
using NativePen.Estimators.Groups;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>
/// The results of pengroup as plain data. Users save these lists, so a field's meaning never changes within a format version.
/// </summary>
internal static class GroupFields
{
    public static readonly Choices<Family> Families = new(
        ("gaussian", Family.Gaussian),
        ("binomial", Family.Binomial),
        ("poisson", Family.Poisson),
        ("cox", Family.Cox)
    );

    public static readonly Choices<GroupPenalty> Penalties = new(
        ("grLasso", GroupPenalty.Lasso),
        ("grMCP", GroupPenalty.Mcp),
        ("grSCAD", GroupPenalty.Scad),
        ("gel", GroupPenalty.Gel),
        ("cMCP", GroupPenalty.CompositeMcp),
        ("lasso", GroupPenalty.Lasso),
        ("MCP", GroupPenalty.Mcp),
        ("SCAD", GroupPenalty.Scad)
    );

    public static Fields Write(PenGroupFit fit)
    {
        var fields = new Fields
        {
            { "format.version", SavedFits.FormatVersion },
            { "family", Families.WordFor(fit.Family) },
            { "penalty", Penalties.WordFor(fit.Options.Penalty) },
            { "alpha", fit.Options.Alpha },
            { "gamma", fit.Options.Gamma },
            { "tau", fit.Options.Penalty == GroupPenalty.Gel ? fit.Options.Tau : null },
            { "standardize", fit.Options.Standardize },
            { "threshold", fit.Options.Threshold },
            { "lambda", fit.Lambda },
            { "lambda2", fit.Lambda2 },
            { "a0", fit.Model.Path.Intercepts },
            { "beta", fit.Model.Path },
            { "df", fit.Df },
            { "deviance", fit.Deviance },
            { "dev.ratio", fit.DevRatio },
            { "nulldev", fit.Nulldev },
            { "loglik", fit.LogLikelihood },
            { "loglik.df", fit.ParameterCounts },
            { "iter", fit.Passes },
            { "n", fit.Nobs },
            { "group", Positions.Of(fit.Groups.OfColumn) },
            { "group.labels", fit.GroupLabels },
            { "group.entries", Positions.Of(fit.Groups.Entries) },
            { "group.multiplier", fit.GroupMultiplier },
            { "group.norm", fit.GroupNorm },
            { "structure", Array.ConvertAll(fit.Groups.Structures, structure => structure.Name) },
            { "position", fit.Groups.Positions },
            { "linear.predictors", fit.LinearPredictors },
            { "y", fit.Y },
            { "time", fit.Times?.Time },
            { "start", fit.Times?.Start },
            { "strata", Positions.Of(fit.Times?.Strata) },
            { "strata.names", fit.Times?.StrataNames },
            { "cox.ties", fit.Times is null ? null : Words.Ties.WordFor(fit.Options.CoxTies) },
            { "weights", fit.Weights },
            { "offset", fit.Model.HasOffset },
            { "classnames", fit.ClassNames },
            { "class.rows", Positions.Of(fit.ClassRows) },
            { "dropped", Positions.Of(fit.Dropped) },
            { "schema", SchemaFields.Write(fit.Model.Schema) },
        };
        foreach ((string name, double[] values) in fit.Criteria)
            fields.Add(name, values);
        return fields;
    }

    public static Fields Write(CvPenGroupFit cv) =>
        PathFields.Write(
            cv,
            cv.Fit,
            new()
            {
                { "format.version", SavedFits.FormatVersion },
                { "fit", Write(cv.Fit) },
                { "lambda2", cv.Lambda2 },
                { "lambda", cv.Lambda },
                { "cvm", cv.Cvm },
                { "cvsd", cv.Cvsd },
                { "lambda2.min", cv.Lambda2Min },
                { "index2", Positions.Of(cv.IndexLambda2) },
                { "cve", cv.Curve.Deviances },
                { "cvse", cv.Curve.DevianceErrors },
            }
        );

    public static Fields Write(Job job, GroupProblem problem, PenGroupSplit[] splits, long seed)
    {
        Table Table<T>(Func<PenGroupSplit, IEnumerable<T>> column) => new(splits.SelectMany(column).ToArray(), splits.Length);
        Table Rows(Func<PenGroupSplit, IEnumerable<int>> column) => Table(split => column(split).Select(job.Dialect.Position));
        double[] Each(Func<PenGroupSplit, double?> value) => Array.ConvertAll(splits, split => value(split) ?? double.NaN);
        bool hasClasses = problem.Options.Family == Family.Binomial;
        var metrics = new Fields
        {
            { "split", Positions.Of(Array.ConvertAll(splits, split => split.Index)) },
            { "lambda", Each(split => split.Lambda) },
            { "lambda2", Each(split => split.Lambda2) },
        };
        (string Name, Func<PenGroupSplit, double?> Value)[] scores =
            hasClasses
                ?
                [
                    ("auc", s => s.Auc),
                    ("accuracy", s => s.Accuracy),
                    ("sensitivity", s => s.Sensitivity),
                    ("specificity", s => s.Specificity),
                ]
            : problem.Settings.IsCox ? [("deviance", s => s.Deviance), ("C", s => s.Concordance)]
            : [("deviance", s => s.Deviance)];
        foreach ((string name, Func<PenGroupSplit, double?> value) in scores)
            metrics.Add(name, Each(value));
        return new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "family", Families.WordFor(problem.Options.Family) },
            { "penalty", Penalties.WordFor(problem.Options.Penalty) },
            { "seed", (double)seed },
            { "fingerprint", GroupSplitting.Fingerprint(job, problem) },
            { "group.labels", problem.Groups.Labels },
            { "group.entries", Positions.Of(problem.Groups.Entries) },
            { "metrics", metrics },
            { "test", Rows(split => split.Test) },
            { "train", Rows(split => split.Train) },
            { "foldid", Rows(split => split.Foldid) },
            { "predicted", Table(split => split.Predicted) },
            { "selected", Table(split => split.Selected) },
            { "roc.grid", hasClasses ? GroupSplitting.RocGrid : null },
            { "roc.train", hasClasses ? Table(split => split.TrainRoc) : null },
            { "roc.test", hasClasses ? Table(split => split.TestRoc) : null },
        };
    }

    /// <summary>Opens a saved fit, and gives its family and grid.</summary>
    public static (Arguments Fit, Family Family, double[] Lambda) Open(Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        return (fit, fit.Choice("family", Families) ?? throw fit.Missing("family"), fit.Need("lambda").Numbers());
    }

    /// <summary>What a fit keeps of the rows used.</summary>
    public static (double[] Y, double[] Weights, Matrix Links) ReadRows(Job job, Arguments fit, int lambdas)
    {
        double[] y = fit.Need("y").Numbers();
        double[] weights = fit.Find("weights") is null ? [.. y.Select(_ => 1.0)] : fit.Sized("weights", y.Length);
        return (y, weights, fit.Need("linear.predictors").ReadMatrix(job.Arena, y.Length, lambdas));
    }

    public static Survival ReadOutcome(Job job, Arguments fit, double[] status)
    {
        var kept = new KeptTimes(
            fit.Sized("time", status.Length),
            fit.Find("start") is null ? null : fit.Sized("start", status.Length),
            fit.Indices("strata"),
            fit.Strings("strata.names")
        );
        bool IsSound(int row) =>
            double.IsFinite(kept.Time[row])
            && status[row] is 0 or 1
            && (kept.Strata is null || (uint)kept.Strata[row] < kept.StrataNames?.Length);
        if ((kept.Strata?.Length ?? status.Length) != status.Length || !Enumerable.Range(0, status.Length).All(IsSound))
            throw job.Refuse("fit", "its times, status and strata do not agree.");
        return kept.With(job.Arena, status);
    }

    /// <summary>The coefficients may come as they were given, or dense under a first row of any intercepts.</summary>
    public static FittedPath ReadModel(Job job, Arguments fit, Family family, double[] lambda)
    {
        Schema schema = fit.NeedSchema();
        Argument beta = fit.Need("beta");
        SparsePath path =
            beta.Kind == Kind.Sparse ? SavedFits.ReadPath(beta, schema.ColumnCount, fit.Sized("a0", lambda.Length))
            : family == Family.Cox
                ? SparsePath.FromDense(job, UnderZeros(job, beta.ReadMatrix(job.Arena, schema.ColumnCount, lambda.Length)))
            : SparsePath.FromDense(job, beta.ReadMatrix(job.Arena, schema.ColumnCount + 1, lambda.Length));
        return new(family, lambda, path, schema, fit.NeedFlag("offset"));
    }

    private static Matrix UnderZeros(Job job, Matrix beta)
    {
        Memory<double> values = job.Arena.TakeMemory<double>(checked((beta.Rows + 1) * beta.Columns));
        for (int k = 0; k < beta.Columns; k++)
        {
            values.Span[k * (beta.Rows + 1)] = 0;
            beta.Column(k).CopyTo(values.Span[((k * (beta.Rows + 1)) + 1)..]);
        }

        return new(values, beta.Rows + 1, beta.Columns);
    }
}

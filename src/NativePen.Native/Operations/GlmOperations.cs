using NativePen.Data;
using NativePen.Estimators.Glm;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>The operations of penglm.</summary>
internal static class GlmOperations
{
    public static Fields Fit(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = GlmArguments.ReadProblem(arguments);
        arguments.RefuseUnread();
        return GlmFields.Write(job, PenGlm.Fit(job, x, y, options));
    }

    public static Fields CrossValidate(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = GlmArguments.ReadProblem(arguments, isCv: true);
        CvPenGlmOptions cv = GlmArguments.ReadCv(arguments);
        arguments.RefuseUnread();
        return GlmFields.Write(job, GlmValidation.Run(job, x, y, options, cv));
    }

    public static Estimator AsEstimator(Arguments arguments, LambdaChoice? s)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = GlmArguments.ReadProblem(arguments);
        return new PenGlmEstimator(x, y, options, null, s);
    }

    public static Estimator AsCrossValidated(Arguments arguments, LambdaChoice? s)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = GlmArguments.ReadProblem(arguments, isCv: true);
        return new PenGlmEstimator(x, y, options, GlmArguments.ReadCv(arguments), s);
    }

    public static Fields Rows(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = GlmArguments.ReadProblem(arguments);
        arguments.RefuseUnread();
        RowSelection rows = GlmProblem.Observe(job, Source.Open(job, "x", x), y, options).Response.Sample.Rows;
        bool[] used = new bool[rows.Total];
        for (int i = 0; i < rows.Count; i++)
            used[rows[i]] = true;
        return new() { { "used", used } };
    }

    public static Fields PlanFolds(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGlmOptions options) = GlmArguments.ReadProblem(arguments, isCv: true);
        FoldOptions folds = GlmArguments.ReadCv(arguments).Folds;
        arguments.RefuseUnread();
        if (folds.Foldid is null)
            folds = folds with { Seed = Replicates.SeedOrDraw(job.Dialect, folds.Seed) };
        using Job quiet = job.Worker(0);
        var source = Source.Open(quiet, "x", x);
        (Distribution distribution, Response response) = GlmProblem.Observe(quiet, source, y, options);
        Folds[] repeats = Folds.Plan(quiet, folds, source, distribution, response);
        int[] foldid = [.. repeats.SelectMany(repeat => repeat.Foldid(response.Sample.Rows))];
        return new()
        {
            { "foldid", new Table(Positions.Of(foldid)!, repeats.Length) },
            { "nfolds", repeats[0].Count },
            { "seed", (double?)folds.Seed },
        };
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(job, arguments, whole: false);
        PredictionType? type = PathArguments.ReadType(arguments);
        (double[] lambda, GridPlace[] places) = PathArguments.Locate(job, arguments, fit.Grid);
        (Predictors? newx, Predictors? newoffset) = (arguments.Predictors("newx"), arguments.Predictors("newoffset"));
        SparsePath path = fit.Blend(job, arguments.Number("gamma") ?? 1).At(job, places);
        arguments.RefuseUnread();

        return type is null
            ? new()
            {
                { "lambda", lambda },
                { "a0", GlmFields.ByOutput(fit, path.Intercepts) },
                { "beta", GlmFields.Beta(job, fit, path) },
                { "df", Enumerable.Range(0, path.Lambdas).Select(path.Df).ToArray() },
            }
            : new()
            {
                { "lambda", lambda },
                { "values", fit.Model.Predict(job, path, newx ?? throw arguments.Missing("newx"), type.Value, newoffset) },
            };
    }

    public static Fields Refit(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(job, arguments, whole: true);
        double[] s = arguments.Numbers("s") ?? throw arguments.Missing("s");
        var repeated = new PenGlmOptions
        {
            PenaltyFactor = arguments.ByColumn("penalty.factor"),
            LowerLimits = arguments.ByColumn("lower.limits"),
            UpperLimits = arguments.ByColumn("upper.limits"),
        };
        GlmEvidence evidence = ReadEvidence(job, arguments, fit) ?? throw arguments.Missing("x");
        return GlmFields.Write(job, GlmRefit.Run(job, fit, evidence.Problem, s, repeated));
    }

    public static Fields Residuals(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(job, arguments, whole: true);
        if (fit.Model.Distribution.HasSeveralOutputs)
            throw job.Refuse("fit", "has a linear predictor for each class or response, and deviance residuals need just one.");
        (double[] lambda, GridPlace[] places) = PathArguments.Locate(job, arguments, fit.Grid);
        SparsePath path = fit.Blend(job, arguments.Number("gamma") ?? 1).At(job, places);
        GlmEvidence evidence = ReadEvidence(job, arguments, fit) ?? throw arguments.Missing("x");
        return new() { { "lambda", lambda }, { "values", evidence.DevianceResiduals(path) } };
    }

    public static Fields Mfdr(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(job, arguments, whole: true);
        MarginalRates rates = GlmInference.Mfdr(job, fit, ReadEvidence(job, arguments, fit, GlmInference.Objection(fit) is null));
        return new()
        {
            { "EF", rates.Expected },
            { "S", rates.Selected },
            { "mFDR", rates.Rates },
        };
    }

    public static Fields Summary(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(job, arguments, whole: true);
        (double[] lambda, GridPlace[] places) = PathArguments.Locate(job, arguments, fit.Grid);
        if (places is not [GridPlace place])
            throw job.Refuse("s", $"must choose one lambda, but chooses {places.Length}.");
        (int? number, double? cutoff) = (arguments.Limit("number"), arguments.Number("cutoff"));
        double gamma = arguments.Number("gamma") ?? 1;
        SparsePath path = fit.Blend(job, gamma).At(job, places);
        GlmEvidence? evidence = ReadEvidence(job, arguments, fit, gamma == 1 && GlmInference.Objection(fit) is null);

        SummaryRow[] table = GlmInference.Table(job, fit, place, path, evidence, number, cutoff);
        return new()
        {
            { "lambda", lambda[0] },
            { "a0", path.Outputs == 1 ? path.Intercepts[0] : path.Intercepts },
            { "df", path.Df(0) },
            { "dev.ratio", gamma == 1 ? place.Mix([.. fit.DevRatio]) : double.NaN },
            { "column", Positions.Of(table.Column(row => row.Column)) },
            { "output", path.Outputs == 1 ? null : Positions.Of(table.Column(row => row.Output)) },
            { "estimate", table.Column(row => row.Estimate) },
            { "penalized", table.Column(row => row.IsPenalized) },
            { "z", evidence is null ? null : table.Column(row => row.Z) },
            { "mfdr", evidence is null ? null : table.Column(row => row.Mfdr) },
        };
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        (int n, int p, int? nonzero) = (arguments.Integer("n") ?? 100, arguments.Integer("p") ?? 20, arguments.Integer("nonzero"));
        (FamilyChoice family, double rho, long? seed) = (
            GlmArguments.ReadFamily(arguments, Family.Gaussian),
            arguments.Number("rho") ?? 0.5,
            arguments.Seed()
        );
        arguments.RefuseUnread();
        PenGlmSample sample = GlmSimulation.Draw(job, n, p, family, nonzero ?? 5, rho, seed);
        return new()
        {
            { "x", sample.X },
            { "y", sample.Y.Length == n ? sample.Y : new Matrix(sample.Y, n, sample.Y.Length / n) },
            { "beta", sample.Beta.Count == p ? sample.Beta : new Table(sample.Beta, sample.Beta.Count / p) },
        };
    }

    /// <summary>The last thing an operation reads. Null if the data are not given, or of no use.</summary>
    private static GlmEvidence? ReadEvidence(Job job, Arguments arguments, PenGlmFit fit, bool isOfUse = true)
    {
        (Predictors? x, Predictors? y) = (arguments.Predictors("x"), arguments.Predictors("y"));
        Observations given = GlmArguments.ReadObservations(arguments, y ?? Predictors.Frame());
        arguments.RefuseUnread();
        if (x is null != y is null)
            throw arguments.Missing(x is null ? "x" : "y");
        return x is null || !isOfUse ? null : new(job, fit, x, given);
    }
}

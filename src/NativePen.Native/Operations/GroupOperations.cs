using NativePen.Estimators.Groups;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>The operations of pengroup.</summary>
internal static class GroupOperations
{
    private static readonly Choices<bool> OneStandardError = new(
        ("lambda.min", false),
        ("lambda.1se", true),
        ("lambda_min", false),
        ("lambda_1se", true)
    );

    public static Fields Fit(Job job, Arguments arguments) => GroupFields.Write(PenGroup.Fit(job, ReadProblem(job, arguments)));

    public static Fields CrossValidate(Job job, Arguments arguments)
    {
        CvPenGroupOptions cv = GroupArguments.ReadCv(arguments);
        return GroupFields.Write(GroupValidation.Run(job, ReadProblem(job, arguments), cv));
    }

    public static Estimator AsEstimator(Arguments arguments, LambdaChoice? s)
    {
        (Predictors x, Predictors y, PenGroupOptions options) = GroupArguments.ReadProblem(arguments);
        return new PenGroupEstimator(x, y, options, null, s);
    }

    public static Estimator AsCrossValidated(Arguments arguments, LambdaChoice? s)
    {
        (Predictors x, Predictors y, PenGroupOptions options) = GroupArguments.ReadProblem(arguments);
        return new PenGroupEstimator(x, y, options, GroupArguments.ReadCv(arguments), s);
    }

    public static Fields Splits(Job job, Arguments arguments)
    {
        (CvPenGroupOptions cv, var usual) = (GroupArguments.ReadTuning(arguments), new PenGroupSplitOptions());
        var options = new PenGroupSplitOptions
        {
            Nsplits = arguments.Integer("nsplits") ?? usual.Nsplits,
            Ntest = arguments.Integer("ntest"),
            OneStandardError = arguments.Choice("s", OneStandardError) ?? usual.OneStandardError,
            Cutoff = arguments.Number("cutoff") ?? usual.Cutoff,
            Replicates = arguments.Indices("replicates"),
        };
        GroupProblem problem = ReadProblem(job, arguments);
        long seed = Replicates.SeedOrDraw(job.Dialect, cv.Folds.Seed);
        return GroupFields.Write(job, problem, GroupSplitting.Run(job, problem, cv, options, seed), seed);
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        (Arguments fit, Family family, double[] grid) = GroupFields.Open(arguments);
        FittedPath model = GroupFields.ReadModel(job, fit, family, grid);
        PredictionType? type = PathArguments.ReadType(arguments);
        (double[] lambda, GridPlace[] places) = PathArguments.Locate(job, arguments, grid);
        (Predictors? newx, Predictors? newoffset) = (arguments.Predictors("newx"), arguments.Predictors("newoffset"));
        int[]? groups = arguments.Indices("group");
        arguments.RefuseUnread();

        SparsePath path = model.Path.At(job, places);
        if (type is not null)
            return new()
            {
                { "lambda", lambda },
                { "values", model.Predict(job, path, newx ?? throw arguments.Missing("newx"), type.Value, newoffset) },
            };
        return new()
        {
            { "lambda", lambda },
            { "a0", path.Intercepts },
            { "beta", path },
            { "norm", groups is null ? null : Norms(job, path, groups) },
        };
    }

    public static Fields Residuals(Job job, Arguments arguments)
    {
        (Arguments fit, Family family, double[] grid) = GroupFields.Open(arguments);
        (double[] y, double[] weights, Matrix links) = GroupFields.ReadRows(job, fit, grid.Length);
        (double[] lambda, GridPlace[] places) = PathArguments.Locate(job, arguments, grid);
        arguments.RefuseUnread();
        CoxTies ties = fit.Choice("cox.ties", Words.Ties) ?? CoxTies.Breslow;
        Matrix values =
            family == Family.Cox
                ? GroupResiduals.OfCox(job, ties, links, GroupFields.ReadOutcome(job, fit, y), weights, places)
                : GroupResiduals.Of(job, family, links, y, weights, places);
        return new() { { "lambda", lambda }, { "values", values } };
    }

    public static Fields Baseline(Job job, Arguments arguments)
    {
        (Arguments fit, Family family, double[] grid) = GroupFields.Open(arguments);
        (double lambda, GridPlace place) = CoxOperations.Locate(job, arguments, family, grid);
        arguments.RefuseUnread();
        (double[] status, double[] weights, Matrix links) = GroupFields.ReadRows(job, fit, grid.Length);
        Slab<double> eta = job.Arena.Take<double>(status.Length);
        GroupResiduals.Interpolate(links, place, eta);
        return CoxOperations.Write(CoxBaseline.Of(job, GroupFields.ReadOutcome(job, fit, status), weights, eta), lambda);
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        (int n, int scenario, double rho) = (
            arguments.Integer("n") ?? 100,
            arguments.Integer("scenario") ?? 1,
            arguments.Number("rho") ?? 0
        );
        (int? ntest, long? seed) = (arguments.Integer("ntest"), arguments.Seed());
        arguments.RefuseUnread();
        PenGroupSample data = GroupSimulation.Draw(job, n, scenario, rho, ntest, seed);
        return new()
        {
            { "x", data.X },
            { "y", data.Y },
            { "xtest", data.Xtest },
            { "ytest", data.Ytest },
            { "group", data.Group },
            { "beta", data.Beta },
        };
    }

    private static Matrix Norms(Job job, SparsePath path, int[] groups) =>
        groups.Length == path.ColumnCount && groups.All(group => group >= 0 && group < groups.Length)
            ? path.Norms(job, groups)
            : throw job.Refuse("group", "does not agree with the fit.");

    /// <summary>The last thing an operation reads.</summary>
    private static GroupProblem ReadProblem(Job job, Arguments arguments)
    {
        (Predictors x, Predictors y, PenGroupOptions options) = GroupArguments.ReadProblem(arguments);
        arguments.RefuseUnread();
        return GroupProblem.Read(job, x, y, options);
    }
}

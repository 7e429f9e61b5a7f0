using NativePen.Estimators.Nested;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The operations of psnr.</summary>
internal static class NestedOperations
{
    private static readonly Choices<bool> Cumulative = new(("response", false), ("cumulative", true));

    private static readonly Choices<PsnrPredictionType> Types = new(
        ("link", PsnrPredictionType.Link),
        ("response", PsnrPredictionType.Response),
        ("cumulative", PsnrPredictionType.Cumulative),
        ("prob", PsnrPredictionType.Prob),
        ("class", PsnrPredictionType.Class),
        ("treatment", PsnrPredictionType.Treatment)
    );

    public static Fields Fit(Job job, Arguments arguments)
    {
        (Predictors x, PsnrOutcome y, PsnrOptions options) = (
            arguments.NeedPredictors("x"),
            NestedArguments.ReadOutcome(arguments),
            NestedArguments.ReadOptions(arguments)
        );
        arguments.RefuseUnread();
        return NestedFields.Write(job, NestedFitter.Fit(job, x, y, options));
    }

    public static Fields CrossValidate(Job job, Arguments arguments)
    {
        (Predictors x, PsnrOutcome y, PsnrOptions options) = (
            arguments.NeedPredictors("x"),
            NestedArguments.ReadOutcome(arguments),
            NestedArguments.ReadOptions(arguments)
        );
        FoldOptions folds = arguments.Folds();
        arguments.RefuseUnread();
        return NestedFields.Write(job, NestedValidation.Run(job, x, y, options, folds));
    }

    public static Fields FitStagewise(Job job, Arguments arguments)
    {
        (Predictors x, PsnrOutcome y) = (arguments.NeedPredictors("x"), NestedArguments.ReadOutcome(arguments));
        PsnrStagewiseOptions options = NestedArguments.ReadStagewise(arguments);
        arguments.RefuseUnread();
        return NestedFields.Write(job, Stagewise.Fit(job, x, y, options));
    }

    public static Estimator AsEstimator(Arguments arguments, LambdaChoice? s)
    {
        LambdaChoice.RequireNone(arguments.Dialect, s, "psnr");
        return PsnrEstimator.ByCriterion(
            arguments.NeedPredictors("x"),
            NestedArguments.ReadOutcome(arguments),
            NestedArguments.ReadOptions(arguments)
        );
    }

    public static Estimator AsCrossValidated(Arguments arguments, LambdaChoice? s) =>
        PsnrEstimator.ByCrossValidation(
            arguments.NeedPredictors("x"),
            NestedArguments.ReadOutcome(arguments),
            NestedArguments.ReadOptions(arguments),
            arguments.Folds(),
            s
        );

    public static Estimator AsStagewise(Arguments arguments, LambdaChoice? s)
    {
        LambdaChoice.RequireNone(arguments.Dialect, s, "psnr_stagewise");
        return PsnrEstimator.ByStage(
            arguments.NeedPredictors("x"),
            NestedArguments.ReadOutcome(arguments),
            NestedArguments.ReadStagewise(arguments)
        );
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        (NestedModel model, int cell) = NestedFields.Read(arguments);
        (Predictors newx, PsnrPredictionType type) = (arguments.NeedPredictors("newx"), arguments.Choice("type", Types) ?? default);
        arguments.RefuseUnread();
        return new() { { "values", model.Predict(job, cell, newx, type) } };
    }

    public static Fields Coefficients(Job job, Arguments arguments)
    {
        (NestedModel model, int cell) = NestedFields.Read(arguments);
        arguments.RefuseUnread();
        SelectedRow[] rows = model.Selected(job, cell);
        double[] odds = [.. Enumerable.Range(0, model.StageCount).SelectMany(m => rows.Select(row => Math.Exp(row.Estimates[m])))];
        return new()
        {
            { "a0", model.Intercepts(cell) },
            { "beta", model.Beta(job, cell) },
            { "selected", Positions.Of(rows.Column(row => row.Column)) },
            { "enters", Positions.Of(rows.Column(row => row.Enters)) },
            { "drops", Positions.Of(rows.Column(row => row.Drops)) },
            { "odds.ratio", model.Link == BinaryLink.Logit ? new Matrix(odds, rows.Length, model.StageCount) : null },
        };
    }

    public static Fields Roc(Job job, Arguments arguments)
    {
        (NestedModel model, int cell) = NestedFields.Read(arguments);
        (Predictors x, PsnrOutcome y) = (arguments.NeedPredictors("x"), NestedArguments.ReadOutcome(arguments));
        (bool cumulative, bool dropMissing) = (arguments.Choice("type", Cumulative) ?? false, arguments.DropMissing());
        arguments.RefuseUnread();
        PsnrRoc[] curves = StageCurves.Of(job, model, cell, x, y, cumulative, dropMissing);
        return new()
        {
            { "auc", curves.Column(curve => curve.Auc) },
            { "stage", Positions.Of([.. curves.SelectMany((curve, m) => Enumerable.Repeat(m, curve.Thresholds.Count))]) },
            { "threshold", curves.SelectMany(curve => curve.Thresholds).ToArray() },
            { "sensitivity", curves.SelectMany(curve => curve.Sensitivity).ToArray() },
            { "specificity", curves.SelectMany(curve => curve.Specificity).ToArray() },
        };
    }

    public static Fields Odds(Job job, Arguments arguments)
    {
        (NestedModel model, int cell) = NestedFields.Read(arguments);
        Predictors x = arguments.NeedPredictors("x");
        arguments.RefuseUnread();
        PsnrOdds[] rows = TreatmentOdds.Of(job, model, cell, x);
        return new()
        {
            { "stage", rows.Column(row => row.Stage) },
            { "arm", rows.Column(row => row.Arm) },
            { "modifier", rows.Column(row => row.Modifier ?? "") },
            { "side", rows.Column(row => row.Side) },
            { "n", rows.Column(row => row.Count) },
            { "odds.ratio", rows.Column(row => row.OddsRatio) },
        };
    }

    public static Fields Simulate(Job job, Arguments arguments)
    {
        (int n, int p, int setting) = (arguments.Integer("n") ?? 500, arguments.Integer("p") ?? 100, arguments.Integer("setting") ?? 1);
        (double rho, long? seed) = (arguments.Number("rho") ?? 0, arguments.Seed());
        arguments.RefuseUnread();
        PsnrSample sample = NestedSimulation.Draw(job, n, p, setting, rho, seed);
        return new()
        {
            { "x", sample.X },
            { "y", sample.Y },
            { "beta", sample.Beta },
        };
    }
}

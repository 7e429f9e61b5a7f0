using NativePen.Data;
using NativePen.Estimators.Exposures;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The operations that prepare exposures. Each result holds the new columns, and the map that makes them from new data.</summary>
internal static class ExposureOperations
{
    private static readonly Choices<Step> Steps = new(("lod", Step.Lod), ("log", Step.Log), ("lipid", Step.Lipid), ("screen", Step.Screen));

    private enum Step
    {
        Lod,
        Log,
        Lipid,
        Screen,
    }

    public static Fields Lod(Job job, Arguments arguments)
    {
        (Argument given, double? fill, double maxBelow) = (
            arguments.Need("lod"),
            arguments.Number("fill"),
            arguments.Number("max.below") ?? 1
        );
        ExposureColumns x = ReadLast(job, arguments);
        ColumnValues lod =
            given.Numbers() is [double common] && given.Labels(1) is null
                ? ColumnValues.InOrder([.. Enumerable.Repeat(common, x.Count)])
                : arguments.ByColumn("lod")!;
        (DetectionLimits map, double[] below) = DetectionLimits.Learn(job, x, lod, fill, maxBelow);
        return Write(
            Step.Lod,
            x,
            map.Apply(x),
            new()
            {
                { "lod", map.Limits },
                { "fill", fill },
                { "max.below", maxBelow },
                { "below", below },
                { "kept", Positions.Of(map.Kept) },
            }
        );
    }

    public static Fields Log(Job job, Arguments arguments)
    {
        double shift = arguments.Number("shift") ?? 1;
        ExposureColumns x = ReadLast(job, arguments);
        var map = LogScale.Learn(job, x, shift);
        return Write(
            Step.Log,
            x,
            map.Apply(x),
            new()
            {
                { "shift", shift },
                { "center", map.Scales.Column(scale => scale.Center) },
                { "scale", map.Scales.Column(scale => scale.Scale) },
            }
        );
    }

    public static Fields Lipid(Job job, Arguments arguments)
    {
        Variable lipid = arguments.Vector("lipid") ?? throw arguments.Missing("lipid"),
            outcome = arguments.Vector("outcome") ?? throw arguments.Missing("outcome");
        var prior = KappaPrior.From(job.Dialect, arguments.Numbers("kappa.range") ?? [-2, 2], arguments.Numbers("prior.sd") ?? [10, 2.5]);
        ExposureColumns x = ReadLast(job, arguments);
        (LipidAdjustment map, (double Lower, double Upper)[] intervals) = LipidAdjustment.Learn(job, x, lipid, outcome, prior);
        return Write(
            Step.Lipid,
            x,
            map.Apply(x, lipid),
            new()
            {
                { "kappa", map.Columns.Column(column => column.Kappa) },
                { "lower", intervals.Column(interval => interval.Lower) },
                { "upper", intervals.Column(interval => interval.Upper) },
                { "shift", map.Columns.Column(column => column.Shift) },
                { "log.unit", map.Columns.Column(column => column.LogUnit) },
                { "center", map.Columns.Column(column => column.Scale.Center) },
                { "scale", map.Columns.Column(column => column.Scale.Scale) },
            }
        );
    }

    public static Fields Screen(Job job, Arguments arguments)
    {
        Predictors y = arguments.NeedPredictors("y");
        (double df, double level) = (arguments.Number("df") ?? 4, arguments.Number("level") ?? 0.1);
        ExposureColumns x = ReadLast(job, arguments);
        (ShapeScreen map, Shape[] shapes) = ShapeScreen.Learn(job, x, y, df, level);
        Table Curves(Func<Shape, double[]> part) =>
            new(
                shapes
                    .SelectMany(shape => part(shape) is [_, ..] values ? values : Enumerable.Repeat(double.NaN, ShapeScreen.GridPoints))
                    .ToArray(),
                x.Count
            );
        return Write(
            Step.Screen,
            x,
            map.Apply(x),
            new()
            {
                { "df", df },
                { "level", level },
                { "chisq", shapes.Column(shape => shape.Chisq) },
                { "p.value", shapes.Column(shape => shape.PValue) },
                { "cut", map.Cuts },
                { "flagged", Array.ConvertAll(map.Cuts, double.IsFinite) },
                { "grid", Curves(shape => shape.Grid) },
                { "curve", Curves(shape => shape.Curve) },
                { "se", Curves(shape => shape.StandardErrors) },
            }
        );
    }

    public static Fields Predict(Job job, Arguments arguments)
    {
        Arguments fit = SavedFits.Open(arguments);
        Step step = fit.Choice("step", Steps) ?? throw fit.Missing("step");
        Schema schema = fit.NeedSchema();
        Predictors newx = arguments.NeedPredictors("newx");
        Variable? lipid = arguments.Vector("lipid");
        arguments.RefuseUnread();
        if (lipid is null == (step == Step.Lipid))
            throw lipid is null ? arguments.Missing("lipid") : job.Refuse("lipid", "is only for the result of expo_lipid.");

        var x = ExposureColumns.ReadNew(job, newx, schema);
        double[] ByColumn(string name) => fit.Sized(name, x.Count);
        Standardization[] Scales() => [.. ByColumn("center").Zip(ByColumn("scale"), (center, scale) => new Standardization(center, scale))];
        Matrix values = step switch
        {
            Step.Lod => new DetectionLimits(ByColumn("lod"), fit.Number("fill"), ReadKept(fit, x.Count)).Apply(x),
            Step.Log => new LogScale(fit.Single("shift"), Scales()).Apply(x),
            Step.Lipid => new LipidAdjustment([
                .. ByColumn("shift")
                    .Zip(ByColumn("kappa"), ByColumn("log.unit"))
                    .Zip(Scales(), (map, scale) => new LipidColumn(map.First, map.Second, map.Third, scale)),
            ]).Apply(x, lipid!),
            _ => new ShapeScreen(ByColumn("cut")).Apply(x),
        };
        return new() { { "x", values } };
    }

    public static Fields Correlate(Job job, Arguments arguments) =>
        new() { { "correlations", Correlations.Of(job, ReadLast(job, arguments)) } };

    private static int[] ReadKept(Arguments fit, int count) =>
        fit.Indices("kept") is [_, ..] kept && kept.All(column => (uint)column < count) ? kept : throw fit.Disagrees("kept");

    /// <summary>The last thing an operation reads.</summary>
    private static ExposureColumns ReadLast(Job job, Arguments arguments)
    {
        Predictors x = arguments.NeedPredictors("x");
        arguments.RefuseUnread();
        return ExposureColumns.Read(job, x);
    }

    private static Fields Write(Step step, ExposureColumns given, Matrix x, Fields fields)
    {
        fields.Add("x", x);
        fields.Add("step", Steps.WordFor(step));
        fields.Add("schema", SchemaFields.Write(given.Design.Schema));
        fields.Add("format.version", SavedFits.FormatVersion);
        return fields;
    }
}

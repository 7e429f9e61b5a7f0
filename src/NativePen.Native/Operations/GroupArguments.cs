using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>Reads pengroup's arguments.</summary>
internal static class GroupArguments
{
    private static readonly PenGroupOptions Usual = new();

    private static readonly Choices<int> Orders = new(("none", 0), ("smooth", 1), ("spline", 2));

    public static (Predictors X, Predictors Y, PenGroupOptions Options) ReadProblem(Arguments arguments)
    {
        if (arguments.Find("penalty") is { Kind: Kind.Strings } penalty && penalty.Strings().Contains("gBridge"))
            throw penalty.Refuse("\"gBridge\" is not supported. Use \"gel\" or \"cMCP\" to select within groups.");
        Predictors x = arguments.NeedPredictors("x"),
            y = arguments.NeedPredictors("y");
        (Argument? structure, Argument? multiplier) = (arguments.Find("structure"), arguments.Find("group.multiplier"));
        var options = new PenGroupOptions
        {
            Group = arguments.RowLabels("group"),
            GroupColumns = arguments.Strings("group.columns"),
            Penalty = arguments.Choice("penalty", GroupFields.Penalties) ?? Usual.Penalty,
            Family = arguments.Choice("family", GroupFields.Families) ?? Usual.Family,
            Structure = structure is null ? Usual.Structure : ReadStructures(structure),
            StructureNames = structure?.Kind switch
            {
                Kind.List => structure.Items().Any(item => item.Key is not null)
                    ? [.. structure.Items().Select(item => item.Key ?? "")]
                    : null,
                Kind.Strings => structure.Labels(structure.Rows),
                _ => null,
            },
            Lambda2 = arguments.Numbers("lambda2"),
            Position = arguments.ByColumn("position"),
            Gamma = arguments.Number("gamma"),
            Tau = arguments.Number("tau") ?? Usual.Tau,
            LogLambda = arguments.Flag("log.lambda") ?? Usual.LogLambda,
            GroupMultiplier = multiplier?.Numbers(),
            MultiplierNames = multiplier is { Rank: < 2 } ? multiplier.Labels(multiplier.Rows) : null,
            Offset = arguments.Vector("offset"),
            Standardize = arguments.Flag("standardize") ?? Usual.Standardize,
            Threshold = arguments.Number("threshold") ?? Usual.Threshold,
            Dfmax = arguments.MostSelected("dfmax"),
            Gmax = arguments.MostSelected("gmax"),
            Thresh = arguments.Number("thresh") ?? Usual.Thresh,
            Maxit = arguments.Limit("maxit") ?? Usual.Maxit,
            Warn = arguments.Flag("warn") ?? Usual.Warn,
        };
        return (x, y, PathArguments.Read(arguments, options));
    }

    public static CvPenGroupOptions ReadCv(Arguments arguments) =>
        ReadTuning(arguments) with
        {
            ReturnY = arguments.Flag("returnY") ?? false,
        };

    /// <summary>What cross-validation and repeated splits share.</summary>
    public static CvPenGroupOptions ReadTuning(Arguments arguments)
    {
        var usual = new CvPenGroupOptions();
        return new()
        {
            Folds = arguments.Folds(),
            TypeMeasure = arguments.Choice("type.measure", Words.Measures) ?? usual.TypeMeasure,
            Nlambda2 = arguments.Integer("nlambda2") ?? usual.Nlambda2,
        };
    }

    private static GroupStructure[] ReadStructures(Argument value)
    {
        if (value.Kind == Kind.List)
        {
            return Array.ConvertAll(
                value.Items(),
                item =>
                    item.Kind != Kind.List && ReadStructures(item) is [GroupStructure one]
                        ? one
                        : throw value.Refuse("each entry of the list must be one name or one matrix.")
            );
        }

        if (value is { IsNumeric: true, Rank: 2 })
        {
            using var arena = new Arena();
            return [GroupStructure.FromMatrix(value.ReadMatrix(arena, value.Rows, value.Columns).Values.Span, value.Rows, value.Columns)];
        }

        if (value.Kind is not (Kind.Strings or Kind.Coded))
            throw value.Refuse($"must be one of {Orders}, a matrix, or a list of such.");
        return Array.ConvertAll(
            value.Strings(),
            word =>
                Orders.Find(word ?? "") switch
                {
                    0 => GroupStructure.None,
                    1 => GroupStructure.Smooth,
                    2 => GroupStructure.Spline,
                    _ => throw value.Refuse($"must be one of {Orders}, but is {Dialect.Quote(word ?? "")}."),
                }
        );
    }
}

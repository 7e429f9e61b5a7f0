using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>Reads penglm's arguments.</summary>
internal static class GlmArguments
{
    private static readonly PenGlmOptions Usual = new();
    private static readonly Choices<bool> AlignByFraction = new(("lambda", false), ("fraction", true));

    /// <summary>In the cross-validation of a relaxed fit, gamma holds blends and is left to <see cref="ReadCv"/>.</summary>
    public static (Predictors X, Predictors Y, PenGlmOptions Options) ReadProblem(Arguments arguments, bool isCv = false)
    {
        Predictors x = arguments.NeedPredictors("x");
        (Predictors y, Predictors? offsets) = (arguments.NeedPredictors("y"), arguments.Predictors("offset"));
        bool relax = arguments.Flag("relax") ?? Usual.Relax;
        Variable? offset = offsets?.Variables is [Variable one] ? one : null;
        PenGlmOptions options = PathArguments.Read(arguments, ReadSettings(arguments)) with
        {
            Offset = offset,
            Offsets = offset is null ? offsets : null,
            Dfmax = arguments.MostSelected("dfmax"),
            Pmax = arguments.MostSelected("pmax"),

            PenaltyFactor = arguments.ByColumn("penalty.factor"),

            LowerLimits = arguments.ByColumn("lower.limits"),
            UpperLimits = arguments.ByColumn("upper.limits"),
            Fdev = arguments.Number("fdev") ?? Usual.Fdev,
            Devmax = arguments.Number("devmax") ?? Usual.Devmax,
            Mnlam = arguments.Integer("mnlam") ?? Usual.Mnlam,
            Gamma = isCv && relax ? null : arguments.Number("gamma"),
            Init = arguments.ByColumn("init"),
            Power = arguments.Number("power") ?? Usual.Power,
            Relax = relax,
            Convex = arguments.Flag("convex") ?? Usual.Convex,
        };
        return (x, y, options);
    }

    public static CvPenGlmOptions ReadCv(Arguments arguments)
    {
        var usual = new CvPenGlmOptions();
        return new()
        {
            Folds = arguments.Folds(),
            TypeMeasure = arguments.Choice("type.measure", Words.Measures) ?? usual.TypeMeasure,
            AlignByFraction = arguments.Choice("alignment", AlignByFraction) ?? usual.AlignByFraction,
            Grouped = arguments.Flag("grouped") ?? usual.Grouped,
            Keep = arguments.Flag("keep") ?? usual.Keep,
            ReturnY = arguments.Flag("returnY") ?? usual.ReturnY,
            ShareRatio = arguments.Flag("share.ratio") ?? usual.ShareRatio,
            Gamma = arguments.Flag("relax") == true ? arguments.Numbers("gamma") : null,
            FoldExclude = arguments.Find("fold.exclude") is Argument sets ? ReadSets(sets) : null,
        };
    }

    /// <summary>The options that a call and a saved fit spell alike.</summary>
    public static PenGlmOptions ReadSettings(Arguments arguments)
    {
        FamilyChoice family = ReadFamily(arguments, Usual.Family);
        return new()
        {
            Family = family.Family,
            Link = family.Link,
            Theta = family.Theta,
            CoxTies = arguments.Choice("cox.ties", Words.Ties) ?? Usual.CoxTies,
            GroupClasses = arguments.Choice("type.multinomial", GlmFields.GroupClasses) ?? Usual.GroupClasses,
            StandardizeResponse = arguments.Flag("standardize.response") ?? Usual.StandardizeResponse,
            Alpha = arguments.Number("alpha") ?? Usual.Alpha,
            Standardize = arguments.Flag("standardize") ?? Usual.Standardize,
            Intercept = arguments.Flag("intercept") ?? Usual.Intercept,
            Thresh = arguments.Number("thresh") ?? Usual.Thresh,
            Maxit = arguments.Limit("maxit") ?? Usual.Maxit,
            Penalty = arguments.Choice("penalty", GlmFields.Penalties) ?? Usual.Penalty,
            Tau = arguments.Number("tau") ?? Usual.Tau,
            Convention = arguments.Choice("convention", GlmFields.Conventions),
            Rescale = arguments.Flag("rescale"),
        };
    }

    public static FamilyChoice ReadFamily(Arguments arguments, Family usual) =>
        new(arguments.Choice("family", Words.Families) ?? usual, arguments.Choice("link", GlmFields.Links), arguments.Number("theta"));

    public static Observations ReadObservations(Arguments arguments, Predictors y) =>
        new(y, arguments.Vector("weights"), arguments.Predictors("offset"), arguments.RowLabels("strata"), DropMissing: false);

    private static ColumnSet? AsColumns(Argument item)
    {
        int Position(double number) =>
            double.IsInteger(number) && Math.Abs(number) < int.MaxValue
                ? (int)number - item.Dialect.IndexBase
                : throw item.Refuse($"must hold whole numbers, but holds {Dialect.Number(number)}.");
        return item switch
        {
            { Kind: Kind.Null } or { Length: 0, Kind: not Kind.Other } => null,
            { Kind: Kind.Logical } => ColumnSet.Where(new(item.Numbers(), null)),
            { Kind: Kind.Strings or Kind.Coded } => ColumnSet.Named(item.Strings().Select(name => name ?? "")),
            _ => ColumnSet.At(Array.ConvertAll(item.Numbers(), Position)),
        };
    }

    private static ColumnSet?[] ReadSets(Argument sets) =>
        sets.Kind == Kind.List
            ? Array.ConvertAll(sets.Items(), AsColumns)
            : throw sets.Refuse($"must be a list, but has type {sets.TypeName}.");
}

using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>Reads psnr's arguments.</summary>
internal static class NestedArguments
{
    private static readonly PsnrOptions Usual = new();

    public static PsnrOutcome ReadOutcome(Arguments arguments) => new(arguments.NeedPredictors("y"), arguments.Flag("ordered") ?? true);

    public static PsnrOptions ReadOptions(Arguments arguments) =>
        new()
        {
            Lambda1 = arguments.Numbers("lambda1"),
            Lambda2 = arguments.Numbers("lambda2"),
            Nlambda2 = arguments.Integer("nlambda2") ?? Usual.Nlambda2,
            A = arguments.Number("a") ?? Usual.A,
            Tau = arguments.Number("tau") ?? Usual.Tau,
            Link = arguments.Choice("link", NestedFields.Links) ?? Usual.Link,
            Criterion = arguments.Choice("criterion", NestedFields.Criteria) ?? Usual.Criterion,
            Nested = arguments.Flag("nested") ?? Usual.Nested,
            Treatment = ReadTreatment(arguments),
            Modifiers = arguments.Strings("modifiers"),
            PenaltyFactor = arguments.ByColumn("penalty.factor"),
            Unpenalized = arguments.Columns("unpenalized"),
            Exclude = arguments.Columns("exclude"),
            Standardize = arguments.Flag("standardize") ?? Usual.Standardize,
            Thresh = arguments.Number("thresh") ?? Usual.Thresh,
            Maxit = arguments.Limit("maxit") ?? Usual.Maxit,
            DropMissing = arguments.DropMissing(),
        };

    public static PsnrStagewiseOptions ReadStagewise(Arguments arguments) =>
        new()
        {
            Method = arguments.Choice("method", NestedFields.Methods) ?? default,
            Support = arguments.Find("support")?.Items().Select(ReadMask).ToArray(),
            Link = arguments.Choice("link", NestedFields.Links) ?? default,
            Treatment = ReadTreatment(arguments),
            Modifiers = arguments.Strings("modifiers"),
            PenaltyFactor = arguments.ByColumn("penalty.factor"),
            Unpenalized = arguments.Columns("unpenalized"),
            Exclude = arguments.Columns("exclude"),
            Folds = arguments.Folds(),
            DropMissing = arguments.DropMissing(),
        };

    private static string? ReadTreatment(Arguments arguments) =>
        arguments.Strings("treatment") switch
        {
            null => null,
            [string name] => name,
            string[] names => throw arguments.Dialect.Refuse("treatment", $"must name one column, but names {names.Length}."),
        };

    private static ColumnSet ReadMask(Argument mask)
    {
        double[] flags = mask.Numbers();
        foreach (double flag in flags)
            mask.Dialect.Require(flag is 0 or 1, mask.Name, flag, "true or false throughout");
        return ColumnSet.Where(new(flags, mask.Labels(flags.Length)));
    }
}

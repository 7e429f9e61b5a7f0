namespace NativePen.Numerics;

/// <summary>Checks that the options of several estimators need, so that each is worded once.</summary>
internal static class Checks
{
    /// <summary>C# lets any number be cast to an enum.</summary>
    public static void RequireDefined<T>(this Dialect dialect, string argument, T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
            throw dialect.Refuse(argument, $"{value} is not one of its choices.");
    }

    public static void RequireCount(this Dialect dialect, string argument, int count, int least, int most) =>
        dialect.Require(count >= least && count <= most, argument, count, $"from {least} to {most}");

    /// <summary>One of <paramref name="count"/> places. The message counts them as the caller does.</summary>
    public static void RequirePosition(this Dialect dialect, string argument, int index, int count) =>
        dialect.Require(
            index >= 0 && index < count,
            argument,
            dialect.Position(index),
            $"from {dialect.Position(0)} to {dialect.Position(count - 1)}"
        );

    public static void RequireShare(this Dialect dialect, string argument, double share) =>
        dialect.Require(share is >= 0 and <= 1, argument, share, "from 0 to 1");

    /// <summary>The coverage of an interval.</summary>
    public static void RequireLevel(this Dialect dialect, double level) =>
        dialect.Require(level is > 0 and < 1, "level", level, "above 0 and below 1");

    /// <summary>Refuses an empty list, or its first value that is not allowed.</summary>
    public static void RequireEach(
        this Dialect dialect,
        string argument,
        IReadOnlyList<double> values,
        Func<double, bool> isAllowed,
        string rule
    )
    {
        if (values.Count == 0)
            throw dialect.Refuse(argument, "is empty.");
        foreach ((int k, double value) in values.Index())
        {
            if (isAllowed(value))
                continue;
            string found = value switch
            {
                double.NaN => "missing",
                < 0 => $"negative ({Dialect.Number(value)})",
                double.PositiveInfinity => "infinite",
                _ => Dialect.Number(value),
            };
            throw dialect.Refuse(argument, $"must be {rule}, but value {dialect.Position(k)} is {found}.");
        }
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Tells text that names categories from text that would make a silently wrong model: numbers, dates and identifiers.</summary>
internal static partial class TextChecks
{
    private const int FewLevels = 20;

    // Up to this many labels such as "5 mg" or "2nd" are categories.
    private const int FewQuantities = 10;

    /// <summary>What is wrong with making dummies from this text, or null.</summary>
    public static string? Objection(CategoricalVariable text, RowSelection rows, Dialect dialect)
    {
        int[] used = text.UsedLevels(rows);
        bool[] numeric = Array.ConvertAll(text.Levels, LooksNumeric);
        int numericRows = Enumerable.Range(0, rows.Count).Count(i => text.Codes[rows[i]] is int code and >= 0 && numeric[code]);
        string insist = $"or make it {dialect.Categorical} if these are categories.";
        if (numericRows > 0 && (2 * numericRows >= rows.Count || 2 * used.Count(level => numeric[level]) >= used.Length))
            return $"holds numbers or dates as text, such as {Dialect.Quote(Culprit([.. used.Select(level => text.Levels[level])]))}. "
                + $"Convert it to numbers, {insist}";
        string[] quantities = [.. used.Select(level => text.Levels[level]).Where(label => Quantity().IsMatch(label))];
        if (quantities.Length > FewQuantities && 2 * quantities.Length >= used.Length)
            return $"holds quantities, dates or times as text, such as {Dialect.Quote(quantities[0])}. Convert it to numbers, {insist}";
        if (used.Length > 1 && (used.Length == rows.Count || used.Length > Math.Max(FewLevels, rows.Count / 2)))
            return $"is text with {used.Length} different values in {rows.Count} rows, "
                + $"such as {Dialect.Quote(text.Levels[used[0]])}. Remove it, {insist}";
        return null;
    }

    /// <summary>What is wrong with taking these labels as an outcome's classes, or null.</summary>
    public static string? ObjectionToClasses(CategoricalVariable labels, RowSelection rows, Dialect dialect)
    {
        if (!labels.IsText)
            return null;
        string[] used = Array.ConvertAll(labels.UsedLevels(rows), level => labels.Levels[level]);
        if (used.Any(LooksNumeric) && !AreNumberedClasses(used) && Objection(labels, rows, dialect) is string objection)
            return objection;
        return Array.Find(used, MarksMissing) is string marker ? $"holds the text {Dialect.Quote(marker)}. {MarkerRemedy(dialect)}" : null;
    }

    /// <summary>A warning, or null, about the levels that are to be fitted.</summary>
    public static string? Doubt(string[] levels, bool isText) =>
        (isText ? Lookalikes(levels) : MisreadNumbers(levels)) ?? FittedMarker(levels, isText);

    /// <summary>Whether this is what people, spreadsheets or other programs write for a missing value.</summary>
    public static bool MarksMissing(string label) => MissingMarker().IsMatch(label);

    public static string MarkerRemedy(Dialect dialect) =>
        $"If it marks a missing value, read it as one; if it is a label, make this {dialect.Categorical}.";

    /// <summary>For a message that says why labels are not the numbers that were needed.</summary>
    public static string Describe(CategoricalVariable labels) =>
        (labels.IsText ? "text" : "categories") + (labels.Levels.Length > 0 ? $" such as {Dialect.Quote(Culprit(labels.Levels))}" : "");

    public static bool IsPlainNumber(string label) => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>Two labels that differ only in how they were typed or encoded.</summary>
    private static string? Lookalikes(string[] levels) =>
        (TypedTwoWays(levels) ?? AccentedTwoWays(levels)) is [string a, string b, ..]
            ? $"has the values {Dialect.Quote(a)} and {Dialect.Quote(b)}, which are fitted as different categories."
            : null;

    /// <summary>A factor like those that a reader of files makes of numbers that it cannot parse.</summary>
    private static string? MisreadNumbers(string[] levels) =>
        levels.Length > FewLevels && 2 * levels.Count(LooksNumeric) >= levels.Length && !levels.All(IsPlainNumber)
            ? $"is fitted as {levels.Length} categories, most of which look like numbers. "
                + $"If they are, the value {Dialect.Quote(Culprit(levels))} may have kept them from being read so."
            : null;

    /// <summary>A factor's levels are taken as meant, but for a blank one, and a marker among numbers.</summary>
    private static string? FittedMarker(string[] levels, bool isText)
    {
        bool isSuspect = isText || levels.All(level => MarksMissing(level) || LooksNumeric(level));
        return Array.Find(levels, isSuspect ? MarksMissing : string.IsNullOrWhiteSpace) is string marker
            ? $"has the value {Dialect.Quote(marker)}, which is fitted as a category and not as missing."
            : null;
    }

    /// <summary>Whether the numbers would give the same classes. As text "10" comes before "9", which would turn every sign.</summary>
    private static bool AreNumberedClasses(string[] labels)
    {
        if (!labels.All(IsPlainNumber))
            return false;
        double[] numbers = Array.ConvertAll(labels, label => double.Parse(label, NumberStyles.Float, CultureInfo.InvariantCulture));
        return numbers is [double first, double second] ? first < second : numbers.Distinct().Count() == numbers.Length;
    }

    /// <summary>Labels that differ in case, spacing, full-width letters or a final full stop.</summary>
    private static string[]? TypedTwoWays(string[] levels)
    {
        static char Narrow(char letter) => letter is >= '\uff01' and <= '\uff5e' ? (char)(letter - '\uff01' + '!') : letter;
        static string Plain(string level) => Spaces().Replace(string.Concat(level.Select(Narrow)), " ").Trim().TrimEnd('.');
        return levels.GroupBy(Plain, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1)?.ToArray();
    }

    /// <summary>A label whose accents are separate characters, as macOS may write them, and one with accented letters there.</summary>
    private static string[]? AccentedTwoWays(string[] levels) =>
        levels
            .GroupBy(level => AccentedLetter().Replace(level, "\u00e9"))
            .Select(group => group.DistinctBy(level => level.Length).ToArray())
            .FirstOrDefault(forms => forms.Length > 1);

    /// <summary>The value most likely to have kept a reader of files from seeing numbers.</summary>
    private static string Culprit(string[] labels) =>
        Array.Find(labels, label => !IsPlainNumber(label)) ?? Array.Find(labels, label => label != label.Trim()) ?? labels[0];

    private static bool LooksNumeric(string label) => label.Length <= 64 && NumberOrDate().IsMatch(label);

    // Digits with any separators, signs, currency, brackets or per cent; or three numbers as in a date. A range such as 18-25 is a label.
    [GeneratedRegex(
        @"^[\s'(+\-\u2212\p{Sc}]*[.,]?\d[\d\s.,'\u2019_]*([eE][+\-]?\d+)?[\s)%\-\p{Sc}]*$|^\s*\d{1,4}[\-/]\d{1,2}[\-/]\d{1,4}([\sT].*)?$"
    )]
    private static partial Regex NumberOrDate();

    // A number and then a unit, a month or minutes: 72 kg, 3-Jan-20, 12:30.
    [GeneratedRegex(@"^[\s<>=~+\-\u2212\u2264\u2265]*\d[\d.,]*\s*([\p{L}\u00b0]|[\-/]\p{L}|:\d)")]
    private static partial Regex Quantity();

    // Not "None", "Na" or "-", which are as often labels: a severity, sodium, a test's result.
    [GeneratedRegex(@"^\s*(NA|na|NaN|nan|<NA>|NULL|null|[Nn]/[Aa]|[Nn]\.[Aa]\.?|#N/A|#[A-Z/0]+[!?]|\?+|\.)?\s*$")]
    private static partial Regex MissingMarker();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"[A-Za-z][\u0300-\u036f]+|[\u00c0-\u024f\u1e00-\u1eff]")]
    private static partial Regex AccentedLetter();
}

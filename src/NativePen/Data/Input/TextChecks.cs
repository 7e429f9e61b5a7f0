using System.Globalization;
using System.Text.RegularExpressions;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Tells text that names categories from text that would make a silently wrong model: numbers, dates and identifiers.</summary>
internal static partial class TextChecks
{
    private const int FewLevels = 20;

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
        if (used.Length > 1 && (used.Length == rows.Count || used.Length > Math.Max(FewLevels, rows.Count / 2)))
            return $"is text with {used.Length} different values in {rows.Count} rows, "
                + $"such as {Dialect.Quote(text.Levels[used[0]])}. Remove it, {insist}";
        return null;
    }

    /// <summary>Two labels that differ only in case or outer spaces, as a warning, or null.</summary>
    public static string? Lookalikes(string[] levels) =>
        levels.GroupBy(level => level.Trim(), StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1)?.ToArray()
            is [string a, string b, ..]
            ? $"has the values {Dialect.Quote(a)} and {Dialect.Quote(b)}, which are fitted as different categories."
            : null;

    /// <summary>For a message that says why labels are not the numbers that were needed.</summary>
    public static string Describe(CategoricalVariable labels) =>
        (labels.IsText ? "text" : "categories") + (labels.Levels.Length > 0 ? $" such as {Dialect.Quote(Culprit(labels.Levels))}" : "");

    public static bool IsPlainNumber(string label) => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>The value most likely to have kept a reader of files from seeing numbers.</summary>
    private static string Culprit(string[] labels) =>
        Array.Find(labels, label => !IsPlainNumber(label)) ?? Array.Find(labels, label => label != label.Trim()) ?? labels[0];

    private static bool LooksNumeric(string label) => label.Length <= 64 && NumberOrDate().IsMatch(label);

    // Digits with any separators, signs, currency, brackets or per cent; or three numbers as in a date. A range such as 18-25 is a label.
    [GeneratedRegex(
        @"^[\s'(+\-\u2212\p{Sc}]*[.,]?\d[\d\s.,'\u2019_]*([eE][+\-]?\d+)?[\s)%\-\p{Sc}]*$|^\s*\d{1,4}[\-/]\d{1,2}[\-/]\d{1,4}([\sT].*)?$"
    )]
    private static partial Regex NumberOrDate();
}

namespace NativePen.Numerics;

/// <summary>Lists in messages.</summary>
internal static class Listing
{
    private const int MostNamed = 5;

    /// <summary>Names the first few items, and counts the rest.</summary>
    public static string FirstFew<T>(IReadOnlyList<T> items, Func<T, string> describe) =>
        string.Join(", ", items.Take(MostNamed).Select(describe)) + (items.Count > MostNamed ? $" and {items.Count - MostNamed} more" : "");
}

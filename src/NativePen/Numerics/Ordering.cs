namespace NativePen.Numerics;

/// <summary>Puts values in order, or numbers them.</summary>
internal static class Ordering
{
    /// <summary>The values, rising, and the position that each came from.</summary>
    public static (double[] Sorted, int[] Order) Sort(ReadOnlySpan<double> values)
    {
        double[] sorted = values.ToArray();
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, order);
        return (sorted, order);
    }

    /// <summary>Numbers labels from 0 as they first appear, so that their type and their own order do not matter.</summary>
    public static int[] ByFirstAppearance<T>(IEnumerable<T> labels)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        return [.. labels.Select(label => numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label])];
    }
}

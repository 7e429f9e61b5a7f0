using System.Collections;

namespace NativePen.Native;

/// <summary>A result's named values, by the engine's names. <see cref="Reply"/> lists the types that a value may have.</summary>
internal sealed class Fields : IEnumerable<(string Name, object? Value)>
{
    private readonly List<(string Name, object? Value)> _items = [];

    public int Count => _items.Count;

    public void Add(string name, object? value) => _items.Add((name, value));

    public IEnumerator<(string Name, object? Value)> GetEnumerator() => _items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A vector of any type, to be given as a matrix of so many columns.</summary>
internal sealed record Table(object Values, int Columns);

/// <summary>Rows, columns or places on a grid, to be counted as the caller counts. A negative one is missing.</summary>
internal sealed record Positions(IReadOnlyList<int> Indices, bool IsScalar = false)
{
    public static Positions? Of(IReadOnlyList<int>? indices) => indices is null ? null : new(indices);

    public static Positions? Of(int? index) => index is int value ? new([value], IsScalar: true) : null;
}

/// <summary>A table crosses the boundary as a list of its columns.</summary>
internal static class TableColumns
{
    public static TValue[] Column<TRow, TValue>(this IEnumerable<TRow> rows, Func<TRow, TValue> field) => [.. rows.Select(field)];
}

using NativePen.Data;
using NativePen.Numerics;

namespace NativePen;

/// <summary>Some columns of the predictors.</summary>
public sealed class ColumnSet
{
    private readonly int[]? _positions;
    private readonly IReadOnlyList<string>? _names;
    private readonly ColumnValues? _mask;

    private ColumnSet(int[]? positions, IReadOnlyList<string>? names, ColumnValues? mask) =>
        (_positions, _names, _mask) = (positions, names, mask);

    /// <summary>By position among the columns, dummies counted one by one.</summary>
    public static ColumnSet At(params ReadOnlySpan<int> positions) => new(positions.ToArray(), null, null);

    /// <summary>By name. A factor's name covers its dummies.</summary>
    public static ColumnSet Named(params IEnumerable<string> names) => new(null, [.. names], null);

    internal static ColumnSet Where(ColumnValues mask) => new(null, null, mask);

    internal int[] Resolve(Dialect dialect, string argument, Design design)
    {
        int count = design.Schema.ColumnCount;
        if (_mask?.Resolve(dialect, argument, design, 0) is double[] mask)
            return [.. Enumerable.Range(0, count).Where(j => mask[j] != 0)];
        if (_names is not null)
        {
            var index = new ColumnIndex(dialect, argument, design.Schema);
            return [.. _names.SelectMany(name => index[name])];
        }

        foreach (int position in _positions!)
            dialect.Require(
                position >= 0 && position < count,
                argument,
                dialect.Position(position),
                $"from {dialect.Position(0)} to {dialect.Position(count - 1)}"
            );
        return _positions;
    }
}

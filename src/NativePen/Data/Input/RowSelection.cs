namespace NativePen.Data;

/// <summary>The rows of the caller's data that are used, so that messages can still count rows as the caller does.</summary>
/// <param name="Total">The caller's number of rows.</param>
/// <param name="Kept">Rising, or null for all.</param>
internal sealed record RowSelection(int Total, int[]? Kept = null)
{
    public int Count => Kept?.Length ?? Total;

    public int this[int row] => Kept is null ? row : Kept[row];
}

using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Results made an entry at a time.</summary>
internal static class Tables
{
    private const int EntriesPerCheckpoint = 1 << 16;

    /// <summary>Asks for the entries column after column.</summary>
    public static Matrix Make(Job job, int rows, int columns, Func<int, int, double> entry)
    {
        Memory<double> memory = job.NewResult<double>((long)rows * columns);
        Span<double> values = memory.Span;
        for (int j = 0, at = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++, at++)
            {
                if (at % EntriesPerCheckpoint == 0)
                    job.Checkpoint();
                values[at] = entry(i, j);
            }
        }

        return new(memory, rows, columns);
    }
}

using MathNet.Numerics.Statistics;
using NativePen.Numerics;

namespace NativePen.Resampling;

/// <summary>How each row of a table varies over its columns, which are replicates. NaN is left out.</summary>
/// <param name="Mean">NaN, like the others, for a row with no values.</param>
/// <param name="Deviation">The standard deviation, with divisor n - 1.</param>
/// <param name="Quartiles">Five columns: the least value, the three quartiles and the greatest value.</param>
internal sealed record RowStatistics(ReadOnlyMemory<double> Mean, ReadOnlyMemory<double> Deviation, Matrix Quartiles)
{
    private const int Points = 5;

    public static RowStatistics Of(Job job, Matrix table)
    {
        int rows = table.Rows;
        Memory<double> mean = job.NewResult<double>(rows),
            deviation = job.NewResult<double>(rows),
            quartiles = job.NewResult<double>((long)rows * Points);
        for (int i = 0; i < rows; i++)
        {
            double[] known = [.. Enumerable.Range(0, table.Columns).Select(k => table[i, k]).Where(value => !double.IsNaN(value)).Order()];
            mean.Span[i] = known.Sum() / known.Length;
            deviation.Span[i] = ArrayStatistics.StandardDeviation(known);
            for (int k = 0; k < Points; k++)
                quartiles.Span[(k * rows) + i] = known is [] ? double.NaN : Quantiles.Of(rank => known[rank], known.Length, k / 4.0);
        }

        return new(mean, deviation, new(quartiles, rows, Points));
    }
}

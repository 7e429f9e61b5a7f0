using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Predictors for simulations.</summary>
internal static class RandomDesigns
{
    /// <summary>Standard normal columns with correlation rho^|j - k|, drawn one column after another.</summary>
    public static Matrix Autoregressive(Job job, RandomStream random, int n, int p, double rho)
    {
        job.Dialect.Require(n is >= 1 and <= Source.MostRows, "n", n, $"from 1 to {Source.MostRows}");
        job.Dialect.Require(p is >= 1 and <= Source.MostColumns, "p", p, $"from 1 to {Source.MostColumns}");
        job.Dialect.Require(rho is > -1 and < 1, "rho", rho, "above -1 and below 1");
        Memory<double> x = job.NewResult<double>((long)n * p);
        Span<double> values = x.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (i % 65536 == 0)
                job.Checkpoint();

            // No fused operations, so that every instruction set draws the same bits.
            values[i] = i < n ? random.NextNormal() : (rho * values[i - n]) + (Math.Sqrt(1 - (rho * rho)) * random.NextNormal());
        }

        return new(x, n, p);
    }
}

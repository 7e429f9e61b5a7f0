using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>The simulation design of <see cref="PenGlm.Simulate"/>.</summary>
internal static class GlmSimulation
{
    private const double Effect = 0.5;

    public static PenGlmSample Draw(Job job, int n, int p, Family family, int nonzero, double rho, long? seed)
    {
        Dialect dialect = job.Dialect;
        dialect.Require(n is >= 1 and <= Source.MostRows, "n", n, $"from 1 to {Source.MostRows}");
        dialect.Require(p is >= 1 and <= Source.MostColumns, "p", p, $"from 1 to {Source.MostColumns}");
        dialect.Require(nonzero >= 0 && nonzero <= p, "nonzero", nonzero, $"from 0 to {dialect.Name("p")} ({p})");
        dialect.Require(rho is > -1 and < 1, "rho", rho, "above -1 and below 1");
        var distribution = Distribution.Of(family);
        var random = new RandomStream(Replicates.SeedOrDraw(dialect, seed), Purpose.Simulation);
        Memory<double> x = job.NewResult<double>((long)n * p), y = job.NewResult<double>(n);
        double[] beta = [.. Enumerable.Range(0, p).Select(j => j >= nonzero ? 0 : j % 2 == 0 ? Effect : -Effect)];

        y.Span.Clear();
        for (int j = 0; j < p; j++)
        {
            Span<double> column = x.Span.Slice(j * n, n), last = x.Span.Slice(Math.Max(j - 1, 0) * n, n), eta = y.Span;
            for (int i = 0; i < n; i++)
            {
                if (i % 65536 == 0) job.Checkpoint();
                // No fused operations, so that every instruction set draws the same bits.
                column[i] = j == 0 ? random.NextNormal() : (rho * last[i]) + (Math.Sqrt(1 - (rho * rho)) * random.NextNormal());
                eta[i] += beta[j] * column[i];
            }
        }

        foreach (ref double value in y.Span) value = distribution.Draw(value, random);
        return new(new Matrix(x, n, p), y, beta);
    }
}

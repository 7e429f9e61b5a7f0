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
        var distribution = Distribution.Of(family);
        var random = new RandomStream(Replicates.SeedOrDraw(dialect, seed), Purpose.Simulation);
        Matrix x = RandomDesigns.Autoregressive(job, random, n, p, rho);
        dialect.Require(nonzero >= 0 && nonzero <= p, "nonzero", nonzero, $"from 0 to {dialect.Name("p")} ({p})");
        Memory<double> y = job.NewResult<double>(n);
        double[] beta =
        [
            .. Enumerable
                .Range(0, p)
                .Select(j =>
                    j >= nonzero ? 0
                    : j % 2 == 0 ? Effect
                    : -Effect
                ),
        ];

        y.Span.Clear();
        for (int j = 0; j < nonzero; j++)
        {
            job.Checkpoint();
            ReadOnlySpan<double> column = x.Column(j);
            Span<double> eta = y.Span;
            for (int i = 0; i < n; i++)
                eta[i] += beta[j] * column[i];
        }

        foreach (ref double value in y.Span)
            value = distribution.Draw(value, random);
        return new(x, y, beta);
    }
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>The simulation design of <see cref="Psnr.Simulate"/>.</summary>
internal static class NestedSimulation
{
    private const int StageCount = 3;
    private const int BlockSize = 3;
    private const int Signals = StageCount * BlockSize;

    /// <summary>For each setting, a variable's coefficient in the stage where it enters and in the next two.</summary>
    private static readonly double[][] Decay =
    [
        [1, 1, 1],
        [1, 0.5, 0.5],
        [1, 0.5, 0.1],
        [1, 0.5, 0],
        [1, 0, 0],
    ];

    public static PsnrSample Draw(Job job, int n, int p, int setting, double rho, long? seed)
    {
        Dialect dialect = job.Dialect;
        dialect.Require(p >= Signals, "p", p, $"at least {Signals}");
        dialect.Require(setting >= 1 && setting <= Decay.Length, "setting", setting, $"from 1 to {Decay.Length}");
        var random = new RandomStream(Replicates.SeedOrDraw(dialect, seed), Purpose.Simulation);
        Matrix x = RandomDesigns.Autoregressive(job, random, n, p, rho);
        Memory<double> y = job.NewResult<double>((long)n * StageCount),
            beta = job.NewResult<double>((long)p * StageCount);
        beta.Span.Clear();
        for (int m = 0; m < StageCount; m++)
        {
            Span<double> own = beta.Span.Slice(m * p, Signals),
                results = y.Span.Slice(m * n, n);
            for (int j = 0; j < (m + 1) * BlockSize; j++)
                own[j] = Decay[setting - 1][m - (j / BlockSize)];
            for (int i = 0; i < n; i++)
            {
                if (i % 65536 == 0)
                    job.Checkpoint();
                double eta = 0;
                for (int j = 0; j < Signals; j++)
                    eta += own[j] * x[i, j];
                bool passes = random.NextUniform() < Binomial.Mean(eta);
                results[i] =
                    m > 0 && y.Span[((m - 1) * n) + i] != 1 ? double.NaN
                    : passes ? 1
                    : 0;
            }
        }

        return new(x, new(y, n, StageCount), new(beta, p, StageCount));
    }
}

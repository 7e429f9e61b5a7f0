using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>Simulated data.</summary>
/// <param name="X">The predictors.</param>
/// <param name="Y">Rows by stages: 1 for a pass, 0 for a failure and NaN for a stage that was not met.</param>
/// <param name="Beta">The true coefficients, as columns of x by stages.</param>
internal sealed record PsnrSample(Matrix X, Matrix Y, Matrix Beta);

/// <summary>Three stages, each of which brings in three variables. From setting 1 to 5, their effects fade ever faster.</summary>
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
        dialect.RequireCount("setting", setting, 1, Decay.Length);
        RandomStream random = Simulations.Stream(dialect, seed);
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
            LinearPredictor.Set(job, x, own, results);
            for (int i = 0; i < n; i++)
            {
                if (i % Simulations.RowsPerCheckpoint == 0)
                    job.Checkpoint();
                bool passes = random.NextUniform() < Binomial.Mean(results[i]);
                results[i] =
                    m > 0 && y.Span[((m - 1) * n) + i] != 1 ? double.NaN
                    : passes ? 1
                    : 0;
            }
        }

        return new(x, new(y, n, StageCount), new(beta, p, StageCount));
    }
}

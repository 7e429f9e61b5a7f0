using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>Simulated data.</summary>
/// <param name="X">The predictors.</param>
/// <param name="Y">Column after column: Cox's times and then statuses, or three responses. Classes are 1, 2 and 3.</param>
/// <param name="Beta">The true coefficients, one output after another.</param>
internal sealed record PenGlmSample(Matrix X, ReadOnlyMemory<double> Y, IReadOnlyList<double> Beta);

/// <summary>Normal columns with correlation rho^|j - k|, of which the first few have effects of 0.5 and -0.5 in turn.</summary>
internal static class GlmSimulation
{
    private const double Effect = 0.5;
    private const double CensoringRate = 0.4;

    public static PenGlmSample Draw(Job job, int n, int p, FamilyChoice family, int nonzero, double rho, long? seed)
    {
        Dialect dialect = job.Dialect;
        // Their usual links need a positive eta, which no normal design gives.
        if (family is { Family: Family.Gamma or Family.InverseGaussian, Link: null })
            family = family with { Link = Link.Log };
        Distribution distribution = family.Checked(dialect).Distribution;
        RandomStream random = Simulations.Stream(dialect, seed);
        Matrix x = RandomDesigns.Autoregressive(job, random, n, p, rho);
        dialect.Require(nonzero >= 0 && nonzero <= p, "nonzero", nonzero, $"from 0 to {dialect.Name("p")} ({p})");
        double[] signs = distribution.HasSeveralOutputs ? [1, -1, 0] : [1];
        double Coefficient(double sign, int j) => j >= nonzero || sign == 0 ? 0 : sign * Effect * (1 - (2 * (j % 2)));
        double[] beta = [.. signs.SelectMany(sign => Enumerable.Range(0, p).Select(j => Coefficient(sign, j)))];

        Memory<double> y = job.NewResult<double>((long)n * (distribution is CoxDistribution ? 2 : signs.Length));
        for (int k = 0; k < signs.Length; k++)
            LinearPredictor.Set(job, x, beta.AsSpan(k * p, nonzero), y.Span.Slice(k * n, n));

        if (distribution is CoxDistribution)
            DrawTimes(y.Span[..n], y.Span[n..], random);
        else
            DrawRows(job, distribution, y.Span, random);
        if (!distribution.Traits.IsSymmetric)
            return new(x, y, beta);
        for (int i = 0; i < n; i++)
            y.Span[i] = 1 + distribution.Classify(y.Span, i, signs.Length);
        return new(x, y[..n], beta);
    }

    private static void DrawRows(Job job, Distribution distribution, Span<double> eta, RandomStream random)
    {
        for (int i = 0; i < eta.Length; i++)
        {
            if (i % Simulations.RowsPerCheckpoint == 0)
                job.Checkpoint();
            eta[i] = distribution.Draw(eta[i], random);
        }

        if (!TensorPrimitives.IsFiniteAll<double>(eta))
            throw job.Refuse(
                "link",
                $"takes a mean out of the family's range in this design. Use another, or lower {job.Dialect.Name("nonzero")}."
            );
    }

    private static void DrawTimes(Span<double> eta, Span<double> status, RandomStream random)
    {
        for (int i = 0; i < eta.Length; i++)
        {
            double failure = -Math.Log(random.NextUniform()) * Math.Exp(-eta[i]),
                censoring = -Math.Log(random.NextUniform()) / CensoringRate;
            (eta[i], status[i]) = (Math.Min(failure, censoring), failure <= censoring ? 1 : 0);
        }
    }
}

using MathNet.Numerics.Statistics;
using NativePen.Estimators.Glm;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class SimulationTests
{
    private const int Rows = 40_000;

    [Theory]
    [InlineData(Family.Gaussian, null)]
    [InlineData(Family.Binomial, null)]
    [InlineData(Family.Binomial, Link.Cloglog)]
    [InlineData(Family.Poisson, null)]
    [InlineData(Family.Cox, null)]
    [InlineData(Family.Multinomial, null)]
    [InlineData(Family.MultiGaussian, null)]
    [InlineData(Family.Gamma, Link.Log)]
    [InlineData(Family.InverseGaussian, Link.Log)]
    [InlineData(Family.NegativeBinomial, null)]
    public void ALargeSampleShowsTheStatedDesign(Family family, Link? link)
    {
        double? theta = family == Family.NegativeBinomial ? 0.7 : null;
        PenGlmSample sample = Simulated.By(job =>
            GlmSimulation.Draw(job, Rows, 4, new(family, link, theta), nonzero: 3, rho: 0.6, seed: 1)
        );
        Assert.Equal([0.5, -0.5, 0.5, 0], sample.Beta.Take(4));
        Close.Within(0.36, Correlation.Pearson(sample.X.Column(1).ToArray(), sample.X.Column(3).ToArray()), 0.02);
        Close.Within(1, sample.X.Column(3).ToArray().Variance(), 0.03);

        PenGlmFit fit = PenGlm.Fit(
            Predictors.ColumnMajor(sample.X.Values, Rows, 4),
            Responses.Columns(Predictors.ColumnMajor(sample.Y, Rows, sample.Y.Length / Rows)),
            new()
            {
                Family = family,
                Link = link,
                Theta = theta,
                Lambda = [0],
            }
        );
        Close.Within(sample.Beta, Enumerable.Range(0, fit.Outputs).SelectMany(k => fit.Coefficients(0, k).Beta), 0.06);
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(31.0)]
    [InlineData(1e6)]
    public void CountsAndGammaDrawsHaveTheirMeanForTheirVariance(double mean)
    {
        var random = new RandomStream(1, Purpose.Simulation);
        foreach (Func<double> draw in new Func<double>[] { () => random.NextCount(mean), () => random.NextGamma(mean) })
        {
            double[] values = [.. Enumerable.Range(0, 2 * Rows).Select(_ => draw())];
            Close.Within(mean, values.Mean(), 4 * Math.Sqrt(mean / values.Length));
            Close.Within(mean, values.Variance(), 0, 4 * Math.Sqrt((2 + (6 / mean)) / values.Length));
        }
    }
}

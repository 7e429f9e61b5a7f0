using MathNet.Numerics.Statistics;

namespace NativePen.Tests;

public sealed class SimulationTests
{
    [Theory]
    [InlineData(Family.Gaussian)]
    [InlineData(Family.Binomial)]
    public void ALargeSampleShowsTheStatedDesign(Family family)
    {
        PenGlmSample sample = PenGlm.Simulate(40_000, 4, family, nonzero: 3, rho: 0.6, seed: 1);
        Assert.Equal([0.5, -0.5, 0.5, 0], sample.Beta);
        Close.Within(0.36, Correlation.Pearson(sample.X.Column(1).ToArray(), sample.X.Column(3).ToArray()), 0.02);
        Close.Within(1, sample.X.Column(3).ToArray().Variance(), 0.03);

        var x = Predictors.ColumnMajor(sample.X.Values, 40_000, 4);
        Close.Within(
            sample.Beta,
            PenGlm.Fit(x, Variable.Numbers(sample.Y), new() { Family = family, Lambda = [0] }).Coefficients(0).Beta,
            0.06
        );
    }
}

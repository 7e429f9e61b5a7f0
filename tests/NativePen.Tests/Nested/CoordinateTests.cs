using NativePen.Estimators.Nested;

namespace NativePen.Tests;

public sealed class CoordinateTests
{
    private const double A = 1.1;
    private const double Tau = 0.005;
    private static readonly NestingPenalty Penalty = new(A, Tau);

    // Each entry is the threshold of a zero in kappas, for lambda1 = 0.
    [Theory]
    [InlineData(0, 0, 11)]
    [InlineData(0, 1e3, 1)]
    [InlineData(1e3, 0, 0)]
    [InlineData(1e3, 1e3, -10)]
    public void TheThresholdOfAZeroDependsOnItsNeighbours(double before, double after, double kappas) =>
        Close.Within(kappas, Penalty.Threshold([before, 0, after], 1, new(0, 1)) / Penalty.KappaPerLambda2, 1e-9);

    [Fact]
    public void AnUpdateDescendsAndRepeatedOnesEndAtALocalMinimum()
    {
        var random = new Random(1);
        double Size() => random.Next(3) == 0 ? 0 : Math.Pow(10, (4 * random.NextDouble()) - 3.5);
        for (int k = 0; k < 2000; k++)
        {
            var near = new Neighbours(Size(), Size(), random.Next(2) == 0);
            (double h, double c, double lambda2) = (0.01 + (random.NextDouble() / 4), (random.NextDouble() / 5) - 0.02, Size() / 100);
            static double Rho(double t) => Math.Log2(1 + (t / (t + Tau)));
            double Phi(double u) =>
                (h * u * u / 2)
                - (c * u)
                + (lambda2 * (Rho(near.Before + (A * u)) - Rho(u) + (near.IsLast ? 0 : Rho(u + (A * near.After)))));

            var coordinate = new Coordinate(Penalty, near, h, c, lambda2);
            double size = Size();
            for (int update = 0; update < 4; update++)
            {
                double before = Phi(size);
                size = coordinate.Update(size, gate: 0.05);
                Assert.True(size >= 0 && Phi(size) <= before + 1e-15);
            }

            Assert.True(Phi(size) <= Math.Min(Phi(size + 1e-6), Phi(Math.Max(size - 1e-6, 0))) + 1e-15);
        }
    }

    [Fact]
    public void OnlyAPullPastTheGateJumpsTheBarrier()
    {
        var coordinate = new Coordinate(Penalty, new(0, 0, IsLast: false), h: 0.2, c: 0.1, lambda2: 0.001);
        Assert.Equal(0, coordinate.Update(0, gate: 0.11));
        Close.Within(0.5, coordinate.Update(0, gate: 0.09), 1e-3);
    }
}

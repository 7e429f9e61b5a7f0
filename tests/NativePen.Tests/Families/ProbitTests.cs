using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class ProbitTests
{
    // From R: -pnorm(eta, log.p = TRUE), and exp(dnorm(eta, log = TRUE) - pnorm(eta, log.p = TRUE)).
    [Theory]
    [InlineData(-200, 20006.2172808982, 200.004999750031)]
    [InlineData(-36, 652.503227593798, 36.0277350752814)]
    [InlineData(-34, 582.446162246872, 34.029361097995)]
    [InlineData(-5, 15.0649983939887, 5.18650396712584)]
    [InlineData(0, 0.693147180559945, 0.797884560802865)]
    [InlineData(2, 0.0230129093289635, 0.0552478626789899)]
    public void LossAndScoreAreExactInBothTails(double eta, double loss, double score)
    {
        Close.Within([loss, score], Evaluate(1, eta)[..2], 1e-300, 1e-9);
        Close.Within([loss, -score], Evaluate(0, -eta)[..2], 1e-300, 1e-9);
    }

    [Fact]
    public void ScoreAndCurvatureAreTheDerivativesOfTheLoss()
    {
        const double Step = 1e-5;
        foreach (double y in new[] { 0, 0.3, 1 })
        {
            foreach (double eta in new[] { -60, -35, -3, 0, 0.7, 35, 60 })
            {
                double[] at = Evaluate(y, eta),
                    above = Evaluate(y, eta + Step),
                    below = Evaluate(y, eta - Step);
                Close.Within((below[0] - above[0]) / (2 * Step), at[1], 1e-6);
                Close.Within((below[1] - above[1]) / (2 * Step), at[2], 1e-6);
            }
        }
    }

    private static double[] Evaluate(double y, double eta)
    {
        using var arena = new Arena();
        double[] residual = [0],
            curvature = [0];
        double loss = new Probit(arena.Filled(1, y), arena.Filled(1, 1.0)).Evaluate([eta], residual, curvature);
        return [loss, residual[0], curvature[0]];
    }
}

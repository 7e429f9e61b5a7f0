using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class AndersonTests
{
    [Fact]
    public void FindsTheFixedPointOfALinearMapInOneStepForEachDimension()
    {
        using var arena = new Arena();
        var anderson = new Anderson(arena, 3);
        double[] rates = [0.99, -0.9, 0.5],
            point = new double[3];
        for (int step = 0; step < 4; step++)
        {
            double[] image = [.. point.Select((value, i) => (rates[i] * value) + 1)],
                proposal = new double[3];
            Assert.Equal(step > 0, anderson.Propose(point, image, proposal));
            point = proposal;
        }

        Close.Within(rates.Select(rate => 1 / (1 - rate)), point, 1e-8);
    }
}

using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class BinomialTests
{
    [Fact]
    public void EqualsTheTextbookFormulasAtEveryLength()
    {
        var random = new Random(1);
        using var arena = new Arena();
        for (int n = 1; n <= 20; n++)
        {
            double[] eta = random.Normals(n, 0, 3),
                w = random.Positives(n),
                y = [.. Enumerable.Range(0, n).Select(i => i % 5 / 4.0)];
            double[] mu = Array.ConvertAll(eta, value => 1 / (1 + Math.Exp(-value))),
                residuals = new double[n],
                curvatures = new double[n];
            double loss = new Binomial(arena.Copy<double>(y), arena.Copy<double>(w)).Evaluate(eta, residuals, curvatures);

            static double Part(double seen, double expected) => seen == 0 ? 0 : seen * Math.Log(seen / expected);
            Close.Within(y.Select((value, i) => w[i] * (Part(value, mu[i]) + Part(1 - value, 1 - mu[i]))).Sum(), loss, 1e-11);
            Close.Within(y.Select((value, i) => w[i] * (value - mu[i])), residuals, 1e-14);
            Close.Within(mu.Select((value, i) => w[i] * value * (1 - value)), curvatures, 1e-14);
        }
    }

    [Fact]
    public void NeitherTailOverflowsOrCancels()
    {
        using var arena = new Arena();
        double[] residuals = new double[4],
            curvatures = new double[4];
        double loss = new Binomial(arena.Copy<double>([0, 1, 1, 0]), arena.Filled(4, 1.0)).Evaluate(
            [1e4, -1e4, 40, -40],
            residuals,
            curvatures
        );
        Assert.Equal(2e4, loss);
        Close.Within([-1, 1, Math.Exp(-40), -Math.Exp(-40)], residuals, 0, 1e-14);
    }
}

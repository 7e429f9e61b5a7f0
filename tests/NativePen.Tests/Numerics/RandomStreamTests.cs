using MathNet.Numerics.Distributions;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class RandomStreamTests
{
    [Fact]
    public void NormalsPassAKolmogorovSmirnovTest()
    {
        const int Count = 20_000;
        var random = new RandomStream(1, Purpose.Simulation);
        double[] sorted = [.. Enumerable.Range(0, Count).Select(_ => random.NextNormal()).Order()];
        double distance = sorted.Select((value, i) => Math.Abs(Normal.CDF(0, 1, value) - ((i + 0.5) / Count))).Max();
        Assert.True(distance * Math.Sqrt(Count) < 1.95, "Rejected at the 0.1% level.");
    }

    [Fact]
    public void EveryOrderOfAShuffleIsEquallyLikelyAcrossStreams()
    {
        var counts = new Dictionary<string, int>();
        for (int index = 0; index < 24_000; index++)
        {
            char[] items = ['a', 'b', 'c', 'd'];
            new RandomStream(1, Purpose.Folds, index).Shuffle<char>(items);
            counts[new(items)] = counts.GetValueOrDefault(new(items)) + 1;
        }

        Assert.Equal(24, counts.Count);
        Assert.True(counts.Values.Sum(count => Math.Pow(count - 1000, 2) / 1000) < ChiSquared.InvCDF(23, 0.999));
    }

    [Fact]
    public void SeedPurposeAndIndexEachChangeTheStream()
    {
        RandomStream[] streams = [new(1, Purpose.Folds), new(2, Purpose.Folds), new(1, Purpose.Replicate), new(1, Purpose.Folds, 1)];
        Assert.Distinct(streams.Select(stream => stream.NextUniform()));
    }
}

using MathNet.Numerics.Distributions;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class KernelDensityTests
{
    [Fact]
    public void EqualsTheDirectSum()
    {
        // Evenly spaced points have a standard deviation below their interquartile range over 1.34.
        const int Count = 2001;
        double[] sample = [.. Enumerable.Range(0, Count).Select(i => (double)i)];
        double bandwidth = 0.9 * Math.Sqrt(Count * (Count + 1) / 12.0) * Math.Pow(Count, -0.2);
        Close.Within(sample.Select(at => sample.Average(point => Normal.PDF(point, bandwidth, at))), KernelDensity.AtEach(sample), 0, 1e-4);
    }
}

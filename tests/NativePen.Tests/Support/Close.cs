namespace NativePen.Tests;

/// <summary>Assertions on numbers. A NaN on either side fails.</summary>
internal static class Close
{
    public static void Within(double expected, double actual, double absolute, double relative = 0) =>
        Assert.True(Math.Abs(expected - actual) <= absolute + (relative * Math.Abs(expected)), $"Expected {expected}, but got {actual}.");

    public static void Within(IEnumerable<double> expected, IEnumerable<double> actual, double absolute, double relative = 0)
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach ((double wanted, double got) in expected.Zip(actual))
            Within(wanted, got, absolute, relative);
    }
}

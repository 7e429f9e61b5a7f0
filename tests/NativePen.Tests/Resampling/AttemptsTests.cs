using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen.Tests;

public sealed class AttemptsTests
{
    [Theory]
    [InlineData(typeof(InputException))]
    [InlineData(typeof(InvalidOperationException))]
    [InlineData(typeof(ArithmeticException))]
    public void OneFailureIsCountedAndTheOthersAreKept(Type kind)
    {
        using var job = Job.Start(null);
        Attempts attempts = FailSecond(job, kind);
        Assert.Equal([0, null, 2], attempts.Results.Select(result => result?.Number()));
        Assert.Matches("^1 of 3 draws failed.*draw 1: .*No luck", Assert.Single(job.Warnings));
        Assert.Equal(kind != typeof(InputException), job.Warnings[0].Contains("defect", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(typeof(OperationCanceledException))]
    [InlineData(typeof(OutOfMemoryException))]
    public void AStopOrALackOfMemoryEndsTheRun(Type kind)
    {
        using var job = Job.Start(null);
        Assert.Throws(kind, () => FailSecond(job, kind));
    }

    private static Attempts FailSecond(Job job, Type kind) =>
        Attempts.Run(
            job,
            new(3, 1, 0),
            "draw",
            (_, replicate, packer) =>
                replicate.Index == 1 ? throw (Exception)Activator.CreateInstance(kind, "No luck.")! : packer.Add((double)replicate.Index)
        );
}

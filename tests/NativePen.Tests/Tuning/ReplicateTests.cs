using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Tests;

public sealed class ReplicateTests
{
    private static readonly Replicates Plan = new(Count: 20, Seed: 7, Work: 1e9);

    [Fact]
    public void RangesOnAnyNumberOfThreadsMergeToTheWhole()
    {
        (double[] whole, string[] warnings) = Run(.., 1);
        Assert.Distinct(whole);
        Assert.Equal(whole, Run(..7, 3).Draws.Concat(Run(7.., 2).Draws));
        Assert.Equal(warnings, Run(.., 4).Warnings);
    }

    [Fact]
    public void ReplicatesReallyRunSideBySide()
    {
        using var job = Job.Start(new() { Threads = 3 });
        using var meeting = new Barrier(3);
        Assert.All(Plan.Run(job, ..3, _ => meeting.SignalAndWait(TimeSpan.FromMinutes(1))), Assert.True);
    }

    [Fact]
    public void ASmallJobStartsNoThread()
    {
        using var job = Job.Start(new() { Threads = 4 });
        int[] threads = (Plan with { Work = 100 }).Run(
            job,
            ..,
            _ =>
            {
                Thread.Sleep(2);
                return Environment.CurrentManagedThreadId;
            }
        );
        Assert.Equal([Environment.CurrentManagedThreadId], threads.Distinct());
    }

    [Fact]
    public void TheFirstFailureInOrderIsTheOneThrown()
    {
        using var job = Job.Start(new() { Threads = 4 });
        InputException failure = Assert.Throws<InputException>(() =>
            Plan.Run(
                job,
                ..,
                replicate =>
                {
                    if (replicate.Index == 5)
                        Thread.Sleep(50);
                    return replicate.Index < 5 ? 0 : throw new InputException($"{replicate.Index}");
                }
            )
        );
        Assert.Equal("5", failure.Message);
    }

    [Fact]
    public void StoppingIsAskedOnTheCallersThreadAndReachesEveryWorker()
    {
        var askedOn = new List<int>();
        using var job = new Job(
            Dialect.CSharp,
            3,
            _ =>
            {
                askedOn.Add(Environment.CurrentManagedThreadId);
                return true;
            }
        );
        Assert.Throws<OperationCanceledException>(() =>
            Plan.Run(
                job,
                ..,
                replicate =>
                {
                    for (int wait = 0; wait < 10_000; wait++, Thread.Sleep(1))
                        replicate.Job.Checkpoint();
                    return 0;
                }
            )
        );
        Assert.Equal([Environment.CurrentManagedThreadId], askedOn);
    }

    private static (double[] Draws, string[] Warnings) Run(Range range, int threads)
    {
        using var job = Job.Start(new() { Threads = threads });
        double[] draws = Plan.Run(
            job,
            range,
            replicate =>
            {
                replicate.Job.Warn($"{replicate.Index}");
                return replicate.Random.NextUniform();
            }
        );
        return (draws, [.. job.Warnings]);
    }
}

using NativePen.Numerics;

namespace NativePen.Tests;

internal static class Simulated
{
    public static T By<T>(Func<Job, T> design)
    {
        using var job = Job.Start(null);
        return design(job);
    }
}

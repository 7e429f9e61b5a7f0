namespace NativePen.Numerics;

/// <summary>Parallel loops over items that are each too small to be a task.</summary>
internal static class Batches
{
    /// <summary>As <see cref="Job.For"/>, with <paramref name="size"/> items to a task.</summary>
    public static void ForInBatches(this Job job, int count, int size, double work, Action<int> item) =>
        job.For(
            (count + size - 1) / size,
            work,
            task =>
            {
                for (int index = task * size; index < Math.Min((task + 1) * size, count); index++)
                    item(index);
            }
        );
}

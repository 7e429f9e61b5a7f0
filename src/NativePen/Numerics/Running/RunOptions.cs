namespace NativePen;

/// <summary>How a call is run. None of it changes the numbers.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use. By default NATIVEPEN_THREADS, else OMP_NUM_THREADS, else the process's cores, at most 8.</summary>
    public int? Threads { get; init; }

    /// <summary>Told the share of the work done, about every 0.1 s, on the calling thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Ends the call with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

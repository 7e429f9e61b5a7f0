namespace NativePen.Numerics;

/// <summary>One call's link to its caller: gathers progress from every thread, and asks whether to stop on the caller's own.</summary>
/// <param name="shouldStop">Given the share done.</param>
internal sealed class Supervisor(Func<double, bool>? shouldStop)
{
    private const long PollMilliseconds = 100;
    private const double Whole = 1L << 50;

    private readonly int _callerThread = Environment.CurrentManagedThreadId;
    private long _nextPoll = Environment.TickCount64 + PollMilliseconds;
    private long _done;
    private volatile bool _stopped;

    public void AddProgress(double share) => Interlocked.Add(ref _done, (long)(share * Whole));

    public void Stop() => _stopped = true;

    public void Poll()
    {
        if (shouldStop is null || _stopped || Environment.TickCount64 < _nextPoll || Environment.CurrentManagedThreadId != _callerThread)
            return;
        if (shouldStop(Math.Clamp(Interlocked.Read(ref _done) / Whole, 0, 1)))
            Stop();
        _nextPoll = Environment.TickCount64 + PollMilliseconds;
    }

    public void Checkpoint()
    {
        Poll();
        if (_stopped)
            throw new OperationCanceledException();
    }
}

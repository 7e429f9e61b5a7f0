namespace NativePen.Numerics;

/// <summary>Something dear that is made on first use, once, for all threads.</summary>
internal sealed class Shared<T>
    where T : class
{
    private const int WaitMilliseconds = 20;

    private readonly Lock _gate = new();
    private T? _value;

    public T Get(Job job, Func<T> make)
    {
        // Waiting in slices keeps the caller's thread polling while another thread makes it.
        while (!_gate.TryEnter(WaitMilliseconds))
            job.Checkpoint();
        try
        {
            return _value ??= make();
        }
        finally
        {
            _gate.Exit();
        }
    }
}

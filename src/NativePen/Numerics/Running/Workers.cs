using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace NativePen.Numerics;

/// <summary>Threads that live for one loop. A pool would be dead in a forked child (R's mclapply, Python's multiprocessing).</summary>
internal static class Workers
{
    private const int MostByDefault = 8;
    private const int Most = 1024;

    /// <summary>False in a forked child, where the runtime cannot attach a new thread.</summary>
    public static bool CanStart => !PosixThread.IsForkedChild;

    /// <summary>The first process to ask is taken for the parent, so a library must ask as soon as it is loaded.</summary>
    public static void NoteProcess() => RuntimeHelpers.RunClassConstructor(typeof(PosixThread).TypeHandle);

    public static int ResolveCount(Dialect dialect, int? asked)
    {
        if (asked is int threads)
        {
            dialect.Require(threads is >= 1 and <= Most, "threads", threads, $"from 1 to {Most}");
            return threads;
        }

        string? own = Environment.GetEnvironmentVariable("NATIVEPEN_THREADS");
        if (!string.IsNullOrWhiteSpace(own))
            return Parse(own)
                ?? throw new InputException($"NATIVEPEN_THREADS: must be a whole number from 1 to {Most}, but is {Dialect.Quote(own)}.");
        // OpenMP's variable may list a count for each level of nesting.
        return Parse(Environment.GetEnvironmentVariable("OMP_NUM_THREADS")?.Split(',')[0])
            ?? Math.Min(Environment.ProcessorCount, MostByDefault);
    }

    /// <summary>The calling thread works too, then polls until the others end. Of several failures, the first task's is thrown.</summary>
    public static void Run(Supervisor supervisor, int threads, int count, Action<int> task)
    {
        using var loop = new Loop(supervisor, count, task);
        var joins = new List<Action>(threads);
        try
        {
            // A thread that cannot start (no address space left, say) only leaves more work for the others.
            while (joins.Count < threads - 1 && TryStart(loop.WorkAndSignal) is Action join)
                joins.Add(join);
            loop.Work();
            for (int running = joins.Count; running > 0; supervisor.Poll())
            {
                if (loop.AwaitSignal())
                    running--;
            }
        }
        catch
        {
            supervisor.Stop();
            throw;
        }
        finally
        {
            foreach (Action join in joins)
                join();
        }

        loop.ThrowFirstFailure();
    }

    private static int? Parse(string? text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= Most ? count : null;

    private static Action? TryStart(Action work)
    {
        if (PosixThread.IsAvailable)
            return PosixThread.TryStart(work);
        var thread = new Thread(work.Invoke) { IsBackground = true };
        thread.Start();
        return thread.Join;
    }

    private sealed class Loop(Supervisor supervisor, int count, Action<int> task) : IDisposable
    {
        private const int WaitMilliseconds = 20;

        private readonly SemaphoreSlim _finished = new(0);
        private readonly Lock _gate = new();
        private int _next = -1;
        private int _failedTask = int.MaxValue;
        private volatile Exception? _failure;

        public void Work()
        {
            while (_failure is null && Interlocked.Increment(ref _next) is int index && index < count)
            {
                try
                {
                    supervisor.Checkpoint();
                    task(index);
                }
                catch (Exception failure)
                {
                    lock (_gate)
                    {
                        if (index < _failedTask)
                            (_failedTask, _failure) = (index, failure);
                    }
                }
            }
        }

        public void WorkAndSignal()
        {
            Work();
            _finished.Release();
        }

        public bool AwaitSignal() => _finished.Wait(WaitMilliseconds);

        public void ThrowFirstFailure()
        {
            if (_failure is not null)
                ExceptionDispatchInfo.Throw(_failure);
        }

        public void Dispose() => _finished.Dispose();
    }
}

using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>
/// Runs one operation for a C caller, and lets no exception cross back.
/// An operation reads its arguments, refuses any left over, and makes one call.
/// </summary>
internal static unsafe class Call
{
    // NATIVEPEN_ABI_VERSION in nativepen.h.
    private const int Version = 1;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int AbiVersion()
    {
        Workers.NoteProcess();
        return Version;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Run(Caller* caller, Value* arguments, Value** reply, delegate*<Job, Arguments, Fields> operation)
    {
        if (reply is null)
            return (int)Status.BadInput;
        *reply = null;
        try
        {
            Workers.NoteProcess();
            return (int)Answer(caller, arguments, reply, operation);
        }
        catch (Exception failure)
        {
            // Even the reply that reports a failure could not be made.
            return (int)Explain(failure).Status;
        }
    }

    private static Status Answer(Caller* caller, Value* arguments, Value** reply, delegate*<Job, Arguments, Fields> operation)
    {
        Job? job = null;
        var memory = new Arena();
        try
        {
            var given = Arguments.OfCall(ReadDialect(caller), arguments);
            Spread? spread = SpreadArguments.Read(given);
            // Workers often share a machine.
            int? threads = given.Integer("threads") ?? (spread?.Wanted is null ? null : 1);
            job = new(given.Dialect, threads, ShouldStop(*caller), memory) { Spread = spread };
            *reply = Reply.Write(memory, job.Dialect, operation(job, given), job.Warnings, null);
            return Status.Ok;
        }
        catch (PendingException pending)
        {
            memory.Dispose();
            *reply = Reply.Write(memory, job!.Dialect, null, [], null, SpreadArguments.Write(job.Dialect, pending));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            memory.Dispose();
            job?.Dispose();
            (Status status, string message) = Explain(failure);
            *reply = Reply.Write(memory, new(Spelling.C, 0), null, job?.Warnings ?? [], message);
            return status;
        }
        finally
        {
            job?.Dispose();
        }
    }

    private static Dialect ReadDialect(Caller* caller) =>
        caller is not null && caller->IndexBase is 0 or 1 && (Spelling)caller->Spelling is Spelling.C or Spelling.R or Spelling.Python
            ? new((Spelling)caller->Spelling, caller->IndexBase)
            : throw new InputException("caller: must have an index base of 0 or 1, and a spelling from nativepen.h.");

    private static Func<double, bool>? ShouldStop(Caller caller) =>
        caller.Progress is null ? null : done => caller.Progress(caller.State, done) != 0;

    private static (Status Status, string Message) Explain(Exception failure) =>
        failure switch
        {
            InputException => (Status.BadInput, failure.Message),
            OperationCanceledException => (Status.Stopped, "The call was stopped."),
            OutOfMemoryException => (
                Status.OutOfMemory,
                "There is not enough memory for this call. Use fewer rows, columns, lambdas or threads."
            ),
            _ => (Status.Fault, $"This is a defect in NativePen; please report it. {failure}"),
        };
}

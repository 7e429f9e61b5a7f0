namespace NativePen;

/// <summary>A replicate that failed, or that gave a warning.</summary>
public sealed class ReplicateProblem
{
    internal ReplicateProblem(int replicate, bool failed, string message) => (Replicate, Failed, Message) = (replicate, failed, message);

    /// <summary>Its position.</summary>
    public int Replicate { get; }

    /// <summary>Whether it is left out of the results.</summary>
    public bool Failed { get; }

    /// <summary>The error, or the first warning. It counts rows within the replicate.</summary>
    public string Message { get; }
}

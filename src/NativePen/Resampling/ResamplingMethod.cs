namespace NativePen;

/// <summary>How rows, or subjects if there are ids, are drawn for a replicate.</summary>
public enum ResamplingMethod
{
    /// <summary>As many as there are, with replacement.</summary>
    Bootstrap,

    /// <summary>Half of them, without replacement.</summary>
    Half,

    /// <summary>All but one fold.</summary>
    CrossValidation,
}

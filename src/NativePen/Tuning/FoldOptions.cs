namespace NativePen;

/// <summary>How rows are split for cross-validation.</summary>
public sealed record FoldOptions
{
    /// <summary>The number of folds to draw, at least 3. Each class is spread evenly over them.</summary>
    public int Nfolds { get; init; } = 10;

    /// <summary>A label for each row's fold, in place of drawing them.</summary>
    public Variable? Foldid { get; init; }

    /// <summary>Rows with one id share a fold.</summary>
    public Variable? Id { get; init; }

    /// <summary>The number of draws of the folds to average over.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>From 0 to 2^53. By default one is drawn from the system.</summary>
    public long? Seed { get; init; }

    /// <summary>Whether <see cref="Foldid"/> is only a proposal, to be replaced if a training fold cannot be fitted.</summary>
    internal bool Redraw { get; init; }
}

namespace NativePen;

/// <summary>One cell of the grid.</summary>
public sealed record PsnrCell
{
    internal PsnrCell() { }

    /// <summary>The strength of the lasso.</summary>
    public double Lambda1 { get; internal init; }

    /// <summary>The strength of the nesting penalty.</summary>
    public double Lambda2 { get; internal init; }

    /// <summary>The number of non-zero slopes.</summary>
    public int Df { get; internal init; }

    /// <summary>The number of columns that are active in any stage.</summary>
    public int Nvar { get; internal init; }

    /// <summary>Summed over the stages.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>Minus the log-likelihood over n, plus the penalties.</summary>
    public double Objective { get; internal init; }

    /// <summary>The extended BIC, or BIC.</summary>
    public double Criterion { get; internal init; }

    /// <summary>Whether the fit is a finite stationary point.</summary>
    public bool Converged { get; internal init; }

    /// <summary>Whether every selected column stays in the later stages.</summary>
    public bool Nested { get; internal init; }
}

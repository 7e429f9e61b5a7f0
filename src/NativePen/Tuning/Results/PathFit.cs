using NativePen.Tuning;

namespace NativePen;

/// <summary>A fitted path. Every list has one value for each lambda, unless it says otherwise.</summary>
public abstract class PathFit : PathModel
{
    private protected PathFit(FittedPath model)
        : base(model) { }

    /// <summary>The deviance, with the weights as given.</summary>
    public IReadOnlyList<double> Deviance { get; internal init; } = [];

    /// <summary>The share of the null deviance explained.</summary>
    public IReadOnlyList<double> DevRatio { get; internal init; } = [];

    /// <summary>The deviance of the offset and an intercept alone.</summary>
    public double Nulldev { get; internal init; }

    /// <summary>The full log-likelihood, or Cox's partial one. Empty for a quasi family or several responses.</summary>
    public IReadOnlyList<double> LogLikelihood { get; internal init; } = [];

    /// <summary>The number of rows used.</summary>
    public int Nobs { get; internal init; }

    /// <summary>The classes, of which a binomial's second is the event; or the names of several responses.</summary>
    public IReadOnlyList<string>? ClassNames { get; internal init; }

    /// <summary>The rows dropped for missing values.</summary>
    public IReadOnlyList<int> Dropped { get; internal init; } = [];

    /// <summary>What the call had to say, such as that the path ended early. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal int[]? ClassRows { get; init; }
}

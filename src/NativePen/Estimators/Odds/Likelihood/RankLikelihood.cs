using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// The log probability of the observed ranks, as a function of the sorted rows' linear predictors (Lu and Zhang 2007, eq. 3-6).
/// </summary>
internal abstract class RankLikelihood
{
    /// <summary>Numbers that vary smoothly with eta and start the next evaluation. A caller who can guess them saves it work.</summary>
    public virtual Slab<double> WarmStart => default;

    /// <summary>If not, the working information may be indefinite, and changes quickly.</summary>
    public virtual bool IsConcave => true;

    /// <summary>A sampler's effective number of draws at the last eta.</summary>
    public virtual double EffectiveDraws => double.NaN;

    /// <summary>Returns the log-likelihood and writes its gradient. NaN if eta is too extreme.</summary>
    public abstract double Evaluate(Slab<double> eta, Slab<double> gradient);

    /// <summary>The working information at the last eta, which is close to minus the second derivative, times a vector.</summary>
    /// <param name="vector">One value for each row.</param>
    /// <param name="image">The product.</param>
    /// <param name="definite">Whether to use a form that cannot be indefinite.</param>
    public abstract void ApplyInformation(Slab<double> vector, Slab<double> image, bool definite);
}

using NativePen.Estimators.Frailty;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen;

/// <summary>A discrete-time frailty model, selected and pooled over imputed data sets.</summary>
public sealed class DiscnetImputedFit
{
    internal DiscnetImputedFit(DiscnetFit[] fits, DiscnetRefit[] refits, int[] count, double nuS)
    {
        (Fits, Refits, Count, NuS) = (fits, refits, count, nuS);
        double[] covariance = Pooling.Covariance(
            [.. refits.Select(refit => refit.Estimates)],
            [.. refits.Select(refit => refit.Covariance.Values.ToArray())]
        );
        Covariance = new(covariance, Selected.Count + 1, Selected.Count + 1);
    }

    /// <summary>Each set's own tuned fit.</summary>
    public IReadOnlyList<DiscnetFit> Fits { get; }

    /// <summary>Each set's fit of the kept columns.</summary>
    public IReadOnlyList<DiscnetRefit> Refits { get; }

    /// <summary>For each column, the number of sets that selected it.</summary>
    public IReadOnlyList<int> Count { get; }

    /// <summary>The kept columns, rising.</summary>
    public IReadOnlyList<int> Selected => Refits[0].Selected;

    /// <summary>The refits' ridge on the baseline: the lower median of the sets' choices.</summary>
    public double NuS { get; }

    /// <summary>Of the pooled intercept and kept coefficients.</summary>
    public Matrix Covariance { get; }

    /// <summary>What the call had to say. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal double MinShare { get; init; }

    /// <summary>The intercept and the kept coefficients, by Rubin's rules.</summary>
    /// <exception cref="ArgumentException">The level is not between 0 and 1.</exception>
    public IReadOnlyList<PooledTerm> Terms(double level = 0.95) => FrailtyTerms.Of(Dialect.CSharp, Refits, level);

    /// <summary>The mean over the refits of what <see cref="DiscnetFit.Predict"/> gives.</summary>
    /// <exception cref="ArgumentException">The input cannot be used.</exception>
    public Matrix Predict(
        Predictors newx,
        DiscnetPredictionType type = DiscnetPredictionType.Link,
        IReadOnlyList<double>? frailty = null,
        bool varying = false,
        Variable? newoffset = null
    )
    {
        using var job = Job.Start(null);
        return Fits[0]
            .Facts.Prediction(Refits.Select(refit => refit.Model(calibrated: true)))
            .Predict(job, newx, newoffset, type, frailty, varying);
    }
}

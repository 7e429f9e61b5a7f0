using NativePen.Tuning;

namespace NativePen;

/// <summary>A discrete-time frailty model, selected and pooled over imputed data sets.</summary>
public sealed class DiscnetImputedFit : DiscnetModel
{
    internal DiscnetImputedFit(DiscnetFit[] fits, DiscnetRefit[] refits, int[] count, double nuS)
        : base(fits[0].Facts, refits)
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

    internal double MinShare { get; init; }
}

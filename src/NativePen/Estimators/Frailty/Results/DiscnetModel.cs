using NativePen.Estimators.Frailty;
using NativePen.Numerics;

namespace NativePen;

/// <summary>What to predict. All but the link have a column for each period.</summary>
public enum DiscnetPredictionType
{
    /// <summary>The linear predictor without the baseline.</summary>
    Link,

    /// <summary>The chance of the event in a period, for those who reach it.</summary>
    Hazard,

    /// <summary>The chance of outliving a period.</summary>
    Survival,

    /// <summary>The chance that the event falls in a period.</summary>
    Pmf,
}

/// <summary>The refit of one data set, or those of several imputed ones.</summary>
public abstract class DiscnetModel
{
    private readonly DiscnetRefit[] _refits;

    private protected DiscnetModel(FitFacts facts, DiscnetRefit[] refits) => (Facts, _refits) = (facts, refits);

    /// <summary>The number of person-periods.</summary>
    public int Nobs => Facts.PersonPeriods;

    /// <summary>A name for each coefficient, or null if the predictors had none.</summary>
    public IReadOnlyList<string>? ColumnNames => Facts.Schema.Columns;

    /// <summary>The rows dropped for missing values.</summary>
    public IReadOnlyList<int> Dropped => Facts.Dropped;

    /// <summary>What the call had to say, such as that a fit did not converge. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal FitFacts Facts { get; }

    /// <summary>Tests and intervals for the intercept and the selected coefficients: Wald's, or Rubin's over imputed sets.</summary>
    /// <exception cref="ArgumentException">The level is not between 0 and 1.</exception>
    public IReadOnlyList<PooledTerm> Terms(double level = 0.95) => FrailtyTerms.Of(Dialect.CSharp, _refits, level);

    /// <summary>From the refit and its calibrated baseline, averaged over any imputed sets.</summary>
    /// <param name="newx">Named columns are matched by name.</param>
    /// <param name="type">What to predict.</param>
    /// <param name="frailty">One value, or one for each row, to condition on. By default it is integrated out.</param>
    /// <param name="varying">Whether the rows are one subject's periods.</param>
    /// <param name="newoffset">Needed if the fit had an offset.</param>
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
        return Facts
            .Prediction(_refits.Select(refit => refit.Model(calibrated: true)))
            .Predict(job, newx, newoffset, type, frailty, varying);
    }
}

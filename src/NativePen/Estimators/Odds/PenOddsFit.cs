using NativePen.Data;
using NativePen.Estimators.Odds;
using NativePen.Numerics;

namespace NativePen;

/// <summary>
/// A proportional-odds path, and the fit chosen from it. Every list has one value for each lambda, unless it says otherwise.
/// </summary>
public sealed class PenOddsFit
{
    internal PenOddsFit(double[] lambda, Matrix beta, int index, OddsBaseline baseline, Schema schema, bool hasOffset) =>
        (Grid, Beta, Index, Baseline, Schema, HasOffset) = (lambda, beta, index, baseline, schema, hasOffset);

    /// <summary>The lambdas that were fitted, falling. Without a penalty, just 0.</summary>
    public IReadOnlyList<double> Lambda => Grid;

    /// <summary>The coefficients on the scale of the data, as columns by lambdas.</summary>
    public Matrix Beta { get; }

    /// <summary>The position of the chosen fit.</summary>
    public int Index { get; }

    /// <summary>The chosen fit, with its sandwich covariance.</summary>
    public OddsEstimates Chosen { get; internal init; } = null!;

    /// <summary>The unpenalised fit, or null if the call did not need it.</summary>
    public OddsEstimates? Mmle { get; internal init; }

    /// <summary>The numbers of non-zero coefficients.</summary>
    public IReadOnlyList<int> Df { get; internal init; } = [];

    /// <summary>The effective degrees of freedom.</summary>
    public IReadOnlyList<double> Edf { get; internal init; } = [];

    /// <summary>The log probability of the observed ranks.</summary>
    public IReadOnlyList<double> LogLikelihood { get; internal init; } = [];

    /// <summary>Generalised cross-validation.</summary>
    public IReadOnlyList<double> Gcv { get; internal init; } = [];

    /// <summary>Schwarz's criterion.</summary>
    public IReadOnlyList<double> Bic { get; internal init; } = [];

    /// <summary>Akaike's criterion.</summary>
    public IReadOnlyList<double> Aic { get; internal init; } = [];

    /// <summary>The sampler's effective number of draws, or null for another method.</summary>
    public IReadOnlyList<double>? Ess { get; internal init; }

    /// <summary>The log-likelihood with every coefficient 0.</summary>
    public double NullLogLikelihood { get; internal init; }

    /// <summary>Harrell's C of the chosen fit, on the rows that made it.</summary>
    public double Concordance { get; internal init; }

    /// <summary>The distinct event times, rising.</summary>
    public IReadOnlyList<double> EventTimes => Baseline.Times;

    /// <summary>For each event time, the chosen fit's log-odds of an event by then at x = 0. Infinite if no row outlived it.</summary>
    public IReadOnlyList<double> BaselineLogOdds => Baseline.LogOdds;

    /// <summary>The method that was used.</summary>
    public OddsMethod Method { get; internal init; }

    /// <summary>The source of the adaptive weights that was used, or null for another penalty.</summary>
    public OddsInit? Init { get; internal init; }

    /// <summary>The number of rows used.</summary>
    public int Nobs { get; internal init; }

    /// <summary>The number of events among them.</summary>
    public int Nevents { get; internal init; }

    /// <summary>A name for each coefficient, or null if the predictors had none.</summary>
    public IReadOnlyList<string>? ColumnNames => Schema.Columns;

    /// <summary>The rows dropped for missing values.</summary>
    public IReadOnlyList<int> Dropped { get; internal init; } = [];

    /// <summary>What the call had to say, such as that the path ended early. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal double[] Grid { get; }

    internal OddsBaseline Baseline { get; }

    internal Schema Schema { get; }

    internal bool HasOffset { get; }

    internal OddsPenalty Penalty { get; init; }

    internal OddsCriterion Criterion { get; init; }

    internal bool Standardize { get; init; }

    internal double[]? InitBeta { get; init; }

    internal double[] PenaltyFactor { get; init; } = [];

    /// <summary>The chosen fit's linear predictors, in one column. Named columns are matched by name.</summary>
    /// <exception cref="ArgumentException">The input cannot be used.</exception>
    public Matrix Predict(Predictors newx, Variable? newoffset = null)
    {
        using var job = Job.Start(null);
        double[] eta = OddsPrediction.Link(job, this, newx, newoffset, null);
        return new(eta, eta.Length, 1);
    }

    /// <summary>The chances of outliving <paramref name="times"/>, by default the event times, as rows by times.</summary>
    /// <exception cref="ArgumentException">The input cannot be used.</exception>
    public Matrix PredictSurvival(Predictors newx, IReadOnlyList<double>? times = null, Variable? newoffset = null)
    {
        using var job = Job.Start(null);
        return OddsPrediction.Survival(job, Baseline, OddsPrediction.Link(job, this, newx, newoffset, null), times ?? EventTimes);
    }

    /// <summary>
    /// The first event times by which an event has probabilities <paramref name="probs"/>, or NaN, as rows by probabilities.
    /// </summary>
    /// <exception cref="ArgumentException">The input cannot be used.</exception>
    public Matrix PredictQuantiles(Predictors newx, IReadOnlyList<double> probs, Variable? newoffset = null)
    {
        using var job = Job.Start(null);
        return OddsPrediction.Quantiles(job, Baseline, OddsPrediction.Link(job, this, newx, newoffset, null), probs);
    }
}

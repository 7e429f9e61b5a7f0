namespace NativePen.Estimators.Odds;

/// <summary>The fit at one lambda.</summary>
/// <param name="Lambda">Its strength of penalty.</param>
/// <param name="Columns">Those with a non-zero coefficient, rising.</param>
/// <param name="B">Their standardised coefficients.</param>
/// <param name="LogLikelihood">Without the penalty.</param>
/// <param name="Edf">The effective degrees of freedom.</param>
/// <param name="Ess">The sampler's effective number of draws.</param>
internal sealed record OddsPoint(double Lambda, int[] Columns, double[] B, double LogLikelihood, double Edf, double Ess)
{
    public double Score(OddsCriterion criterion, int rows) =>
        criterion switch
        {
            OddsCriterion.Gcv => -LogLikelihood / (rows * Math.Pow(1 - (Edf / rows), 2)),
            OddsCriterion.Aic => 2 * (Columns.Length - LogLikelihood),
            _ => (Columns.Length * Math.Log(rows)) - (2 * LogLikelihood),
        };

    public double[] Dense(int width)
    {
        double[] dense = new double[width];
        for (int k = 0; k < Columns.Length; k++)
            dense[Columns[k]] = B[k];
        return dense;
    }

    public bool HasSignsOf(OddsPoint other) =>
        Columns.SequenceEqual(other.Columns) && B.Zip(other.B).All(pair => pair.First > 0 == pair.Second > 0);
}

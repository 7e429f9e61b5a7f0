using NativePen.Numerics;

namespace NativePen;

/// <summary>One proportional-odds fit, on the scale of the data. A positive coefficient means earlier events.</summary>
public sealed class OddsEstimates
{
    internal OddsEstimates(double[] beta, int[] selected, Matrix covariance, double logLikelihood)
    {
        (Beta, Selected, Covariance, LogLikelihood) = (beta, selected, covariance, logLikelihood);
        double[] errors = [.. Enumerable.Repeat(double.NaN, beta.Length)];
        for (int k = 0; k < selected.Length; k++)
            errors[selected[k]] = Math.Sqrt(covariance[k, k]);
        StandardErrors = errors;
    }

    /// <summary>A coefficient for each column.</summary>
    public IReadOnlyList<double> Beta { get; }

    /// <summary>NaN for a column that is not in the model. Those of a penalised fit ignore selection and shrinkage.</summary>
    public IReadOnlyList<double> StandardErrors { get; }

    /// <summary>The positions of the columns in the model.</summary>
    public IReadOnlyList<int> Selected { get; }

    /// <summary>Of the coefficients of <see cref="Selected"/>.</summary>
    public Matrix Covariance { get; }

    /// <summary>The log probability of the observed ranks.</summary>
    public double LogLikelihood { get; }

    internal double[] OddsRatios => [.. Beta.Select(Math.Exp)];

    /// <summary>Two-sided, from Wald's test.</summary>
    internal double[] PValues => [.. Beta.Zip(StandardErrors, (beta, error) => Wald.PValue(beta / error))];
}

using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>The penalty lambda sum w |b| on the standardised coefficients.</summary>
/// <param name="Weights">For each column: 0 leaves it unpenalised, and infinity leaves it out.</param>
/// <param name="MmleFactors">The penalty factors, if the weights are those over the sizes of the unpenalised estimates.</param>
internal sealed record OddsWeights(double[] Weights, double[]? MmleFactors = null)
{
    public static OddsWeights None(OddsProblem problem) => new(Spread(problem, _ => 0));

    public static OddsWeights Lasso(OddsProblem problem) =>
        new(Spread(problem, j => problem.Factors[j] * (problem.Options.Standardize ? 1 : problem.View.Factor(j))));

    public static OddsWeights Adaptive(OddsProblem problem, double[] initial, bool isMmle) =>
        new(Spread(problem, j => problem.Factors[j] == 0 ? 0 : problem.Factors[j] / Math.Abs(initial[j])), isMmle ? problem.Factors : null);

    public int[] Where(Func<double, bool> isWanted) => [.. Enumerable.Range(0, Weights.Length).Where(j => isWanted(Weights[j]))];

    /// <summary>
    /// The curvature of the ridge that stands in for the penalty at a non-zero coefficient (Lu and Zhang 2007, section 4.1).
    /// </summary>
    public double Curvature(int column, double b, double lambda) =>
        Weights[column] == 0 ? 0 : lambda * (MmleFactors?[column] / (b * b) ?? Weights[column] / Math.Abs(b));

    private static double[] Spread(OddsProblem problem, Func<int, double> weight)
    {
        double[] weights = [.. Enumerable.Repeat(double.PositiveInfinity, problem.Width)];
        foreach (int j in problem.Columns)
            weights[j] = weight(j);
        return weights;
    }

    public OddsWeights WithoutCopies(Job job, OddsProblem problem)
    {
        double[] weights = [.. Weights];
        foreach (int j in ColumnCopies.Redundant(job, problem.View, Where(double.IsFinite), Weights))
            weights[j] = double.PositiveInfinity;
        return this with { Weights = weights };
    }
}

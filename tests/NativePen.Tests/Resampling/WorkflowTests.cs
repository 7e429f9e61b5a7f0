using NativePen.Resampling;
using NativePen.Tuning;

namespace NativePen.Tests;

public sealed class WorkflowTests
{
    private static readonly double[][] X = new Random(1).Columns(80, 5);
    private static readonly double[] Y = new Random(2).Outcome(X, Family.Gaussian);

    [Fact]
    public void StabilityStartsFromTheEstimatorsOwnFit()
    {
        StabilityResult stable = Workflow.Stability(Lasso(X), new() { Replicates = 10, Seed = 3 });
        CvPenGlmFit cv = PenGlm.CrossValidate(X.AsMatrix(), Y, null, new() { Folds = new() { Seed = 3 } });
        Assert.Equal(cv.Fit.Coefficients(cv.Lambda1se).Beta, stable.Table.Select(row => row.Estimate));
        Assert.Equal(10, stable.Sizes.Count(double.IsFinite));
    }

    [Fact]
    public void ValidationScoresTheHeldOutPredictions()
    {
        ValidationResult held = Workflow.Validate(Lasso(X), new() { OuterFolds = 4, Seed = 3 });
        double error = Y.Select((y, i) => Math.Pow(y - held.Predictions![i, 0], 2)).Average();
        Close.Within(error, held.Table.Single(row => row.Measure == ValidationMeasure.Mse).Estimate, 1e-12);
    }

    [Fact]
    public void ImputedPredictionsOfNewRowsAreThoseOfTheMeanCoefficients()
    {
        double[][] other =
        [
            [.. X[0].Reverse()],
            .. X[1..],
        ];
        ImputedFit pooled = Workflow.Imputed([Lasso(X), Lasso(other)], new() { NewX = X.AsMatrix(), Seed = 3 });
        double expected = pooled.Table.Sum(row => row.Estimate * (row.Term < 0 ? 1 : X[row.Term][7]));
        Close.Within(expected, pooled.Fitted[7, 0], 1e-12);
    }

    [Fact]
    public void SetsThatAgreeGiveNormalInference()
    {
        PooledTerm term = Pooling.Term([0.1, 0.1, 0.1], [4, 4, 4]);
        Assert.Equal((0.1, 2, double.PositiveInfinity, 0), (term.Estimate, term.StandardError, term.Df, term.Fmi));
        Close.Within(0.1 + (2 * 1.959963984540054), term.Upper, 1e-12);
    }

    [Fact]
    public void TwoSetsWithNoVarianceOfTheirOwnGiveCauchyInference()
    {
        PooledTerm term = Pooling.Term([0, 2], [0, 0]);
        Close.Within(1 + (Math.Sqrt(3) * Math.Tan(0.475 * Math.PI)), term.Upper, 1e-9);
        Close.Within(2.0 / 3, term.PValue, 1e-12);
    }

    [Theory]
    [InlineData(new[] { 0.0, 0, 1, 1 })]
    [InlineData(new[] { 1.0, 1, 1, 1 })]
    public void ASlopeWithNoFiniteMaximumIsNaN(double[] y) =>
        Assert.True(double.IsNaN(CalibrationSlope.Of(OutcomeKind.Binary, [0.1, 0.3, 0.6, 0.8], y, [1, 1, 1, 1])));

    private static Estimator Lasso(double[][] x) => PenGlm.CvEstimator(x.AsMatrix(), Y);
}

using NativePen.Estimators.Nested;

namespace NativePen.Tests;

/// <summary>The public interface. The R package's tests hold the numbers to glmnet, glm and the stationarity conditions.</summary>
public sealed class PsnrTests
{
    private const int Rows = 1500;
    private const int Columns = 300;
    private static readonly PsnrSample Sample = Simulated.By(job => NestedSimulation.Draw(job, Rows, Columns, setting: 1, rho: 0, seed: 1));
    private static readonly Predictors X = Predictors.ColumnMajor(Sample.X.Values, Rows, Columns);
    private static readonly PsnrOutcome Y = PsnrOutcome.ByStage(Predictors.ColumnMajor(Sample.Y.Values, Rows, 3, ["a", "b", "c"]));

    [Theory]
    [InlineData(BinaryLink.Logit)]
    [InlineData(BinaryLink.Probit)]
    public void RecoversAClearSupport(BinaryLink link)
    {
        PsnrFit fit = Psnr.Fit(X, Y, new() { Link = link, Nlambda2 = 15 });
        Assert.Equal(Sample.Beta.Values.ToArray().Select(Math.Sign), fit.Coefficients().Beta.Values.ToArray().Select(Math.Sign));
        Assert.Equal(["a", "b", "c"], fit.StageNames);
        Assert.Empty(fit.Warnings);
        Assert.All(fit.Roc(X, Y), roc => Assert.InRange(roc.Auc, 0.8, 1));

        Matrix chances = fit.Predict(X, PsnrPredictionType.Prob);
        int Passed(int row) => Enumerable.Range(0, 3).Count(m => Sample.Y[row, m] == 1);
        Close.Within(fit.Grid[fit.Index].LogLikelihood, Enumerable.Range(0, Rows).Sum(i => Math.Log(chances[i, Passed(i)])), 1e-8);
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        CvPsnrFit Run(int threads) =>
            Psnr.CrossValidate(
                X,
                Y,
                new() { Nlambda2 = 8 },
                new()
                {
                    Folds = new() { Nfolds = 3, Seed = 1 },
                },
                new() { Threads = threads }
            );
        (CvPsnrFit one, CvPsnrFit three) = (Run(1), Run(3));
        Assert.Equal(one.Cvm, three.Cvm);
        Assert.Equal(one.Fit.Grid, three.Fit.Grid);
    }

    [Fact]
    public void TestsOnlyTheSupport()
    {
        ColumnSet[] support = [ColumnSet.At(0, 20), ColumnSet.At(), ColumnSet.At(8)];
        PsnrStagewiseFit fit = Psnr.Stagewise(X, Y, new() { Method = PsnrMethod.Mle, Support = support });
        Assert.Equal(3, fit.PValues!.Values.ToArray().Count(double.IsFinite));
        Assert.InRange(fit.PValues[0, 0], 0, 1e-10);
        Assert.Equal(2 * fit.PValues[0, 0], fit.AdjustedPValues![0, 0]);
    }

    [Fact]
    public void NamesTheRowThatIsNotNested()
    {
        var y = PsnrOutcome.ByStage(Predictors.RowMajor(new double[] { 1, 1, 1, 0, 0, 1 }, 3, 2));
        var error = Assert.ThrowsAny<ArgumentException>(() => Psnr.Fit(Predictors.Frame(new double[] { 1, 2, 3 }), y));
        Assert.Equal("Y: row 2 is not nested: it passes stage 2 after failing stage 1.", error.Message);
    }
}

namespace NativePen.Tests;

public sealed class PathEndTests
{
    private static readonly double[][] X = new Random(1).Columns(100, 30);
    private static readonly double[] Noisy = new Random(2).Outcome(X, Family.Binomial),
        Separated = [.. X[0].Select(value => value > 0 ? 1.0 : 0)];
    private static readonly PenGlmOptions Logistic = new() { Family = Family.Binomial };

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-20)]
    public void CompleteSeparationEndsThePathBeforeLambdaZero(double thresh)
    {
        PenGlmFit fit = PenGlm.Fit(X[..3].AsMatrix(), Separated, Logistic with { Lambda = [0.1, 0.01, 0], Thresh = thresh });
        Assert.Equal([0.1, 0.01], fit.Lambda);
        Assert.Contains("no finite optimum", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-20)]
    public void QuasiSeparationByAnUnpenalisedColumnIsFound(double thresh)
    {
        double[] rare = [.. Noisy.Select((value, i) => value == 1 && i < 8 ? 1.0 : 0)];
        PenGlmFit fit = PenGlm.Fit(
            new[] { rare, X[0], X[1] }.AsMatrix(),
            Noisy,
            Logistic with
            {
                Unpenalized = ColumnSet.At(0),
                Thresh = thresh,
            }
        );
        Assert.Contains("no finite optimum", Assert.Single(fit.Warnings));
        Assert.All(fit.Path.Values.ToArray(), value => Assert.True(double.IsFinite(value)));
    }

    [Theory]
    [InlineData(Penalty.Mcp, Convention.Ncvreg)]
    [InlineData(Penalty.Scad, Convention.Ncvreg)]
    [InlineData(Penalty.Mcp, Convention.Glmnet)]
    public void ANonConvexPathSaysThatItHasNoFiniteOptimum(Penalty penalty, Convention convention) =>
        Assert.Contains(
            "no finite optimum",
            Assert.Single(PenGlm.Fit(X[..3].AsMatrix(), Separated, Logistic with { Penalty = penalty, Convention = convention }).Warnings)
        );

    [Fact]
    public void ExtremeButFiniteFitsAreNotCalledSeparated()
    {
        double[] y = [.. Separated];
        y[Array.IndexOf(X[0], X[0].Where(value => value > 0).Order().ElementAt(3))] = 0;
        PenGlmFit fit = PenGlm.Fit(X[..1].AsMatrix(), y, Logistic with { Lambda = [0] });
        Assert.True(fit.Predict(X[..1].AsMatrix()).Values.ToArray().Max() > 15);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void RunningOutOfPassesKeepsTheEarlierFitsAndSaysSo()
    {
        PenGlmFit whole = PenGlm.Fit(X.AsMatrix(), Noisy, Logistic),
            cut = PenGlm.Fit(X.AsMatrix(), Noisy, Logistic with { Maxit = 100 });
        Assert.InRange(cut.Lambda.Count, 2, whole.Lambda.Count - 1);
        Close.Within(whole.A0.Take(cut.A0.Count), cut.A0, 1e-3);
        Assert.Contains("did not converge", Assert.Single(cut.Warnings));
    }

    [Fact]
    public void DfmaxEndsAfterAFitAndPmaxBeforeOne()
    {
        PenGlmFit byDf = PenGlm.Fit(X.AsMatrix(), Noisy, Logistic with { Dfmax = 6 }),
            byEver = PenGlm.Fit(X.AsMatrix(), Noisy, Logistic with { Pmax = 6 });
        Assert.True(byDf.Df[^1] > 6 && byDf.Df[^2] <= 6 && byDf.Warnings.Count == 0);
        Assert.Equal(byDf.Lambda.SkipLast(1), byEver.Lambda);
        Assert.Contains("Pmax", Assert.Single(byEver.Warnings));
    }

    [Fact]
    public void ALambdaBelowThePathIsRefusedFromCSharp() =>
        Assert.Contains(
            "below the end",
            Assert.ThrowsAny<ArgumentException>(() => PenGlm.Fit(X.AsMatrix(), Noisy).Coefficients(0)).Message
        );

    [Fact]
    public void ACancelledCallThrows() =>
        Assert.Throws<OperationCanceledException>(() => PenGlm.Fit(X.AsMatrix(), Noisy, run: new() { Cancellation = new(canceled: true) }));
}

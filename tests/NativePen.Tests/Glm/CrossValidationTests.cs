namespace NativePen.Tests;

public sealed class CrossValidationTests
{
    private const int Rows = 90;
    private static readonly double[][] X = new Random(1).Columns(Rows, 25, 0.4);

    [Theory]
    [InlineData(Family.Gaussian, Penalty.Lasso)]
    [InlineData(Family.Binomial, Penalty.Lasso)]
    [InlineData(Family.Gaussian, Penalty.Adaptive)]
    [InlineData(Family.Binomial, Penalty.Adaptive)]
    public void HeldOutPredictionsEqualThoseOfFitsToCopiedRows(Family family, Penalty penalty)
    {
        var random = new Random(2);
        double[] y = random.Outcome(X, family),
            weights = random.Positives(Rows),
            offset = random.Normals(Rows, 0, 0.2);
        var options = new PenGlmOptions
        {
            Family = family,
            Penalty = penalty,
            Alpha = 0.8,
            Lambda = [0.2, 0.05, 0.01],
            Thresh = 1e-14,
        };
        CvPenGlmFit cv = PenGlm.CrossValidate(
            X.AsMatrix(),
            y,
            options with
            {
                Weights = weights,
                Offset = offset,
            },
            new()
            {
                Folds = new() { Nfolds = 4, Seed = 1 },
                Keep = true,
            }
        );
        for (int fold = 0; fold < 4; fold++)
        {
            double[] Part(IEnumerable<double> values, bool heldOut) => [.. values.Where((_, i) => cv.Foldid[i] == fold == heldOut)];
            Predictors Rows(bool heldOut) => Array.ConvertAll(X, column => Part(column, heldOut)).AsMatrix();
            PenGlmFit fit = PenGlm.Fit(
                Rows(false),
                Part(y, false),
                options with
                {
                    Weights = Part(weights, false),
                    Offset = Part(offset, false),
                }
            );
            Matrix expected = fit.Predict(Rows(true), newoffset: Part(offset, true));
            for (int k = 0; k < 3; k++)
                Close.Within(expected.Column(k).ToArray(), Part(cv.FitPreval!.Column(k).ToArray(), true), 1e-7);
        }
    }

    [Fact]
    public void DrawnFoldsSpreadARareClassEvenly()
    {
        double[] y = [.. Enumerable.Range(0, Rows).Select(i => i < 7 ? 1.0 : 0)];
        for (int seed = 0; seed < 10; seed++)
        {
            IReadOnlyList<int> folds = Run(y, Family.Binomial, new() { Nfolds = 4, Seed = seed }).Foldid;
            Assert.Equal([22, 22, 23, 23], folds.CountBy(fold => fold).Select(count => count.Value).Order());
            Assert.Equal([1, 2, 2, 2], folds.Take(7).CountBy(fold => fold).Select(count => count.Value).Order());
        }
    }

    [Fact]
    public void RowsWithOneIdShareAFold()
    {
        double[] id = [.. Enumerable.Range(0, Rows).Select(i => (double)(i % 20))];
        IReadOnlyList<int> folds = Run(X[0], Family.Gaussian, new() { Id = id, Seed = 1 }).Foldid;
        Assert.Equal(20, folds.Zip(id).Distinct().Count());
        Assert.Equal(10, folds.Distinct().Count());
    }

    [Fact]
    public void RepeatsSteadyTheCurve()
    {
        double[] y = new Random(3).Outcome(X, Family.Gaussian);
        double Scatter(int repeats) =>
            MathNet.Numerics.Statistics.Statistics.Variance(
                Enumerable
                    .Range(0, 30)
                    .Select(seed =>
                        Run(
                            y,
                            Family.Gaussian,
                            new()
                            {
                                Nfolds = 3,
                                Repeats = repeats,
                                Seed = seed,
                            }
                        ).Cvm[^1]
                    )
            );
        Assert.True(Scatter(16) < Scatter(1) / 4);
    }

    [Fact]
    public void AFoldThatTakesAWholeClassIsNamed()
    {
        double[] y = [.. Enumerable.Range(0, Rows).Select(i => i % 3 == 1 && i < 9 ? 1.0 : 0)],
            foldid = [.. Enumerable.Range(0, Rows).Select(i => 10.0 + (i % 3))];
        Assert.Equal(
            "Foldid: without fold 11, Y has no row of class \"1\".",
            Assert.ThrowsAny<ArgumentException>(() => Run(y, Family.Binomial, new() { Foldid = foldid })).Message
        );
    }

    private static CvPenGlmFit Run(double[] y, Family family, FoldOptions folds) =>
        PenGlm.CrossValidate(X.AsMatrix(), y, new() { Family = family, Lambda = [0.1, 0.03] }, new() { Folds = folds });
}

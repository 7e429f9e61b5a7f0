using MathNet.Numerics.LinearRegression;

namespace NativePen.Tests;

/// <summary>Extreme units and nearly collinear columns.</summary>
public sealed class ConditioningTests
{
    private const int Rows = 100;
    private static readonly double[][] X = new Random(1).Columns(Rows, 10);
    private static readonly double[] Y = new Random(2).Outcome(X, Family.Gaussian);
    private static readonly CvPenGlmOptions Folds = new()
    {
        Folds = new() { Foldid = Enumerable.Range(0, Rows).Select(i => i % 5.0).ToArray() },
    };

    [Theory]
    [InlineData(Penalty.Lasso, 1e-120, true)]
    [InlineData(Penalty.Lasso, 1e120, false)]
    [InlineData(Penalty.Adaptive, 1e5, true)]
    [InlineData(Penalty.Mcp, 1e-90, true)]
    public void TheUnitsOfYChangeOnlyTheUnitsOfTheCurve(Penalty penalty, double unit, bool grouped)
    {
        // Each added column is constant in one training fold.
        double[][] x = [.. X, .. Enumerable.Range(0, 5).Select(j => Y.Select((_, i) => i == j ? 1.0 : 0).ToArray())];
        CvPenGlmFit Run(double scale) =>
            PenGlm.CrossValidate(
                x.AsMatrix(),
                Array.ConvertAll(Y, y => y * scale),
                new() { Penalty = penalty },
                Folds with
                {
                    Grouped = grouped,
                }
            );
        (CvPenGlmFit plain, CvPenGlmFit scaled) = (Run(1), Run(unit));
        Close.Within(plain.Cvm, scaled.Cvm.Select(value => value / unit / unit), 0, 1e-6);
        Close.Within(plain.Cvsd, scaled.Cvsd.Select(value => value / unit / unit), 0, 1e-6);
    }

    [Fact]
    public void AConstantColumnChangesNothingInTheAdaptiveLasso()
    {
        double[][] wider = [.. X, [.. Y.Select(_ => 7.0)]];
        PenGlmFit without = PenGlm.Fit(X.AsMatrix(), Y, new() { Penalty = Penalty.Adaptive });
        PenGlmFit with = PenGlm.Fit(wider.AsMatrix(), Y, new() { Penalty = Penalty.Adaptive });
        Close.Within(without.Lambda, with.Lambda, 0, 1e-9);
        Close.Within(without.Path.Values.ToArray(), with.Path.Values.ToArray(), 1e-8);
    }

    [Theory]
    [InlineData(Family.Gaussian)]
    [InlineData(Family.Binomial)]
    public void StartAndEndTimesFitAsWellAsStartAndDuration(Family family)
    {
        var random = new Random(3);
        double[] start = random.Normals(60_000, 1.7e9, 1e7),
            duration = random.Normals(60_000, 0, 600);
        double[] y = random.Outcome([Array.ConvertAll(duration, value => value / 600)], family);
        double Deviance(double[] second) =>
            PenGlm.Fit(new[] { start, second }.AsMatrix(), y, new() { Family = family, Lambda = [0] }).Deviance[0];
        Close.Within(Deviance(duration), Deviance([.. start.Zip(duration, (a, b) => a + b)]), 0, 1e-8);
    }

    [Theory]
    [InlineData(1000, 0, 1e-4)]
    [InlineData(0, 500, 0.1)]
    [InlineData(0, 5000, 0.01)]
    public void ALassoOnNearlyIdenticalColumnsBeatsLeastSquaresOnItsOwnObjective(double shared, double shift, double lambda)
    {
        double[] common = new Random(4).Normals(Rows, shift, shared);
        double[][] x = Array.ConvertAll(X, column => column.Zip(common, (a, b) => a + b).ToArray());
        PenGlmFit fit = PenGlm.Fit(
            x.AsMatrix(),
            Y,
            new()
            {
                Lambda = [lambda],
                Intercept = shift == 0,
                Standardize = false,
            }
        );
        double Objective(double intercept, double[] beta) =>
            (lambda * beta.Sum(Math.Abs))
            + Y.Select((y, i) => Math.Pow(y - intercept - beta.Select((b, j) => b * x[j][i]).Sum(), 2) / 2).Average();

        double[] direct = MultipleRegression.QR(
            [.. Y.Select((_, i) => Array.ConvertAll(x, column => column[i]))],
            Y,
            intercept: shift == 0
        );
        Assert.Empty(fit.Warnings);
        Assert.True(Objective(fit.A0[0], fit.Coefficients(lambda).Beta) < Objective(shift == 0 ? direct[0] : 0, direct[^10..]));
    }

    [Fact]
    public void UncentredColumnsThatAreAllMeanAreRefused() =>
        Assert.Contains(
            "collinear to rounding",
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    PenGlm.Fit(
                        Array.ConvertAll(X, column => Array.ConvertAll(column, value => value + 1e8)).AsMatrix(),
                        Y,
                        new() { Intercept = false }
                    )
                )
                .Message
        );

    [Fact]
    public void AnInterpolatingFitKeepsEveryLambda()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            PenGlmFit fit = PenGlm.Fit(
                random.Columns(30, 60, 0.9).AsMatrix(),
                random.Normals(30),
                new() { Lambda = [0.1, 1e-6, 1e-10, 0] }
            );
            Assert.Empty(fit.Warnings);
            Assert.InRange(fit.DevRatio[3], 1 - 1e-9, 1);
        }
    }

    [Fact]
    public void SeparationInOneFoldIsNamed()
    {
        double[] y = [1, 1, 0, .. new Random(5).Outcome(X, Family.Binomial)[3..]],
            rare = [.. y.Select((_, i) => i < 3 ? 1.0 : 0)];
        var options = new PenGlmOptions { Family = Family.Binomial, Unpenalized = ColumnSet.At(0) };
        CvPenGlmFit cv = PenGlm.CrossValidate(new[] { rare, X[0], X[1] }.AsMatrix(), y, options, Folds);
        Assert.Matches("^Fold 2. .*no finite optimum", Assert.Single(cv.Fit.Warnings));
    }
}

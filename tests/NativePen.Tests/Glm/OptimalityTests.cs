using CsCheck;

namespace NativePen.Tests;

public sealed class OptimalityTests
{
    private static readonly Gen<PenGlmOptions> Settings =
        from family in Gen.OneOfConst(Family.Gaussian, Family.Binomial)
        from penalty in Gen.OneOfConst(Penalty.Lasso, Penalty.Mcp, Penalty.Scad)
        from alpha in Gen.OneOfConst(1, 1, 0.5, 0.05)
        from convention in Gen.OneOfConst<Convention?>(null, null, Convention.Glmnet, Convention.Ncvreg)
        from standardize in Gen.OneOfConst(true, true, false)
        from intercept in Gen.OneOfConst(true, true, false)
        select new PenGlmOptions
        {
            Family = family,
            Penalty = penalty,
            Alpha = alpha,
            Convention = convention,
            Standardize = standardize,
            Intercept = intercept,
            Nlambda = 15,
            Thresh = 1e-14,
        };

    [Fact]
    public void EveryFitOfEveryPathIsStationary() =>
        Gen.Select(Settings, Gen.Int[40, 90], Gen.Int[1, 110], Gen.OneOfConst(0, 0.5, 0.9), Gen.Int)
            .Holds(
                300,
                input =>
                {
                    (PenGlmOptions options, int rows, int columns, double rho, int seed) = input;
                    AssertStationary(new(seed, rows, columns, rho, options), 1e-6);
                }
            );

    [Theory]
    [InlineData(Family.Gaussian, Penalty.Lasso, 1.0)]
    [InlineData(Family.Binomial, Penalty.Lasso, 1.0)]
    [InlineData(Family.Gaussian, Penalty.Mcp, 1.0)]
    [InlineData(Family.Gaussian, Penalty.Lasso, 0.01)]
    [InlineData(Family.Binomial, Penalty.Lasso, 0.01)]
    [InlineData(Family.Binomial, Penalty.Scad, 0.02)]
    public void WideFitsThatUseTheSketchOrOutgrowTheGramMatrixAreStationary(Family family, Penalty penalty, double alpha) =>
        AssertStationary(
            new(
                1,
                70,
                2500,
                0.3,
                new()
                {
                    Family = family,
                    Penalty = penalty,
                    Alpha = alpha,
                    Nlambda = 20,
                    Thresh = 1e-14,
                }
            ),
            1e-6
        );

    [Theory]
    [InlineData(Family.Gaussian, 1.0, 1e-3)]
    [InlineData(Family.Binomial, 1.0, 1e-3)]
    [InlineData(Family.Gaussian, 0.0, 0.1)]
    [InlineData(Family.Binomial, 0.0, 0.1)]
    public void OneSmallLambdaIsReachedFromTheNullFit(Family family, double alpha, double lambda) =>
        AssertStationary(
            new(
                2,
                60,
                900,
                0.5,
                new()
                {
                    Family = family,
                    Alpha = alpha,
                    Lambda = [lambda],
                    Thresh = 1e-14,
                }
            ),
            1e-6
        );

    [Theory]
    [InlineData(Family.Gaussian, 3000, 1500)]
    [InlineData(Family.Binomial, 30_000, 150)]
    public void ThreadsWithinOneFitChangeNoBit(Family family, int rows, int columns)
    {
        var problem = new RandomGlm(
            3,
            rows,
            columns,
            0.2,
            new()
            {
                Family = family,
                Nlambda = 8,
                LambdaMinRatio = 0.01,
            }
        );
        Assert.Equal(problem.Fit(1).Path.Values.ToArray(), problem.Fit(3).Path.Values.ToArray());
    }

    private static void AssertStationary(RandomGlm problem, double tolerance)
    {
        PenGlmFit fit = problem.Fit();
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("converge", StringComparison.Ordinal));
        for (int k = 0; k < fit.Lambda.Count; k++)
            Close.Within(0, problem.Violation(fit, k), tolerance);
    }
}

using NativePen.Estimators.Frailty;

namespace NativePen.Tests;

/// <summary>The public interface. The R package's tests hold the numbers to glm, glmnet, lme4 and the optimality conditions.</summary>
public sealed class DiscnetTests
{
    private const int Rows = 400;
    private const int Columns = 12;
    private static readonly DiscnetSample Sample = Simulated.By(job =>
        FrailtySimulation.Draw(job, Rows, Columns, DiscnetDesign.Correlated, censor: 0.017, given: null, sigma2: 1, seed: 1)
    );
    private static readonly Predictors X = Predictors.ColumnMajor(Sample.X.Values, Rows, Columns);
    private static readonly Responses Y = Responses.Spells(
        Variable.Numbers(Sample.Start),
        Variable.Numbers(Sample.Stop),
        Variable.Numbers(Sample.Status)
    );
    private static readonly DiscnetOptions Quick = new()
    {
        Alpha = [1],
        NuS = [1, 15],
        Nlambda = 3,
        PermQuantile = 0.95,
        Seed = 1,
    };

    [Theory]
    [InlineData(HazardLink.Logit)]
    [InlineData(HazardLink.Cloglog)]
    public void RecoversAClearSupport(HazardLink link)
    {
        DiscnetFit fit = Discnet.Fit(X, Y, Quick with { Link = link });
        Assert.Equal(Sample.Beta.Select(Math.Sign), fit.Refit.Beta.Select(Math.Sign));
        Assert.All(fit.Terms().Skip(1), term => Assert.InRange(term.PValue, 0, 1e-6));
        Assert.Empty(fit.Warnings);

        (Matrix pmf, Matrix survival) = (fit.Predict(X, DiscnetPredictionType.Pmf), fit.Predict(X, DiscnetPredictionType.Survival));
        for (int row = 0; row < Rows; row++)
            Close.Within(1 - survival[row, 9], Enumerable.Range(0, 10).Sum(period => pmf[row, period]), 1e-12);
    }

    [Fact]
    public void PoolingEqualSetsGivesTheSingleFit()
    {
        DiscnetFit fit = Discnet.Fit(X, Y, Quick);
        DiscnetImputedFit pooled = Discnet.FitImputed([X, X], Y, Quick);
        Close.Within(fit.Terms().Select(term => term.Upper), pooled.Terms().Select(term => term.Upper), 1e-10);
        Close.Within(fit.Predict(X).Values.ToArray(), pooled.Predict(X).Values.ToArray(), 1e-12);
    }

    [Fact]
    public void RefusalsUseTheOptionsNames() =>
        Assert.StartsWith(
            "NuS:",
            Assert.ThrowsAny<ArgumentException>(() => Discnet.Fit(X, Y, new() { NuS = [-1] })).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void QuadratureGivesTheNormalsMoments()
    {
        foreach (NormalRule rule in new[] { NormalRule.ForLikelihood(1), NormalRule.ForPrediction(1) })
        {
            double expected = 1;
            for (int power = 0; power < 50; power += 2, expected *= power - 1)
                Close.Within(expected, rule.Nodes.Zip(rule.Weights, (node, weight) => weight * Math.Pow(node, power)).Sum(), 0, 1e-11);
        }
    }
}

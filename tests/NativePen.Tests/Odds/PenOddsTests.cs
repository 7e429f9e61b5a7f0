using CsCheck;
using MathNet.Numerics.Statistics;
using NativePen.Estimators.Odds;

namespace NativePen.Tests;

public class PenOddsTests
{
    [Theory]
    [InlineData(OddsPenalty.None, "0")]
    [InlineData(OddsPenalty.Lasso, "0.1")]
    [InlineData(OddsPenalty.Lasso, "0.02")]
    [InlineData(OddsPenalty.Adaptive, "0.05")]
    [InlineData(OddsPenalty.Adaptive, "0.005")]
    public void MatchesTheReferenceFits(OddsPenalty penalty, string lambda)
    {
        Table data = Table.Read("penodds", "data"),
            expected = Table.Read("penodds", "fits").Where("lambda", lambda);
        var options = new PenOddsOptions
        {
            Penalty = penalty,
            Lambda = penalty == OddsPenalty.None ? null : expected.Numbers("lambda")[..1],
        };
        PenOddsFit fit = Fit(
            Array.ConvertAll(expected.Texts("term"), data.Numbers),
            new(data.Numbers("time"), data.Numbers("status")),
            options
        );
        Close.Within(expected.Numbers("estimate"), fit.Chosen.Beta, 1e-5);
        Assert.Equal(expected.Numbers("se").Select(double.IsNaN), fit.Chosen.Beta.Select(beta => beta == 0));
        Close.Within(expected.Numbers("se").Where(double.IsFinite), fit.Chosen.StandardErrors.Where(double.IsFinite), 0, 5e-4);
        Close.Within(expected.Numbers("loglik")[0], fit.LogLikelihood[0], 1e-5);
        Close.Within(expected.Numbers("edf")[0], fit.Edf[0], 0.02);
    }

    [Fact]
    public void EveryFitOfAPathIsOptimal() =>
        Gen.Select(Gen.OneOfConst(4, 9, 70), Gen.OneOfConst(OddsMethod.Exact, OddsMethod.Laplace), Gen.Bool, Gen.Bool, Gen.Int[0, 9999])
            .Holds(
                20,
                drawn =>
                {
                    (int width, OddsMethod method, bool isAdaptive, bool standardize, int seed) = drawn;
                    (double[][] x, Ranks ranks) = Problem(seed, 60, width, seed % 2 == 0 ? 8 : 10_000);
                    var random = new Random(seed + 1);
                    double[] offset = random.Normals(60, 3),
                        init = random.Normals(width),
                        factors = [0, .. random.Positives(width - 1)];
                    PenOddsFit fit = Fit(
                        x,
                        ranks,
                        new()
                        {
                            Penalty = isAdaptive ? OddsPenalty.Adaptive : OddsPenalty.Lasso,
                            InitBeta = isAdaptive ? ColumnValues.InOrder(init) : null,
                            Method = method,
                            Standardize = standardize,
                            Offset = offset,
                            PenaltyFactor = ColumnValues.InOrder(factors),
                            Nlambda = 25,
                            LambdaMinRatio = 0.02,
                        }
                    );
                    Assert.Empty(fit.Warnings);
                    Assert.Equal(1, fit.Df[0]);
                    Assert.True(fit.Df[1] > 1);
                    foreach ((int k, double lambda) in fit.Lambda.Index())
                    {
                        (double value, double[] scores) = Scores(x, ranks, method, fit.Beta.Column(k).ToArray(), offset);
                        Close.Within(value, fit.LogLikelihood[k], 1e-7);
                        for (int j = 0; j < width; j++)
                        {
                            double deviation = x[j].PopulationStandardDeviation();
                            double level =
                                lambda
                                * factors[j]
                                / factors.Average()
                                * (
                                    isAdaptive ? 1 / Math.Abs(init[j])
                                    : standardize ? deviation
                                    : 1
                                );
                            double pull =
                                fit.Beta[j, k] == 0 ? Math.Clamp(scores[j] / 60, -level, level) : level * Math.Sign(fit.Beta[j, k]);
                            Close.Within(pull, scores[j] / 60, 2e-6 * deviation);
                        }
                    }
                }
            );

    [Theory]
    [InlineData(5)]
    [InlineData(150)]
    public void RidgeWeightsSolveTheirEquation(int width)
    {
        (double[][] x, Ranks ranks) = Problem(1, 50, width, 20);
        PenOddsFit fit = Fit(x, ranks, new() { Init = OddsInit.Ridge, Nlambda = 5 });
        double[] scores = Scores(x, ranks, OddsMethod.Exact, fit.InitBeta!, new double[50]).Scores;
        Close.Within(fit.InitBeta!.Select((beta, j) => width * beta * x[j].PopulationVariance()), scores, 1e-5);
    }

    [Fact]
    public void AWidePathTakesLassoWeightsAndEndsAtHalfTheEvents()
    {
        (double[][] x, Ranks ranks) = Problem(2, 50, 200, 10_000);
        PenOddsFit lasso = Fit(x, ranks, new() { Penalty = OddsPenalty.Lasso }),
            adaptive = Fit(x, ranks, new());
        Assert.Equal(lasso.Df.Count - 1, lasso.Df.ToList().FindIndex(count => count > lasso.Nevents / 2.0));
        Assert.Equal(OddsInit.Lasso, adaptive.Init);
        Assert.Equal(lasso.Chosen.Beta, adaptive.InitBeta);
        Assert.Subset(lasso.Chosen.Selected.ToHashSet(), adaptive.Chosen.Selected.ToHashSet());
        Assert.Empty(adaptive.Warnings);
        Assert.Equal(
            lasso.Lambda.Count + 1,
            Fit(x, ranks, new() { Penalty = OddsPenalty.Lasso, Lambda = [0.01, .. lasso.Lambda] }).Lambda.Count
        );
    }

    [Theory]
    [InlineData(OddsMethod.Exact)]
    [InlineData(OddsMethod.Laplace)]
    [InlineData(OddsMethod.Sampling)]
    public void NeitherRowOrderNorTheScaleOfTimeChangesABit(OddsMethod method) =>
        Gen.Int[0, 9999]
            .Holds(
                4,
                seed =>
                {
                    (double[][] x, Ranks ranks) = Problem(seed, 70, 4, 6);
                    x[0] = [.. x[0].Select(value => Math.Round(value))];
                    int[] order = [.. Enumerable.Range(0, 70)];
                    new Random(seed).Shuffle(order);
                    double[] Shuffled(double[] values) => Array.ConvertAll(order, i => values[i]);
                    var options = new PenOddsOptions
                    {
                        Method = method,
                        Seed = 1,
                        Nsim = 200,
                        Nlambda = 10,
                    };
                    PenOddsFit fit = Fit(x, ranks, options);
                    PenOddsFit other = Fit(
                        Array.ConvertAll(x, Shuffled),
                        new(Shuffled([.. ranks.Time.Select(Math.Exp)]), Shuffled(ranks.Status)),
                        options
                    );
                    Assert.Equal(fit.Beta.Values.ToArray(), other.Beta.Values.ToArray());
                    Assert.Equal(fit.Chosen.StandardErrors, other.Chosen.StandardErrors);
                    Assert.Equal(fit.BaselineLogOdds, other.BaselineLogOdds);
                }
            );

    [Theory]
    [InlineData(1_000_000, 0.015)]
    [InlineData(5, 0.001)]
    public void LaplaceIsCloseToExactAt700Rows(int levels, double share)
    {
        (double[][] x, Ranks ranks) = Problem(3, 700, 4, levels);
        var options = new PenOddsOptions { Penalty = OddsPenalty.None };
        PenOddsFit laplace = Fit(x, ranks, options),
            exact = Fit(x, ranks, options with { Method = OddsMethod.Exact });
        Assert.Equal(OddsMethod.Laplace, laplace.Method);
        for (int j = 0; j < 4; j++)
            Close.Within(exact.Chosen.Beta[j], laplace.Chosen.Beta[j], share * exact.Chosen.StandardErrors[j]);
        Close.Within(exact.Chosen.StandardErrors, laplace.Chosen.StandardErrors, 0, 1e-3);
        Close.Within(exact.LogLikelihood, laplace.LogLikelihood, 0.1);
    }

    [Fact]
    public void NearlyCollinearColumnsKeepAccurateErrors()
    {
        (double[][] x, Ranks ranks) = Problem(4, 80, 3, 30);
        var options = new PenOddsOptions { Penalty = OddsPenalty.None };
        OddsEstimates plain = Fit(x, ranks, options).Chosen;
        OddsEstimates mixed = Fit([x[0], x[1], [.. x[0].Zip(x[2], (first, third) => first + (1e-4 * third))]], ranks, options).Chosen;
        Close.Within(plain.StandardErrors[2], 1e-4 * mixed.StandardErrors[2], 0, 1e-4);
    }

    [Fact]
    public void TheBaselineMaximisesItsLikelihood() =>
        Gen.Int[0, 9999]
            .Holds(
                6,
                seed =>
                {
                    (double[][] x, Ranks ranks) = Problem(seed, 50, 3, 12);
                    double[] offset = new Random(seed + 1).Normals(50, 2);
                    PenOddsFit fit = Fit(x, ranks, new() { Offset = offset, Nlambda = 10 });
                    double[] eta = fit.Predict(x.AsMatrix(), offset).Values.ToArray();
                    double Likelihood(int moved, double step) =>
                        Enumerable
                            .Range(0, 50)
                            .Sum(i =>
                            {
                                double Survival(int k) =>
                                    k < 0 ? 1 : 1 / (1 + Math.Exp(fit.BaselineLogOdds[k] + (k == moved ? step : 0) + eta[i]));
                                int node = fit.EventTimes.Count(time => time <= ranks.Time[i]) - 1;
                                return Math.Log(ranks.Status[i] == 1 ? Survival(node - 1) - Survival(node) : Survival(node));
                            });
                    for (int k = 0; k < fit.EventTimes.Count; k++)
                        Close.Within(0, (Likelihood(k, 1e-5) - Likelihood(k, -1e-5)) / 2e-5, 1e-5);
                }
            );

    [Fact]
    public void ConcordanceCountsEveryPair() =>
        Gen.Int[0, 9999]
            .Holds(
                10,
                seed =>
                {
                    (double[][] x, Ranks ranks) = Problem(seed, 61, 3, 9);
                    x = Array.ConvertAll(x, column => column.Select(value => Math.Round(value / 2)).ToArray());
                    PenOddsFit fit = Fit(x, ranks, new() { Penalty = OddsPenalty.Lasso, Lambda = [0.01] });
                    double[] risk = fit.Predict(x.AsMatrix()).Values.ToArray();
                    Close.Within(
                        ranks.Pairs().Average(pair => (Math.Sign(risk[pair.Event] - risk[pair.Later]) + 1) / 2.0),
                        fit.Concordance,
                        1e-12
                    );
                }
            );

    [Theory]
    [InlineData(OddsMethod.Exact)]
    [InlineData(OddsMethod.Laplace)]
    [InlineData(OddsMethod.Sampling)]
    public void ACombinationThatSeparatesIsRefused(OddsMethod method)
    {
        (double[][] x, Ranks ranks) = Problem(5, 40, 3, 10_000);
        double[][] separators = [ranks.Time, [.. ranks.Time.Select(time => time < 3000 ? 1.0 : 0)], [.. ranks.Status]];
        var options = new PenOddsOptions
        {
            Penalty = OddsPenalty.None,
            Method = method,
            Seed = 1,
            Nsim = 100,
            Thresh = 0.1,
            Maxit = 300,
        };
        foreach (double[] separator in separators)
        {
            double[] hidden = [.. separator.Zip(x[0], (value, noise) => (value / separator.Max()) + noise)];
            Assert.Contains("monotone", Assert.ThrowsAny<ArgumentException>(() => Fit([hidden, x[0]], ranks, options)).Message);
        }
    }

    [Fact]
    public void TheColumnsGivenAsTimeAndStatusKeepTheirRoles()
    {
        Predictors x = new double[][] { [1, 3, 2, 4] }.AsMatrix();
        double[] flags = [1, 0, 1, 0],
            counts = [1, 2, 3, 4];
        Assert.Contains("status", Assert.ThrowsAny<ArgumentException>(() => PenOdds.Fit(x, Responses.Survival(flags, counts))).Message);
    }

    [Theory]
    [InlineData(0.25, 5.095)]
    [InlineData(0.4, 3.021)]
    public void TheSimulationHasItsStatedCensoringAndEffects(double censoring, double c0)
    {
        PenOddsSample sample = Simulated.By(job => OddsSimulation.Draw(job, 10_000, censoring, given: null, rho: 0.2, seed: 1));
        Close.Within(c0, sample.C0, 5e-4);
        Close.Within(1 - censoring, sample.Status.ToArray().Average(), 0.02);
        var x = Predictors.ColumnMajor(sample.X.Values, 10_000, 8);
        PenOddsFit fit = PenOdds.Fit(
            x,
            Responses.Survival(Variable.Numbers(sample.Time), Variable.Numbers(sample.Status)),
            new() { Nlambda = 20 }
        );
        Close.Within(sample.Beta, fit.Chosen.Beta, 0.08);
        Predictors zeros = Predictors.RowMajor(new double[8], 1, 8);
        Close.Within([8.0 / 9, 0.5, 1.0 / 9], fit.PredictSurvival(zeros, [0.5, 1, 2]).Values.ToArray(), 0.02);
        Close.Within(1, fit.PredictQuantiles(zeros, [0.5])[0, 0], 0.03);
    }

    private static PenOddsFit Fit(double[][] x, Ranks ranks, PenOddsOptions options) =>
        PenOdds.Fit(x.AsMatrix(), Responses.Survival(ranks.Time, ranks.Status), options);

    private static (double[][] X, Ranks Ranks) Problem(int seed, int rows, int width, int levels)
    {
        var random = new Random(seed);
        double[][] x = random.Columns(rows, width, 0.3);
        return (x, Ranks.Draw(random, [.. x[0].Zip(x[1], (first, second) => (1.2 * first) - (0.6 * (second - 1)))], levels));
    }

    private static (double Value, double[] Scores) Scores(double[][] x, Ranks ranks, OddsMethod method, double[] beta, double[] offset)
    {
        (double value, double[] gradient) = ranks.Evaluate(
            method,
            [.. offset.Select((known, i) => known + beta.Select((b, j) => b * x[j][i]).Sum())]
        );
        return (value, Array.ConvertAll(x, column => column.Zip(gradient, (entry, slope) => entry * slope).Sum()));
    }
}

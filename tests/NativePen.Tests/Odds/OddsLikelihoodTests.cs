using CsCheck;

namespace NativePen.Tests;

public class OddsLikelihoodTests
{
    public static TheoryData<int> Cases => [.. Enumerable.Range(1, 9)];

    public static TheoryData<OddsMethod> Methods => [OddsMethod.Exact, OddsMethod.Laplace, OddsMethod.Sampling];

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheReferenceTable(int number)
    {
        Table table = Table.Read("penodds", "likelihood").Where("case", $"{number}");
        var ranks = new Ranks(table.Numbers("time"), table.Numbers("status"));
        (double value, double[] gradient) = ranks.Evaluate(OddsMethod.Exact, table.Numbers("eta"));
        Close.Within(table.Numbers("loglik")[0], value, 1e-6);
        Close.Within(table.Numbers("score"), gradient, 1e-6);
        Close.Within(table.Numbers("laplace")[0], ranks.Evaluate(OddsMethod.Laplace, table.Numbers("eta")).Value, 1e-6);
    }

    [Fact]
    public void ExactMatchesBruteForce() =>
        Problems(2, 6, 2)
            .Holds(
                25,
                problem =>
                {
                    (double value, double[] gradient) = problem.Ranks.Evaluate(OddsMethod.Exact, problem.Eta);
                    Close.Within(problem.Ranks.BruteForce(problem.Eta), value, 1e-6);
                    Close.Within(Slopes(problem.Ranks.BruteForce, problem.Eta), gradient, 1e-6);
                }
            );

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheGradientIsTheDerivative(OddsMethod method) =>
        Problems(2, 30, 3)
            .Holds(
                15,
                problem =>
                    Close.Within(
                        Slopes(eta => problem.Ranks.Evaluate(method, eta).Value, problem.Eta),
                        problem.Ranks.Evaluate(method, problem.Eta).Gradient,
                        1e-5
                    )
            );

    [Theory]
    [MemberData(nameof(Methods))]
    public void EqualRisksMakeEveryOrderEquallyLikely(OddsMethod method) =>
        Problems(2, 400, 0)
            .Holds(
                20,
                problem =>
                {
                    (double[] time, double[] status) = problem.Ranks;
                    double expected = time.Distinct()
                        .Sum(at =>
                            -MathNet.Numerics.SpecialFunctions.BinomialLn(
                                time.Count(other => other >= at),
                                (int)status.Where((_, i) => time[i] == at).Sum()
                            )
                        );
                    Close.Within(expected, problem.Ranks.Evaluate(method, problem.Eta).Value, 1e-6);
                }
            );

    [Theory]
    [InlineData(OddsMethod.Exact)]
    [InlineData(OddsMethod.Laplace)]
    public void AConstantChangesNothing(OddsMethod method) =>
        Problems(2, 200, 4)
            .Holds(
                15,
                problem =>
                {
                    (double value, double[] gradient) = problem.Ranks.Evaluate(method, problem.Eta);
                    (double shifted, double[] shiftedGradient) = problem.Ranks.Evaluate(method, [.. problem.Eta.Select(link => link + 25)]);
                    Close.Within(value, shifted, 1e-7);
                    Close.Within(gradient, shiftedGradient, 1e-7);
                    Close.Within(0, gradient.Sum(), 1e-6);
                }
            );

    [Fact]
    public void WithWeakEffectsTheSamplerTendsToExact() =>
        Problems(5, 12, 0.3)
            .Holds(
                8,
                problem =>
                {
                    (double value, double[] gradient) = problem.Ranks.Evaluate(OddsMethod.Exact, problem.Eta);
                    (double sampled, double[] sampledGradient) = problem.Ranks.Evaluate(OddsMethod.Sampling, problem.Eta, draws: 50_000);
                    Close.Within(value, sampled, 0.01);
                    Close.Within(gradient, sampledGradient, 0.01);
                }
            );

    private static Gen<(Ranks Ranks, double[] Eta)> Problems(int fewest, int most, double spread) =>
        Gen.Select(
                Gen.Int[fewest, most],
                Gen.OneOfConst(3, 10, 1_000_000),
                Gen.Int[0, 1_000_000],
                (rows, levels, seed) =>
                {
                    var random = new Random(seed);
                    double[] eta = random.Normals(rows, 0, spread);
                    return (Ranks: Ranks.Draw(random, eta, levels), Eta: eta);
                }
            )
            .Where(problem => problem.Ranks.HasOrdering);

    private static IEnumerable<double> Slopes(Func<double[], double> function, double[] eta) =>
        eta.Select(
            (_, row) =>
            {
                double At(double step) => function([.. eta.Select((link, i) => i == row ? link + step : link)]);
                return (At(1e-3) - At(-1e-3)) / 2e-3;
            }
        );
}

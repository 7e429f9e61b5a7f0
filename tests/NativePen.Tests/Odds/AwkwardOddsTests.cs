namespace NativePen.Tests;

public sealed class AwkwardOddsTests
{
    [Theory]
    [InlineData(OddsPenalty.Lasso, OddsInit.Auto, 1)]
    [InlineData(OddsPenalty.Lasso, OddsInit.Auto, -3)]
    [InlineData(OddsPenalty.Adaptive, OddsInit.Lasso, 1)]
    public void ACopyOfAColumnChangesNothing(OddsPenalty penalty, OddsInit init, double multiple)
    {
        var options = new PenOddsOptions
        {
            Penalty = penalty,
            Init = init,
            Method = OddsMethod.Laplace,
            Nlambda = 20,
        };
        for (int seed = 0; seed < 10; seed++)
        {
            (double[][] x, double[] time) = Simulate(seed, 80, 5);
            double[][] wider = [.. x, Array.ConvertAll(x[0], value => 1 + (multiple * value))];
            Close.Within([.. Fit(x, time, options).Chosen.Beta, 0], Fit(wider, time, options).Chosen.Beta, 1e-6);
        }
    }

    [Theory]
    [InlineData(0.04)]
    [InlineData(0.001)]
    public void TwoOrderedRowsReachTheOptimumOfTheirClosedForm(double lambda)
    {
        // The difference of two logistic variables is below d with this probability. On standardised columns the penalty is lambda d / 2.
        static double Probability(double d) => Math.Exp(d) * (Math.Exp(d) - 1 - d) / Math.Pow(Math.Exp(d) - 1, 2);
        double best = Enumerable.Range(1, 20_000).Select(k => k / 1000.0).MinBy(d => (lambda * d) - Math.Log(Probability(d)));
        Close.Within(
            -best,
            Fit(
                [
                    [0, 1],
                ],
                [1, 2],
                new() { Penalty = OddsPenalty.Lasso, Lambda = [lambda] }
            ).Chosen.Beta[0],
            2e-3
        );
    }

    [Fact]
    public void AWildRowCensoredBeforeEveryEventChangesNothing()
    {
        (double[][] x, double[] time) = Simulate(1, 80, 3);
        var options = new PenOddsOptions { Penalty = OddsPenalty.None };
        double[][] longer = [.. x.Select(double[] (column) => [999, .. column])];
        double[] times = [0, .. time],
            status = [0, .. time.Select(_ => 1.0)];
        Close.Within(
            Fit(x, time, options).Chosen.Beta,
            PenOdds.Fit(longer.AsMatrix(), Responses.Survival(times, status), options).Chosen.Beta,
            1e-6
        );
    }

    private static (double[][] X, double[] Time) Simulate(int seed, int rows, int columns)
    {
        var random = new Random(seed);
        double[][] x = random.Columns(rows, columns);
        return (x, Array.ConvertAll(random.Outcome(x, Family.Gaussian), Math.Exp));
    }

    private static PenOddsFit Fit(double[][] x, double[] time, PenOddsOptions options) =>
        PenOdds.Fit(x.AsMatrix(), Responses.Survival(time, Array.ConvertAll(time, _ => 1.0)), options);
}

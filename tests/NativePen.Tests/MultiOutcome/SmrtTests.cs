using System.Numerics;
using NativePen.Estimators.MultiOutcome;

namespace NativePen.Tests;

/// <summary>The links and the public interface. The R package's tests hold the fits to clm, glm and the reference tables.</summary>
public sealed class SmrtTests
{
    public static TheoryData<OrdinalLink> AllLinks => [.. Enum.GetValues<OrdinalLink>()];

    [Theory]
    [MemberData(nameof(AllLinks))]
    public void LinksGiveTheDerivativesOfTheirChance(OrdinalLink link)
    {
        const double Step = 1e-6;
        double[] ends = [double.NegativeInfinity, -40, -36, -5, -0.3, 0.004, 0.009, 2, 5, 36, 40, double.PositiveInfinity];
        foreach ((double lower, double upper) in ends.SelectMany((lower, k) => ends.Skip(k + 1).Select(upper => (lower, upper))))
        {
            double[] at = Evaluate(link, upper, lower);
            if (link.Mass(upper, lower) is double chance and > 1e-300)
                Close.Within(Math.Log(chance), at[0], 1e-10, 1e-12);
            // Differences cannot resolve the doubly exponential tails.
            if (at[0] < -1e4)
                continue;
            double[] Slopes(double up, double down) =>
                [.. Evaluate(link, upper + up, lower + down).Zip(Evaluate(link, upper - up, lower - down), (a, b) => (a - b) / (2 * Step))];
            Close.Within([at[1], -at[3] - at[5], at[5]], Slopes(Step, 0)[..3], 1e-6, 1e-6);
            Close.Within([at[2], at[5], -at[4] - at[5]], Slopes(0, Step)[..3], 1e-6, 1e-6);
        }
    }

    [Fact]
    public void FindsClearEffectsInMixedOutcomes()
    {
        const int Rows = 2000;
        var design = new SmrtDesign
        {
            N = Rows,
            Beta =
            [
                [1, 0, 0],
                [1, -1, 0],
                [1, 0, 0],
            ],
            Mixed = true,
            Seed = 1,
        };
        SmrtSample sample = Simulated.By(job => new SmrtSimulation(job, design).Draw());
        var x = Predictors.ColumnMajor(sample.X.Values, Rows, 3, ["a", "b", "c"]);
        SmrtOutcome[] y =
        [
            SmrtOutcome.Of(sample.Y.Column(0).ToArray()) with
            {
                Loq = (0.5, 20),
            },
            SmrtOutcome.Ordered(Variable.Factor([.. sample.Y.Column(1).ToArray().Select(value => (int)value)], ["low", "high"], "split")),
            SmrtOutcome.RightCensored(sample.Y.Column(2).ToArray(), Variable.Numbers(sample.Status[2]!.Values)),
        ];
        SmrtFit fit = Smrt.Fit(
            x,
            y,
            new()
            {
                Nperturb = 99,
                Nperm = 199,
                Seed = 1,
            }
        );
        SmrtTest test = fit.Test(new() { Fwer = 0.01 });

        Assert.Equal(["y0", "split", "y2"], fit.OutcomeNames);
        Assert.Equal(sample.Beta.Values.ToArray().Select(effect => effect != 0), test.Reject);
        Assert.Equal([3, 0, 0], fit.Test(new() { K = 2, Fwer = 0.01 }).Count);
        Close.Within(sample.Beta.Values.ToArray(), fit.Beta.Values.ToArray(), 0.3);
        Assert.InRange(fit.Beta[0, 0], fit.Confint()[0, 0], fit.Confint()[0, 1]);
        Matrix chances = fit.PredictDistribution(1, x);
        Close.Within(Rows / 2, chances.Column(1).ToArray().Sum(), 1e-6);
        Assert.Equal(chances.Column(0).ToArray().Select(low => low >= 0.5 ? 0.0 : 1), fit.PredictMedian(1, x).Values.ToArray());
    }

    private static double[] Evaluate(OrdinalLink link, double upper, double lower)
    {
        Func<Vector<double>, Vector<double>, IntervalTerms> evaluate = link switch
        {
            OrdinalLink.Logit => LogisticError.Evaluate,
            OrdinalLink.Probit => NormalError.Evaluate,
            OrdinalLink.Cloglog => CloglogError.Evaluate,
            _ => LoglogError.Evaluate,
        };
        IntervalTerms terms = evaluate(new(upper), new(lower));
        return
        [
            terms.LogChance[0],
            terms.UpperScore[0],
            terms.LowerScore[0],
            terms.UpperWeight[0],
            terms.LowerWeight[0],
            terms.Coupling[0],
        ];
    }
}

using MathNet.Numerics.LinearAlgebra;
using NativePen.Estimators.Groups;
using NativePen.Tuning;

namespace NativePen.Tests;

/// <summary>The C# interface. The R package's tests hold the reference tables and the optimality conditions.</summary>
public sealed class PenGroupTests
{
    [Theory]
    [InlineData(60, 8)]
    [InlineData(12, 30)]
    public void WithoutAGroupPenaltySmoothingIsARidge(int n, int p)
    {
        var random = new Random(n);
        double[][] x = random.Columns(n, p, 0.5);
        double[] y = random.Outcome(x, Family.Gaussian);
        var options = new PenGroupOptions
        {
            Group = Variable.Text([.. Enumerable.Repeat("spectrum", p)]),
            Structure = [GroupStructure.Spline],
            Lambda2 = [0.7],
            Lambda = [0],
            Standardize = false,
            Thresh = 1e-20,
        };

        var centred = Matrix<double>.Build.DenseOfColumns(x.Select(column => column.Select(value => value - column.Average())));
        var rough = Matrix<double>.Build.Dense(
            p - 2,
            p,
            (i, j) =>
                j - i == 1 ? -2
                : j - i is 0 or 2 ? 1
                : 0
        );
        var expected = ((centred.TransposeThisAndMultiply(centred) / n) + (1.4 * rough.TransposeThisAndMultiply(rough))).Solve(
            centred.TransposeThisAndMultiply(Vector<double>.Build.Dense(y)) / n
        );
        Close.Within(expected, PenGroup.Fit(x.AsMatrix(), y, options).Coefficients(0).Beta, 1e-7);
    }

    [Fact]
    public void SplitsFindTheActiveGroupsOfTheSimulation()
    {
        PenGroupSample data = Simulated.By(job => GroupSimulation.Draw(job, 300, scenario: 1, rho: 0, ntest: null, seed: 1));
        var x = Predictors.ColumnMajor(data.X.Values, data.X.Rows, data.X.Columns);
        var options = new PenGroupOptions
        {
            Group = data.Group.Select(group => (double)group).ToArray(),
            Family = Family.Binomial,
            Penalty = GroupPenalty.Mcp,
            Structure = [GroupStructure.Smooth],
            Lambda2 = [1, 4],
            Nlambda = 10,
        };
        var cv = new CvPenGroupOptions
        {
            Folds = new() { Nfolds = 3, Seed = 1 },
        };
        var splits = PenGroup.Splits(x, Variable.Numbers(data.Y), options, cv, new() { Nsplits = 2 }).Splits;
        Assert.Equal(2, splits.Count);
        Assert.All(splits, split => Assert.True(split is { Auc: > 0.85, Selected: [_, _, true, true, _, _, true, true, ..] }));
        Assert.Equal(2, PenGroup.CrossValidate(x, Variable.Numbers(data.Y), options, cv).Cvm.Columns);
    }

    [Fact]
    public void CountsAreFittedAndAFamilyThatItLacksIsRefused()
    {
        double[] y = [0, 1, 3, 2, 7];
        var x = Predictors.Frame(Variable.Numbers((double[])[1, 2, 3, 4, 5], "dose"));
        Close.Within(
            Math.Log(2.6),
            PenGroup.Fit(x, y, new() { Family = Family.Poisson, Lambda = [100] }).Coefficients(100).Intercept,
            1e-12
        );
        Assert.StartsWith(
            "Family:",
            Assert.ThrowsAny<ArgumentException>(() => PenGroup.Fit(x, y, new() { Family = Family.Multinomial })).Message
        );
    }

    [Fact]
    public void ACoxModelOfThreePairsHasItsClosedForm()
    {
        // The likelihood is r / (r + 1) twice and 1 / (r + 1) once, which is greatest at r = 2.
        double[] dose = [1, 0, 1, 0, 0, 1],
            start = [0, 0, 1, 1, 2, 2],
            stop = [1, 1, 2, 2, 3, 3],
            status = [1, 0, 1, 0, 1, 0];
        PenGroupFit fit = PenGroup.Fit(
            Predictors.Frame(dose),
            Responses.Spells(start, stop, status),
            new()
            {
                Family = Family.Cox,
                Lambda = [0],
                Thresh = 1e-20,
            }
        );
        Close.Within([Math.Log(2)], fit.Coefficients(0).Beta, 1e-8);
    }

    [Fact]
    public void TheAreaUnderARocCurveIsTheAuc()
    {
        var random = new Random(1);
        double[] scores = [.. random.Normals(50).Select(score => Math.Round(2 * score))],
            weights = random.Positives(50);
        double[] y = [.. scores.Zip(random.Normals(50), (score, noise) => score + noise > 0 ? 1.0 : 0)];
        var roc = Roc.Of(y, scores, weights);
        double area = Enumerable
            .Range(1, roc.Thresholds.Length - 1)
            .Sum(k => (roc.FalsePositive[k] - roc.FalsePositive[k - 1]) * (roc.TruePositive[k] + roc.TruePositive[k - 1]) / 2);
        Close.Within(Auc.Of(y, scores, weights), area, 1e-12);
        Close.Within(weights.Where((_, i) => scores[i] > 1 == (y[i] == 1)).Sum() / weights.Sum(), roc.At(1).Accuracy, 1e-12);
    }
}

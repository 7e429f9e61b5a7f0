using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class InputTests
{
    private static readonly double[][] X = new Random(1).Columns(60, 4);
    private static readonly double[] Y = new Random(2).Outcome(X, Family.Gaussian);

    [Fact]
    public void EveryLayoutGivesTheSameBits()
    {
        double[] byRow = [.. Enumerable.Range(0, 60).SelectMany(i => X.Select(column => column[i]))];
        Predictors[] layouts =
        [
            Predictors.RowMajor(byRow, 60, 4),
            Predictors.Frame(X.Select((column, j) => Variable.Numbers(column, $"v{j}"))),
        ];
        double[] expected = PenGlm.Fit(X.AsMatrix(), Y).Predict(X.AsMatrix()).Values.ToArray();
        Assert.All(layouts, x => Assert.Equal(expected, PenGlm.Fit(x, Y).Predict(x).Values.ToArray()));
    }

    [Fact]
    public void TextLevelsAreOrderedByCodePointAndMatchedByLabel()
    {
        string[] levels = ["Z", "a", "\uFF21", "\U0001F600"],
            text = [.. Enumerable.Range(0, 60).Select(i => levels[3 - (i % 4)])];
        PenGlmFit fit = PenGlm.Fit(Predictors.Frame(Variable.Numbers(X[0], "u"), Variable.Text(text, "g")), Y);
        Assert.Equal(["u", .. levels.Skip(1).Select(level => "g_" + level)], fit.ColumnNames);

        (double intercept, double[] beta) = fit.Coefficients(fit.Lambda[^1]);
        var reordered = Predictors.Frame(Variable.Factor([0], ["a", "new"], "g"), Variable.Numbers(new[] { 2.0 }, "u"));
        Close.Within(intercept + (2 * beta[0]) + beta[1], fit.Predict(reordered, [fit.Lambda[^1]])[0, 0], 1e-14);
    }

    [Theory]
    [InlineData("1,5", "2,25", true)]
    [InlineData(" 3", "4", true)]
    [InlineData("n/a", "7", true)]
    [InlineData("$1,200.50", "(30)", true)]
    [InlineData("2020-01-05", "2021-03-04", true)]
    [InlineData("18-25", "26-35", false)]
    [InlineData("T1", "T2", false)]
    [InlineData("<50", ">=50", false)]
    public void NumbersInDisguiseAreRefusedButLabelsAreNot(string first, string second, bool isRefused)
    {
        var x = Predictors.Frame(Variable.Text([.. Enumerable.Range(0, 60).Select(i => i % 3 == 0 ? first : second)], "dose"));
        if (isRefused)
            Assert.Contains("column \"dose\" holds numbers", Refusal(() => PenGlm.Fit(x, Y)));
        else
            Assert.Single(PenGlm.Fit(x, Y).ColumnNames!);
    }

    [Theory]
    [InlineData(double.NaN, "X: column 2 has 1 missing value (NaN), the first in row 17.")]
    [InlineData(double.NegativeInfinity, "X: column 2 has 1 infinite value, the first in row 17.")]
    [InlineData(1e200, "X: column 2 has a spread outside")]
    public void ABadValueIsNamedInTheCallersTerms(double value, string message)
    {
        double[][] x = [.. X.Select(column => column.ToArray())];
        x[2][17] = value;
        Assert.StartsWith(message, Refusal(() => PenGlm.Fit(x.AsMatrix(), Y)));
    }

    [Fact]
    public void AColumnWhoseSquaresUnderflowIsNotTakenForAConstant() =>
        Assert.Contains("Rescale", Refusal(() => PenGlm.Fit(new[] { X[0], [.. X[1].Select(value => value * 1e-200)] }.AsMatrix(), Y)));

    [Fact]
    public void RowsOfWeightZeroAndDroppedRowsAreAbsent()
    {
        double[] weights = [.. Enumerable.Range(0, 60).Select(i => i < 5 ? 0.0 : 1)],
            y = [.. Y[..59], double.NaN];
        PenGlmFit fit = PenGlm.Fit(X.AsMatrix(), y, new() { Weights = weights, DropMissing = true });
        PenGlmFit clean = PenGlm.Fit(Array.ConvertAll(X, column => column[5..59]).AsMatrix(), Y[5..59]);
        Assert.Equal(clean.Lambda, fit.Lambda);
        Assert.Equal(clean.A0, fit.A0);
        Assert.Equal(["Dropped 1 of 60 rows for missing values."], fit.Warnings);
    }

    private static string Refusal(Action call) => Assert.Throws<InputException>(call).Message;
}

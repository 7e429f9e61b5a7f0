using NativePen.Estimators.Glm;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class FamilyEdgeTests
{
    private const int Rows = 120;

    public static TheoryData<PenGlmOptions, string> Mistakes =>
        new()
        {
            {
                new() { Family = Family.NegativeBinomial },
                "Theta"
            },
            {
                new() { Theta = 2 },
                "Theta"
            },
            {
                new() { Family = Family.Multinomial, Link = Link.Log },
                "Link"
            },
            {
                new() { Family = Family.Gamma, Intercept = false },
                "Intercept"
            },
            {
                new() { Link = Link.Logit },
                "Link"
            },
            {
                new() { Family = Family.Gamma, Convention = Convention.Ncvreg },
                "Convention"
            },
            {
                new() { CoxTies = CoxTies.Efron },
                "CoxTies"
            },
            {
                new() { Strata = new double[Rows] },
                "Strata"
            },
            {
                new() { Penalty = Penalty.Mcp, Relax = true },
                "Relax"
            },
            {
                new() { Penalty = Penalty.Selo, Alpha = 0.5 },
                "Alpha"
            },
            {
                new() { Tau = 0.1 },
                "Tau"
            },
            {
                new() { LowerLimits = ColumnValues.InOrder(0.1) },
                "LowerLimits"
            },
            {
                new() { Penalty = Penalty.Scad, UpperLimits = ColumnValues.InOrder(1) },
                "UpperLimits"
            },
        };

    [Theory]
    [MemberData(nameof(Mistakes), DisableDiscoveryEnumeration = true)]
    public void AnOptionThatCannotApplyIsNamed(PenGlmOptions options, string argument)
    {
        var random = new Random(1);
        var error = Assert.ThrowsAny<ArgumentException>(() =>
            PenGlm.Fit(random.Columns(Rows, 3).AsMatrix(), random.Positives(Rows), options)
        );
        Assert.StartsWith($"{argument}:", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Family.Poisson, null, 1e10)]
    [InlineData(Family.NegativeBinomial, null, 1e-9)]
    [InlineData(Family.NegativeBinomial, null, 1e10)]
    [InlineData(Family.Binomial, Link.Cloglog, 1.0)]
    [InlineData(Family.Binomial, Link.Cauchit, 1.0)]
    [InlineData(Family.Multinomial, null, 1.0)]
    public void SeparationIsReportedJustWhenAColumnMarksOnlyZeros(Family family, Link? link, double unit)
    {
        var random = new Random(2);
        double[][] x = random.Columns(Rows, 2);
        double[] y = [.. x[0].Select(_ => unit * random.Next(family == Family.Binomial ? 2 : 4))];
        var options = new PenGlmOptions
        {
            Family = family,
            Link = link,
            Theta = family == Family.NegativeBinomial ? 1 : null,
            Lambda = [0],
        };
        Assert.Empty(PenGlm.Fit(x.AsMatrix(), y, options).Warnings);
        x[1] = [.. y.Select((value, i) => value == 0 && i % 2 == 0 ? 1.0 : 0)];
        Assert.Contains("separation", Assert.Single(PenGlm.Fit(x.AsMatrix(), y, options).Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Family.Poisson)]
    [InlineData(Family.Cox)]
    [InlineData(Family.Multinomial)]
    [InlineData(Family.MultiGaussian)]
    public void ARefitKeepsEverySettingAndRefusesOtherData(Family family)
    {
        var options = new PenGlmOptions
        {
            Family = family,
            Penalty = Penalty.Adaptive,
            Alpha = 0.7,
            Exclude = ColumnSet.At(2),
            UpperLimits = ColumnValues.InOrder(0.1),
            StandardizeResponse = family == Family.MultiGaussian,
        };
        AnyFamily problem = new(3, options),
            other = new(5, options);
        PenGlmFit fit = problem.Fit();
        double s = Math.Sqrt(fit.Lambda[3] * fit.Lambda[4]);
        using var job = Job.Start(null);
        GlmEvidence Evidence(Predictors y) => new(job, fit, problem.X.AsMatrix(), problem.Options.Observations(y));
        PenGlmFit refit = GlmRefit.Run(job, fit, Evidence(problem.Y).Problem, [s], new()),
            direct = PenGlm.Fit(problem.X.AsMatrix(), Responses.Columns(problem.Y), problem.Options with { Lambda = [s] });
        Close.Within(AnyFamily.Coefficients(direct, s).SelectMany(b => b), AnyFamily.Coefficients(refit, s).SelectMany(b => b), 1e-6);
        Assert.ThrowsAny<ArgumentException>(() => Evidence(other.Y));
    }

    [Fact]
    public void NewClassesAreMatchedByLabelAndMayBeAbsent()
    {
        using var job = Job.Start(null);
        double[][] links =
        [
            [3, 0, 0],
            [0, 0, 2],
            [0, 1, 2],
        ];
        var given = new PenGlmOptions { Weights = new[] { 1.0, 2, 4 } }.Observations(Predictors.Frame(new[] { 7.0, 9, 9 }));
        var assessment = new GlmAssessment(job, new(Family.Multinomial), links.AsMatrix(), given with { Classes = ["7", "8", "9"] });
        (Matrix counts, double[] accuracy) = assessment.Confusion();
        Assert.Equal([1, 0, 0, 0, 0, 0, 0, 4, 2], counts.Values.ToArray());
        Close.Within([3.0 / 7], accuracy, 1e-15);
        Close.Within(4.0 / 7, assessment.Scores()[0, 1], 1e-15);
    }
}

using NativePen.Estimators.Glm;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class NcvregTableTests
{
    private static readonly Table Data = Table.Read("penglm", "data"),
        Cases = Table.Read("penglm", "cases");
    private static readonly string[] Names = [.. Enumerable.Range(1, 8).Select(j => $"x{j}")];
    private static readonly Predictors X = Array.ConvertAll(Names, Data.Numbers).AsMatrix();

    public static TheoryData<string> CaseNames => [.. Cases.Texts("case")];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void PathsMatch(string name)
    {
        PenGlmFit fit = CrossValidate(name).Fit;
        Table path = Table.Read("penglm", "paths").Where("case", name);
        // The table's columns do have large means, which ncvreg's pooled Cox deviance feels.
        Assert.All(fit.Warnings, warning => Assert.True(name[..3] == "cox" && warning.Contains("large means"), warning));
        Close.Within(path.Numbers("lambda"), fit.Lambda, 0, 1e-6);
        Close.Within(fit.Family == Family.Cox ? new double[path.Count] : path.Numbers("a0"), fit.A0, 1e-5);
        foreach ((int j, string column) in Names.Index())
            Close.Within(path.Numbers(column), fit.Lambda.Select(s => fit.Coefficients(s).Beta[j]), 1e-5);
        Assert.Equal(Cases.Where("case", name).Texts("convex_min")[0], $"{fit.ConvexMin + 1}");

        int first = double.IsNaN(path.Numbers("loglik")[0]) ? 1 : 0;
        Close.Within(path.Numbers("loglik")[first..], fit.LogLikelihood.Skip(first), 1e-4);
        Close.Within(path.Numbers("BIC")[first..], fit.Bic.Skip(first), 1e-4);
        using var job = Job.Start(null);
        if (fit.Family != Family.Poisson)
            Close.Within(path.Numbers("EF"), GlmInference.Mfdr(job, fit, Evidence(job, name, fit)).Expected, 1e-5);
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void CrossValidationMatches(string name)
    {
        CvPenGlmFit cv = CrossValidate(name);
        Table path = Table.Read("penglm", "paths").Where("case", name),
            settings = Cases.Where("case", name);
        IEnumerable<double> Stable(IEnumerable<double> values) => values.Where((_, k) => path.Numbers("stable_cv")[k] == 1);
        Close.Within(Stable(path.Numbers("cve")), Stable(cv.Cvm), 0, 1e-5);
        Close.Within(Stable(path.Numbers("cvse")), Stable(cv.Cvsd), 0, 1e-5);
        Assert.Equal(settings.Numbers("index_min")[0], cv.IndexMin + 1);
        Close.Within(settings.Numbers("null_dev")[0], cv.NullDeviance, 0, 1e-6);
    }

    [Theory]
    [InlineData("gaussian1")]
    [InlineData("binomial1")]
    [InlineData("poisson1")]
    [InlineData("cox1")]
    public void LocalFalseDiscoveryRatesMatch(string name)
    {
        PenGlmFit fit = CrossValidate(name).Fit;
        using var job = Job.Start(null);
        SummaryRow[] rows =
        [
            .. GlmInference
                .Table(job, fit, new(4), fit.Path.At(job, [new(4)]), Evidence(job, name, fit), 8, null)
                .OrderBy(row => row.Column),
        ];
        Table local = Table.Read("penglm", "local").Where("case", name);
        Close.Within(local.Numbers("Estimate"), rows.Select(row => row.Estimate), 1e-5);
        Close.Within(local.Numbers("z"), rows.Select(row => row.Z), 1e-5);
        Close.Within(local.Numbers("mfdr"), rows.Select(row => row.Mfdr), 1e-3);
    }

    private static Predictors Y(string name) =>
        Cases.Where("case", name).Texts("family")[0] is string family and not "cox"
            ? Predictors.Frame(Data.Numbers(family))
            : Predictors.Frame(Data.Numbers("time"), Data.Numbers("status"));

    private static GlmEvidence Evidence(Job job, string name, PenGlmFit fit) => new(job, fit, X, fit.Options.Observations(Y(name)));

    private static CvPenGlmFit CrossValidate(string name)
    {
        Table settings = Cases.Where("case", name);
        var options = new PenGlmOptions
        {
            Family = Enum.Parse<Family>(settings.Texts("family")[0], ignoreCase: true),
            Penalty = Enum.Parse<Penalty>(settings.Texts("penalty")[0], ignoreCase: true),
            Gamma = settings.Numbers("gamma")[0],
            Alpha = settings.Numbers("alpha")[0],
            PenaltyFactor = settings.Texts("factors")[0] == "mixed" ? ColumnValues.InOrder(1, 2, 0.5, 1, 1, 3, 1, 0) : null,
            Convention = Convention.Ncvreg,
            Nlambda = 20,
            Thresh = 1e-16,
        };
        return PenGlm.CrossValidate(X, Responses.Columns(Y(name)), options, new() { Folds = new() { Foldid = Data.Numbers("fold") } });
    }
}

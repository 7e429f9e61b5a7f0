namespace NativePen.Tests;

public sealed class FamilyTests
{
    public static TheoryData<Family, Link?, bool> Families =>
        new()
        {
            { Family.Poisson, null, false },
            { Family.Cox, null, false },
            { Family.Multinomial, null, false },
            { Family.Multinomial, null, true },
            { Family.MultiGaussian, null, true },
            { Family.Gaussian, Link.Identity, false },
            { Family.Gaussian, Link.Log, false },
            { Family.Gaussian, Link.Inverse, false },
            { Family.QuasiBinomial, Link.Logit, false },
            { Family.Binomial, Link.Probit, false },
            { Family.Binomial, Link.Cloglog, false },
            { Family.Binomial, Link.Cauchit, false },
            { Family.Poisson, Link.Identity, false },
            { Family.QuasiPoisson, Link.Sqrt, false },
            { Family.Gamma, Link.Inverse, false },
            { Family.Gamma, Link.Log, false },
            { Family.InverseGaussian, Link.InverseSquare, false },
            { Family.InverseGaussian, Link.Identity, false },
            { Family.NegativeBinomial, Link.Log, false },
        };

    [Theory]
    [MemberData(nameof(Families))]
    public void EveryPenaltyReachesAStationaryPoint(Family family, Link? link, bool grouped)
    {
        PenGlmOptions options = Options(family, link, grouped);
        PenGlmOptions[] penalties =
        [
            options,
            options with
            {
                Alpha = 0.3,
                PenaltyFactor = ColumnValues.InOrder(1, 2, 0, 0.5, double.PositiveInfinity),
            },
            options with
            {
                Penalty = Penalty.Adaptive,
            },
            options with
            {
                Penalty = Penalty.Mcp,
                Gamma = 3,
                Rescale = false,
            },
            options with
            {
                Penalty = Penalty.Scad,
                Gamma = 4,
                Convention = Convention.Glmnet,
                Alpha = 0.8,
            },
            options with
            {
                Penalty = Penalty.Selo,
                Tau = 0.05,
            },
        ];
        foreach ((int seed, PenGlmOptions penalty) in penalties.Index())
        {
            var problem = new AnyFamily(seed, penalty);
            PenGlmFit fit = problem.Fit(isSparse: seed % 2 == 1);
            Assert.Empty(fit.Warnings);
            Assert.True(fit.Df[^1] > fit.Df[0]);
            foreach (double lambda in fit.Lambda)
                AssertStationary(problem, fit, lambda);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void LimitsBindExactlyAndTheRestIsStationary(Family family, Link? link, bool grouped)
    {
        PenGlmFit free = new AnyFamily(7, Options(family, link, grouped)).Fit();
        double limit = free.Path.Values.ToArray().Max(Math.Abs) / 3;
        var problem = new AnyFamily(
            7,
            Options(family, link, grouped) with
            {
                LowerLimits = ColumnValues.InOrder(-limit),
                UpperLimits = ColumnValues.InOrder(limit),
            }
        );
        PenGlmFit fit = problem.Fit();
        Assert.Equal(limit, fit.Path.Values.ToArray().Max(Math.Abs));
        foreach (double lambda in fit.Lambda)
            AssertStationary(problem, fit, lambda, limit);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void RefitsHaveNoScoreInTheirColumnsAndBlendsLieBetween(Family family, Link? link, bool grouped)
    {
        var problem = new AnyFamily(8, Options(family, link, grouped) with { Relax = true });
        PenGlmFit fit = problem.Fit();
        Assert.Equal(fit.Df, fit.Relaxed!.Df);
        foreach (double lambda in fit.Lambda)
        {
            double[][] penalized = AnyFamily.Coefficients(fit, lambda),
                refit = AnyFamily.Coefficients(fit.Relaxed, lambda);
            foreach (int j in Enumerable.Range(0, AnyFamily.Columns + 1).Where(j => penalized.Any(b => b[j] != 0)))
                Close.Within(new double[fit.Outputs], refit.Select((_, k) => problem.Score(refit, k, j)), 2e-6);
            Close.Within(
                penalized[^1].Zip(refit[^1], (own, other) => (0.25 * own) + (0.75 * other)),
                AnyFamily.Coefficients(fit, lambda, 0.25)[^1],
                1e-12
            );
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void DeviancesAreThoseOfTheDefinitionWhetherDenseOrSparse(Family family, Link? link, bool grouped)
    {
        var problem = new AnyFamily(9, Options(family, link, grouped));
        (PenGlmFit fit, PenGlmFit sparse) = (problem.Fit(), problem.Fit(isSparse: true));
        Close.Within(fit.Deviance, sparse.Deviance, 0, 1e-7);
        double[] losses = [.. fit.Lambda.Select(lambda => problem.Loss(AnyFamily.Coefficients(fit, lambda)))];
        if (family == Family.Cox)
            Close.Within(losses.Select(loss => -problem.Weights.Sum() * loss), fit.LogLikelihood, 1e-8);
        else
            Close.Within(losses.Select(loss => 1 - (loss / losses[0])), fit.DevRatio, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void HeldOutPredictionsAreThoseOfAFitWithoutTheFold(Family family, Link? link, bool grouped)
    {
        var problem = new AnyFamily(10, Options(family, link, grouped));
        PenGlmOptions options = problem.Options with { Lambda = problem.Fit().Lambda };
        double[] foldid = [.. Enumerable.Range(0, AnyFamily.Rows).Select(i => i % 3.0)];
        Predictors x = problem.X.AsMatrix();
        CvPenGlmFit cv = PenGlm.CrossValidate(
            x,
            Responses.Columns(problem.Y),
            options,
            new()
            {
                Folds = new() { Foldid = foldid },
                Keep = true,
            }
        );
        double[] training = [.. problem.Weights.Select((weight, i) => foldid[i] == 1 ? 0 : weight)];
        Matrix links = PenGlm.Fit(x, Responses.Columns(problem.Y), options with { Weights = training }).Predict(x);
        IEnumerable<double> InFold(Matrix values) => values.Values.ToArray().Where((_, at) => foldid[at % AnyFamily.Rows] == 1);
        Close.Within(InFold(links), InFold(cv.FitPreval!), 1e-6);
    }

    [Theory]
    [InlineData(Family.Gamma, Link.Inverse, 1e-8)]
    [InlineData(Family.Gamma, Link.Inverse, 1e8)]
    [InlineData(Family.Gamma, Link.Identity, 1e8)]
    [InlineData(Family.InverseGaussian, Link.InverseSquare, 1e6)]
    [InlineData(Family.InverseGaussian, Link.Log, 1e6)]
    [InlineData(Family.Gaussian, Link.Log, 1e-8)]
    [InlineData(Family.Gaussian, Link.Log, 1e8)]
    [InlineData(Family.Poisson, null, 1e-8)]
    [InlineData(Family.Poisson, null, 1e10)]
    public void TheUnitsOfYChangeNoShareOfDeviance(Family family, Link? link, double unit)
    {
        var random = new Random(1);
        double[][] x = random.Columns(3000, 40, 0.5);
        double[] y = [.. random.Positives(3000).Select((noise, i) => noise * Math.Exp(0.1 * x[0][i]))];
        IReadOnlyList<double> Shares(double scale)
        {
            PenGlmFit fit = PenGlm.Fit(
                x.AsMatrix(),
                Array.ConvertAll(y, value => value * scale),
                new()
                {
                    Family = family,
                    Link = link,
                    Nlambda = 10,
                    Fdev = 0,
                }
            );
            Assert.Empty(fit.Warnings);
            return fit.DevRatio;
        }

        Close.Within(Shares(1), Shares(unit), 1e-4);
    }

    private static PenGlmOptions Options(Family family, Link? link, bool grouped) =>
        new()
        {
            Family = family,
            Link = link,
            GroupClasses = grouped,
            Theta = family == Family.NegativeBinomial ? 3 : null,
        };

    private static void AssertStationary(AnyFamily problem, PenGlmFit fit, double lambda, double limit = double.PositiveInfinity)
    {
        PenGlmOptions options = problem.Options;
        double[][] beta = AnyFamily.Coefficients(fit, lambda);
        int[] outputs = [.. Enumerable.Range(0, fit.Outputs)];
        Close.Within(new double[fit.Outputs], outputs.Select(k => problem.Score(beta, k, AnyFamily.Columns)), 2e-6);
        for (int j = 0; j < AnyFamily.Columns; j++)
        {
            double deviation = problem.Deviation(j),
                strength = lambda * fit.PenaltyFactor[j];
            foreach (int[] block in outputs.Chunk(options.GroupClasses ? outputs.Length : 1))
            {
                double[] b = Array.ConvertAll(block, k => beta[k][j] * deviation),
                    scores = Array.ConvertAll(block, k => problem.Score(beta, k, j) / deviation);
                double size = Math.Sqrt(b.Sum(value => value * value)),
                    pull = Slope(options, size, options.Alpha * strength) + (size > 0 ? (1 - options.Alpha) * strength * size : 0);
                if (size == 0)
                    Assert.InRange(Math.Sqrt(scores.Sum(score => score * score)), 0, pull + 2e-6);
                for (int i = 0; size > 0 && i < block.Length; i++)
                {
                    double outward = (scores[i] - (pull * b[i] / size)) * Math.Sign(b[i]);
                    Assert.InRange(outward, -2e-6, Math.Abs(beta[block[i]][j]) == limit ? double.PositiveInfinity : 2e-6);
                }
            }
        }
    }

    private static double Slope(PenGlmOptions options, double size, double level) =>
        (options.Penalty, options.Gamma, options.Tau) switch
        {
            (Penalty.Mcp, double gamma, _) => Math.Max(level - (size / gamma), 0),
            (Penalty.Scad, double gamma, _) => Math.Min(level, Math.Max((gamma * level) - size, 0) / (gamma - 1)),
            (Penalty.Selo, _, double tau) => level * tau / (Math.Log(2) * (size + tau) * ((2 * size) + tau)),
            _ => level,
        };
}

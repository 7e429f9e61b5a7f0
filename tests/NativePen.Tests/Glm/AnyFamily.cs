using MathNet.Numerics.Distributions;

namespace NativePen.Tests;

/// <summary>A random problem of any family, with its loss written out from the definitions and differentiated numerically.</summary>
internal sealed class AnyFamily
{
    public const int Rows = 70;
    public const int Columns = 5;

    private readonly double[][] _y;

    public AnyFamily(int seed, PenGlmOptions options)
    {
        var random = new Random(seed);
        X = SparseData.Columns(random, Rows, Columns, 0.6);
        Weights = random.Positives(Rows);
        Options = options with { Weights = Weights, Thresh = 1e-16, Nlambda = 8, LambdaMinRatio = 0.02 };
        double[] signal = [.. Enumerable.Range(0, Rows).Select(i => X[0][i] - X[1][i])];
        double[] Each(Func<double, double> draw) => Array.ConvertAll(signal, value => draw(value));
        _y = options.Family switch
        {
            Family.Gaussian => [Each(s => Normal.Sample(random, 5 + s, 0.7))],
            Family.Binomial or Family.QuasiBinomial => [Each(s => Bernoulli.Sample(random, 0.5 + (s / 6)))],
            Family.Gamma or Family.InverseGaussian => [Each(s => Gamma.Sample(random, 10, 10 / (4 + s)))],
            Family.Cox => [Each(s => Math.Ceiling(5 * Exponential.Sample(random, Math.Exp(s)))), Each(_ => Bernoulli.Sample(random, 0.7))],
            Family.Multinomial =>
            [
                .. Enumerable.Range(0, 3 + (seed & 1)).Select(k => Each(s => 0.1 + Poisson.Sample(random, Math.Exp((k - 1) * s / 3)))),
            ],
            Family.MultiGaussian => [Each(s => Normal.Sample(random, s, 1)), Each(s => Normal.Sample(random, 4 - (3 * s), 3))],
            _ => [Each(s => Poisson.Sample(random, 12 + (3 * s)))],
        };
    }

    public double[][] X { get; }

    public double[] Weights { get; }

    public PenGlmOptions Options { get; }

    public Predictors Y => _y.AsMatrix();

    public PenGlmFit Fit(bool isSparse = false) => PenGlm.Fit(SparseData.Store(X, isSparse), Responses.Columns(Y), Options);

    /// <summary>For each output, its coefficients and then its intercept.</summary>
    public static double[][] Coefficients(PenGlmFit fit, double lambda, double gamma = 1) =>
        [
            .. Enumerable
                .Range(0, fit.Outputs)
                .Select(k => fit.Blend(gamma).Coefficients(lambda, k))
                .Select(one => one.Beta.Append(one.Intercept).ToArray()),
        ];

    public double Deviation(int column)
    {
        double mean = Mean(i => X[column][i]);
        return Math.Sqrt(Mean(i => Math.Pow(X[column][i] - mean, 2)));
    }

    /// <summary>Minus the loss's slope in one coefficient.</summary>
    public double Score(double[][] beta, int output, int column)
    {
        double step = Options.Link is Link.Inverse or Link.InverseSquare ? 1e-7 : 1e-5;
        double At(double change) =>
            Loss([.. beta.Select((b, k) => b.Select((value, j) => k == output && j == column ? value + change : value).ToArray())]);
        return (At(-step) - At(step)) / (2 * step);
    }

    /// <summary>Half the weighted mean deviance; for Cox, less a constant.</summary>
    public double Loss(double[][] beta)
    {
        double[][] eta = Array.ConvertAll(
            beta,
            b => Enumerable.Range(0, Rows).Select(i => b[^1] + X.Select((column, j) => column[i] * b[j]).Sum()).ToArray()
        );
        return Mean(i => RowLoss(eta, i));
    }

    private static double Divergence(double a, double b) => a > 0 ? a * Math.Log(a / b) : 0;

    private double Count(int row) => Options.Family == Family.Multinomial ? _y.Sum(counts => counts[row]) : 1;

    private double Mean(Func<int, double> value) =>
        Enumerable.Range(0, Rows).Sum(i => Weights[i] * Count(i) * value(i)) / Enumerable.Range(0, Rows).Sum(i => Weights[i] * Count(i));

    private double RowLoss(double[][] eta, int i)
    {
        (double y, double mu, double theta) = (_y[0][i], Invert(eta[0][i]), Options.Theta ?? 0);
        double AtRisk() =>
            Enumerable.Range(0, Rows).Where(other => _y[0][other] >= y).Sum(other => Weights[other] * Math.Exp(eta[0][other]));
        return Options.Family switch
        {
            Family.Gaussian => Math.Pow(y - mu, 2) / 2,
            Family.Binomial or Family.QuasiBinomial => Divergence(y, mu) + Divergence(1 - y, 1 - mu),
            Family.Gamma => (y / mu) - 1 - Math.Log(y / mu),
            Family.InverseGaussian => Math.Pow((y / mu) - 1, 2) / (2 * y),
            Family.NegativeBinomial => Divergence(y, mu) - Divergence(y + theta, mu + theta),
            Family.Cox => _y[1][i] * (Math.Log(AtRisk()) - eta[0][i]),
            Family.Multinomial => _y.Select(
                    (counts, k) => Divergence(counts[i] / Count(i), Math.Exp(eta[k][i]) / eta.Sum(e => Math.Exp(e[i])))
                )
                .Sum(),
            Family.MultiGaussian => _y.Select((values, k) => Math.Pow(values[i] - eta[k][i], 2) / 2).Sum(),
            _ => Divergence(y, mu) - y + mu,
        };
    }

    private double Invert(double eta) =>
        Options.Link switch
        {
            Link.Identity => eta,
            Link.Logit => 1 / (1 + Math.Exp(-eta)),
            Link.Probit => Normal.CDF(0, 1, eta),
            Link.Cloglog => 1 - Math.Exp(-Math.Exp(eta)),
            Link.Cauchit => Cauchy.CDF(0, 1, eta),
            Link.Inverse => 1 / eta,
            Link.Sqrt => eta * eta,
            Link.InverseSquare => 1 / Math.Sqrt(eta),
            _ => Math.Exp(eta),
        };
}

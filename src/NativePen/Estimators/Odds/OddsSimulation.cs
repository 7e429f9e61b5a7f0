using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Odds;

/// <summary>Simulated survival data.</summary>
/// <param name="X">The predictors.</param>
/// <param name="Sigma">The covariance from which they were drawn.</param>
/// <param name="Time">Of the event or of censoring.</param>
/// <param name="Status">1 for an event, 0 for censoring.</param>
/// <param name="Beta">The true coefficients.</param>
/// <param name="C0">Censoring times are uniform from 0 to this.</param>
internal sealed record PenOddsSample(
    Matrix X,
    Matrix Sigma,
    ReadOnlyMemory<double> Time,
    ReadOnlyMemory<double> Status,
    IReadOnlyList<double> Beta,
    double C0
);

/// <summary>The design of Lu and Zhang (2007, section 5.1): the baseline odds are t^3, and censoring is uniform.</summary>
internal static class OddsSimulation
{
    private const double Power = 3;
    private const int MostColumns = 10_000;
    private const double LargestSpread = 30;

    private static readonly double[] UsualBeta = [-0.7, 0, 0, -0.7, 0, 0, -0.7, 0];

    public static PenOddsSample Draw(Job job, int n, double censoring, IReadOnlyList<double>? given, double rho, long? seed)
    {
        Dialect dialect = job.Dialect;
        double[] beta = [.. given ?? UsualBeta];
        dialect.RequireCount("n", n, 1, Source.MostRows);
        dialect.Require(censoring is 0 or (>= 1e-6 and <= 0.999), "censoring", censoring, "0, or from 0.000001 to 0.999");
        dialect.Require(rho is > -1 and < 1, "rho", rho, "above -1 and below 1");
        if (beta.Length is 0 or > MostColumns)
            throw job.Refuse("beta", $"must have from 1 to {MostColumns} values, but has {beta.Length}.");
        if (!beta.All(double.IsFinite))
            throw job.Refuse("beta", "has a missing or infinite value.");
        Matrix sigma = Correlations(job, beta.Length, rho);
        double spread = Math.Sqrt(Math.Max(beta.Select((value, j) => value * Kernels.Dot(sigma.Column(j), beta)).Sum(), 0));
        if (!(spread <= LargestSpread))
            throw job.Refuse(
                "beta",
                $"gives the log-odds a standard deviation of {Dialect.Number(spread)}, and the limit is {LargestSpread}."
            );
        // Rounded, so that instruction sets whose sums differ in the last bit still draw the same data.
        spread = Math.Round(spread, 10);
        double Excess(double logC0) => CensoredShare(logC0, spread) - censoring;
        double c0 = censoring == 0 ? double.PositiveInfinity : Math.Exp(Brent.FindRoot(Excess, -70, 70, 1e-12, 200));

        RandomStream random = Simulations.Stream(dialect, seed);
        Memory<double> time = job.NewResult<double>(n),
            status = job.NewResult<double>(n);
        Matrix x = RandomDesigns.Autoregressive(job, random, n, beta.Length, rho);
        LinearPredictor.Set(job, x, beta, time.Span);
        for (int i = 0; i < n; i++)
        {
            if (i % Simulations.RowsPerCheckpoint == 0)
                job.Checkpoint();
            double chance = random.NextUniform(),
                limit = c0 * random.NextUniform(),
                eta = time.Span[i];
            double failure = Math.Exp((LogitLink.Apply(chance) - eta) / Power);
            (time.Span[i], status.Span[i]) = (Math.Min(failure, limit), failure <= limit ? 1 : 0);
        }

        return new(x, sigma, time, status, beta, c0);
    }

    private static Matrix Correlations(Job job, int size, double rho)
    {
        double[] powers = [.. Enumerable.Range(0, size).Select(lag => Math.Pow(rho, lag))];
        return Tables.Make(job, size, size, (i, j) => powers[Math.Abs(i - j)]);
    }

    /// <summary>
    /// The mean of min(1, T / c0): in closed form over the normal linear predictor, and by the trapezoid rule over the logistic error.
    /// </summary>
    private static double CensoredShare(double logC0, double spread)
    {
        const double Step = 0.05;
        double tau = Math.Max(spread / Power, 1e-9),
            total = 0;
        for (int k = -800; k <= 800; k++)
        {
            double error = k * Step,
                a = (error / Power) - logC0,
                density = 1 / (2 + (2 * Math.Cosh(error)));
            total += Step * density * (Normal.CDF(0, 1, a / tau) + (Math.Exp(a + (tau * tau / 2)) * Normal.CDF(0, 1, -(a / tau) - tau)));
        }

        return total;
    }
}

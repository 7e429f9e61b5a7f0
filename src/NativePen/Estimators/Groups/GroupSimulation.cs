using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Groups;

/// <summary>Simulated data in groups, with a test set.</summary>
/// <param name="X">The predictors of the training rows.</param>
/// <param name="Y">Their outcome, 0 or 1.</param>
/// <param name="Xtest">The predictors of the test rows.</param>
/// <param name="Ytest">Their outcome.</param>
/// <param name="Group">Each column's group, from 1.</param>
/// <param name="Beta">The true coefficients.</param>
internal sealed record PenGroupSample(
    Matrix X,
    ReadOnlyMemory<double> Y,
    Matrix Xtest,
    ReadOnlyMemory<double> Ytest,
    IReadOnlyList<int> Group,
    IReadOnlyList<double> Beta
);

/// <summary>Five scenarios of logistic regression, in which the coefficients of a few groups lie on a sine wave.</summary>
internal static class GroupSimulation
{
    private const int MostRows = 1_000_000;

    public static PenGroupSample Draw(Job job, int n, int scenario, double rho, int? ntest, long? seed)
    {
        Dialect dialect = job.Dialect;
        dialect.Require(scenario is >= 1 and <= 5, "scenario", scenario, "from 1 to 5");
        int most = scenario == 5 ? Grouping.WidestGroup - 40 : MostRows,
            tests = ntest ?? (3 * n);
        dialect.Require(n >= 1 && n <= most, "n", n, $"from 1 to {most}");
        dialect.Require(tests is >= 0 and <= 3 * MostRows, "ntest", tests, $"from 0 to {3 * MostRows}");
        dialect.Require(rho is > -1 and < 1, "rho", rho, "above -1 and below 1");
        RandomStream random = Simulations.Stream(dialect, seed);
        bool isUneven = scenario is 3 or 5;
        int[] sizes = isUneven
            ? [10, 10, 15, 15, 30, scenario == 5 ? 40 + n : 40, .. Enumerable.Repeat(20, 14)]
            : [.. Enumerable.Repeat(20, scenario == 4 ? 50 : 20)];
        int[] active = isUneven ? [1, 2, 6] : [3, 4, 7, 8],
            groups = [.. sizes.SelectMany((size, k) => Enumerable.Repeat(k + 1, size))];
        double[] beta = [.. sizes.SelectMany((size, k) => active.Contains(k + 1) ? Curve(random, size) : new double[size])];

        (Matrix X, ReadOnlyMemory<double> Y) Rows(int count)
        {
            Memory<double> x = job.NewResult<double>((long)count * beta.Length),
                y = job.NewResult<double>(count);
            int drawn = 0;
            foreach (
                int width in count == 0 ? []
                : scenario == 2 ? [beta.Length]
                : sizes
            )
            {
                using Job part = job.Worker(0);
                RandomDesigns.Autoregressive(part, random, count, width, rho).Values.CopyTo(x[(drawn * count)..]);
                drawn += width;
            }

            LinearPredictor.Set(job, new(x, count, beta.Length), beta, y.Span);

            var outcome = Distribution.Of(Family.Binomial);
            foreach (ref double value in y.Span)
                value = outcome.Draw(value, random);
            return (new(x, count, beta.Length), y);
        }

        var (training, test) = (Rows(n), Rows(tests));
        return new(training.X, training.Y, test.X, test.Y, groups, beta);
    }

    private static double[] Curve(RandomStream random, int size) =>
        [.. Enumerable.Range(0, size).Select(_ => random.NextUniform()).Order().Select(share => Math.Sin(2 * Math.PI * share))];
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>The options once checked against the data.</summary>
/// <param name="Options">As given.</param>
/// <param name="Distribution">That of each stage.</param>
/// <param name="Treatment">Not yet centred, or null.</param>
/// <param name="Factors">Scaled, with one for each interaction too; infinite for an excluded column.</param>
/// <param name="Lambda1">The caller's, falling, or null.</param>
/// <param name="Lambda2">Likewise.</param>
internal sealed record NestedSettings(
    PsnrOptions Options,
    BinomialDistribution Distribution,
    Treatment? Treatment,
    double[] Factors,
    double[]? Lambda1,
    double[]? Lambda2
)
{
    private const int MostCells = 100_000;
    private const int UsualChains = 4;

    public static NestedSettings From(Job job, NestedData data, PsnrOptions options)
    {
        Dialect dialect = job.Dialect;
        dialect.RequireDefined("criterion", options.Criterion);
        dialect.Require(options.A is > 1 and <= 1e6, "a", options.A, "above 1 and at most 1e6");
        dialect.Require(options.Tau is >= 1e-12 and <= 1e12, "tau", options.Tau, "positive (from 1e-12 to 1e12)");
        dialect.Require(options.Thresh is > 0 and < 1, "thresh", options.Thresh, "above 0 and below 1");
        dialect.Require(options.Maxit >= 1, "maxit", options.Maxit, "at least 1");
        dialect.RequireCount("nlambda2", options.Nlambda2, 1, MostCells / UsualChains);
        if (options.Lambda2?.Contains(double.PositiveInfinity) == true)
        {
            string nested = $"{dialect.Name("nested")} = {CategoricalVariable.Label(1, Element.Logical, dialect.Spelling)}";
            throw dialect.Refuse("lambda2", $"Inf would give the empty model. For strictly nested supports, set {nested}.");
        }

        double[]? lambda1 = Falling(dialect, "lambda1", options.Lambda1),
            lambda2 = Falling(dialect, "lambda2", options.Lambda2);
        if ((long)(lambda1?.Length ?? UsualChains) * (lambda2?.Length ?? options.Nlambda2) is long cells and > MostCells)
            throw dialect.Refuse(lambda1 is null ? "lambda2" : "lambda1", $"makes a grid of {cells} cells, and the limit is {MostCells}.");

        var treatment = Treatment.Read(job, data.Source, data.Design, options.Treatment, options.Modifiers);
        double[] factors = ReadFactors(dialect, data, options, treatment);
        return new(options, BinomialDistribution.With(options.Link), treatment, factors, lambda1, lambda2);
    }

    private static double[]? Falling(Dialect dialect, string argument, IReadOnlyList<double>? values)
    {
        double[]? grid = Grids.Falling(dialect, argument, values)?.Distinct().ToArray();
        dialect.Require(grid is not [> 1e100, ..], argument, grid?[0] ?? 0, "at most 1e100");
        return grid;
    }

    private static double[] ReadFactors(Dialect dialect, NestedData data, PsnrOptions options, Treatment? treatment)
    {
        double[] factors = PenaltyFactors.Read(dialect, data.Design, options.PenaltyFactor, options.Unpenalized, options.Exclude);
        int[] varying = [.. Enumerable.Range(0, factors.Length).Where(data.Moments.Varies)];
        if (varying.Length == 0)
            throw dialect.Refuse("x", "every column is constant, so there is nothing to fit.");
        factors = treatment?.Extend(dialect, factors) ?? factors;
        if (treatment is not { Interactions: > 0 } && !varying.Any(j => factors[j] is > 0 and < double.PositiveInfinity))
        {
            string argument =
                options.PenaltyFactor is not null ? "penalty.factor"
                : options.Unpenalized is not null ? "unpenalized"
                : options.Exclude is not null ? "exclude"
                : "treatment";
            throw dialect.Refuse(argument, "leaves no penalised column that varies. For an unpenalised fit, use psnr_stagewise.");
        }

        return PenaltyFactors.Scaled(factors);
    }
}

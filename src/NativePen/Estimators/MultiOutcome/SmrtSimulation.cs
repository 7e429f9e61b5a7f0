using MathNet.Numerics.Distributions;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>Simulated genotypes and outcomes.</summary>
/// <param name="X">The predictors: 0, 1 or 2.</param>
/// <param name="Y">Rows by outcomes.</param>
/// <param name="Beta">The true effects, predictors by outcomes.</param>
/// <param name="Status">For each right-censored outcome, a column that is 1 where its value is exact; null for the others.</param>
internal sealed record SmrtSample(Matrix X, Matrix Y, Matrix Beta, IReadOnlyList<Matrix?> Status);

/// <summary>Genotypes, and outcomes with proportional odds whose errors have a normal copula.</summary>
internal sealed class SmrtSimulation(Job job, SmrtDesign design)
{
    // Keeps exp(eta + error) finite and above 0.
    private const double LargestEta = 600;

    private static readonly (int Count, double Size)[] UsualEffects = [(20, 1), (16, 0.5), (12, 1), (8, 0.5)];

    private readonly RandomStream _random = Simulations.Stream(job.Dialect, design.Seed);
    private readonly int _rows = design.N;

    public SmrtSample Draw()
    {
        Matrix beta = ReadEffects();
        Check(beta.Columns);
        Matrix x = DrawGenotypes(beta.Rows);
        Memory<double> y = DrawOutcomes(x, beta);
        var status = new Matrix?[beta.Columns];
        for (int m = 0; m < beta.Columns; m++)
            status[m] = Coarsen(y.Slice(m * _rows, _rows), m);
        return new(x, new(y, _rows, beta.Columns), beta, status);
    }

    private static double Logit(double normal) => Math.Log(Probit.Mean(normal) / Probit.Mean(-normal));

    private Matrix ReadEffects()
    {
        if (design.Beta is not { } given)
            return Tables.Make(job, 30, UsualEffects.Length, (j, m) => j < UsualEffects[m].Count ? UsualEffects[m].Size : 0);
        if (given.Count is 0 or > SmrtProblem.MostOutcomes || given[0].Count is 0 or > Source.MostColumns)
            throw job.Refuse(
                "beta",
                $"must have from 1 to {SmrtProblem.MostOutcomes} outcomes, and from 1 to {Source.MostColumns} predictors."
            );
        if (given.Any(column => column.Count != given[0].Count))
            throw job.Refuse("beta", "must have as many effects for one outcome as for another.");
        return given.All(column => column.All(double.IsFinite))
            ? Tables.Make(job, given[0].Count, given.Count, (j, m) => given[m][j])
            : throw job.Refuse("beta", "has a missing or infinite value.");
    }

    private void Check(int outcomes)
    {
        Dialect dialect = job.Dialect;
        double least = -1.0 / Math.Max(outcomes - 1, 1);
        dialect.RequireCount("n", _rows, 1, Source.MostRows);
        dialect.Require(design.Maf is > 0 and < 1, "maf", design.Maf, "above 0 and below 1");
        dialect.Require(design.Rho > least && design.Rho <= 1, "rho", design.Rho, $"above {Dialect.Number(least)} and at most 1");
        dialect.Require(design.Ld is > -1 and < 1, "ld", design.Ld, "above -1 and below 1");
        dialect.Require(design.Levels is 0 or >= 2, "levels", design.Levels, "0, or 2 or more");
    }

    private Matrix DrawGenotypes(int predictors)
    {
        double cut = Normal.InvCDF(0, 1, design.Maf),
            fresh = Math.Sqrt(1 - (design.Ld * design.Ld));
        Slab<double> alleles = job.Arena.Take<double>(2 * _rows);
        int Count(int allele, int j)
        {
            alleles[allele] = j == 0 ? _random.NextNormal() : (design.Ld * alleles[allele]) + (fresh * _random.NextNormal());
            return alleles[allele] < cut ? 1 : 0;
        }

        return Tables.Make(job, _rows, predictors, (i, j) => Count(2 * i, j) + Count((2 * i) + 1, j));
    }

    /// <summary>No fused operations, so that every instruction set draws the same bits.</summary>
    private Memory<double> DrawOutcomes(Matrix x, Matrix beta)
    {
        int outcomes = beta.Columns;
        Memory<double> y = job.NewResult<double>((long)_rows * outcomes);
        // The symmetric root of an exchangeable correlation scales the mean and the deviations from it.
        double own = Math.Sqrt(1 - design.Rho),
            shared = Math.Sqrt(1 + ((outcomes - 1) * design.Rho)) - own;
        double[] normals = new double[outcomes];
        for (int m = 0; m < outcomes; m++)
            LinearPredictor.Set(job, x, beta.Column(m), y.Span.Slice(m * _rows, _rows));
        for (int i = 0; i < _rows; i++)
        {
            if (i % 64 == 0)
                job.Checkpoint();
            double sum = 0;
            for (int m = 0; m < outcomes; m++)
                sum += normals[m] = _random.NextNormal();
            for (int m = 0; m < outcomes; m++)
            {
                double eta = y.Span[(m * _rows) + i];
                if (!(Math.Abs(eta) <= LargestEta))
                    throw job.Refuse("beta", $"gives a log odds ratio of {Dialect.Number(eta)}, and the limit is {LargestEta}.");
                y.Span[(m * _rows) + i] = Math.Exp(eta + Logit((own * normals[m]) + (shared * sum / outcomes)));
            }
        }

        return y;
    }

    /// <summary>Cuts, clamps or censors one outcome in place. Returns its status if it is censored.</summary>
    private Matrix? Coarsen(Memory<double> outcome, int m)
    {
        if (!design.Mixed && design.Levels == 0)
            return null;
        job.Checkpoint();
        using var scratch = new Arena();
        Span<double> y = outcome.Span;
        Slab<double> sorted = scratch.Copy<double>(y);
        sorted.Span.Sort();
        double Quantile(double chance) => Quantiles.Of(rank => sorted[rank], sorted.Length, chance);
        double median = Quantile(0.5);
        switch (design.Mixed ? m % 4 : 3)
        {
            case 0:
                (double lower, double upper) = (Quantile(0.2), Quantile(0.9));
                foreach (ref double value in y)
                    value = Math.Clamp(value, lower, upper);
                return null;
            case 1:
                foreach (ref double value in y)
                    value = value > median ? 1 : 0;
                return null;
            case 2:
                return Tables.Make(job, _rows, 1, (i, _) => Censor(ref outcome.Span[i], 3 * median));
            default:
                double levels = design.Mixed ? 4 : design.Levels;
                foreach (ref double value in y)
                    value = Math.Ceiling((sorted.Span.BinarySearch(value) + 1) * levels / _rows);
                return null;
        }
    }

    private int Censor(ref double value, double typical)
    {
        double chance = _random.NextUniform(),
            limit = typical * chance / (1 - chance);
        bool isExact = value <= limit;
        value = Math.Min(value, limit);
        return isExact ? 1 : 0;
    }
}

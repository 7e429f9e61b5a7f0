using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Frailty;

/// <summary>The simulation designs of Saha and Sundaram. Five columns matter in all, and two groups more in the last three.</summary>
internal enum DiscnetDesign
{
    /// <summary>Columns 1 to 3 have correlation 0.7, and columns 4 and 5 have 0.4.</summary>
    Correlated,

    /// <summary>No correlation.</summary>
    Independent,

    /// <summary>Groups of 4 and 3 uniform columns.</summary>
    Continuous,

    /// <summary>The dummies of factors with 5 and 4 levels.</summary>
    Categorical,

    /// <summary>The first factor, and the second continuous group.</summary>
    Mixed,
}

/// <summary>Simulated spells over ten periods.</summary>
/// <param name="X">The predictors.</param>
/// <param name="Start">The number of periods before entry.</param>
/// <param name="Stop">The last period at risk.</param>
/// <param name="Status">1 for an event, 0 for censoring.</param>
/// <param name="Beta">The true coefficients.</param>
/// <param name="Baseline">The true log-odds in each period, at x = 0.</param>
/// <param name="Group">Each column's group, from 0.</param>
internal sealed record DiscnetSample(
    Matrix X,
    ReadOnlyMemory<double> Start,
    ReadOnlyMemory<double> Stop,
    ReadOnlyMemory<double> Status,
    IReadOnlyList<double> Beta,
    IReadOnlyList<double> Baseline,
    IReadOnlyList<int> Group
);

/// <summary>Draws from a design of Saha and Sundaram (2021, section 4).</summary>
internal static class FrailtySimulation
{
    private const int MostAttempts = 1_000_000;

    private static readonly double[] Gamma = [-9, -7, -4.97, -2.82, 0.34, 1.39, 2.35, 4.27, 6.18, 8.11];
    private static readonly double[] Singles = [-4, -4, -4, 8, 8];
    private static readonly double[] FirstGroup = [7, -5, 7, -4];
    private static readonly double[] SecondGroup = [5, -8, 3];
    private static readonly double[] UsualEntry = [0.6, 0.2, 0.2];

    public static DiscnetSample Draw(
        Job job,
        int n,
        int p,
        DiscnetDesign design,
        double censor,
        IReadOnlyList<double>? given,
        double sigma2,
        long? seed
    )
    {
        bool isGrouped = design is not (DiscnetDesign.Independent or DiscnetDesign.Correlated);
        double[] active = isGrouped ? [.. Singles, .. FirstGroup, .. SecondGroup] : Singles,
            entry = [.. given ?? UsualEntry];
        Dialect dialect = job.Dialect;
        dialect.RequireCount("n", n, 1, Source.MostRows);
        dialect.Require(
            p >= active.Length && p <= Source.MostColumns,
            "p",
            p,
            $"from {active.Length} to {Source.MostColumns} in this design"
        );
        dialect.Require(censor is >= 0 and < 1, "censor", censor, "0 or more, and below 1");
        dialect.Require(sigma2 is >= 0 and <= VarianceSearch.Cap, "sigma2", sigma2, $"from 0 to {VarianceSearch.Cap}");
        if (entry.Length > Gamma.Length || !entry.All(share => share >= 0) || !(Math.Abs(entry.Sum() - 1) < 1e-8))
            throw job.Refuse(
                "entry",
                $"must be the chances of entering in periods 1, 2 and so on: at most {Gamma.Length}, and summing to 1."
            );

        RandomStream random = Simulations.Stream(dialect, seed);
        Memory<double> x = job.NewResult<double>((long)n * p),
            start = job.NewResult<double>(n),
            stop = job.NewResult<double>(n),
            status = job.NewResult<double>(n);
        double[] row = new double[active.Length];
        for (int i = 0; i < n; i++)
        {
            DrawActive(random, design, row);
            double eta = Math.Sqrt(sigma2) * random.NextNormal();
            for (int j = 0; j < row.Length; j++)
                eta += active[j] * (x.Span[(j * n) + i] = row[j]);
            (start.Span[i], stop.Span[i], status.Span[i]) = DrawSpell(job, random, eta, censor, entry);
        }

        for (int j = active.Length; j < p; j++)
        {
            job.Checkpoint();
            foreach (ref double value in x.Span.Slice(j * n, n))
                value = random.NextUniform();
        }

        int GroupOf(int j) =>
            !isGrouped || j < Singles.Length ? j
            : j < Singles.Length + FirstGroup.Length ? Singles.Length
            : Singles.Length + 1 + Math.Max(j + 1 - active.Length, 0);
        return new(
            new(x, n, p),
            start,
            stop,
            status,
            [.. active, .. new double[p - active.Length]],
            [.. Gamma],
            [.. Enumerable.Range(0, p).Select(GroupOf)]
        );
    }

    private static void DrawActive(RandomStream random, DiscnetDesign design, double[] row)
    {
        (double three, double two) = (Math.Sqrt(7.0 / 3) * random.NextUniform(), Math.Sqrt(2.0 / 3) * random.NextUniform());
        for (int j = 0; j < row.Length; j++)
            row[j] =
                random.NextUniform()
                + (
                    design == DiscnetDesign.Independent || j >= Singles.Length ? 0
                    : j < 3 ? three
                    : two
                );
        if (design is DiscnetDesign.Categorical or DiscnetDesign.Mixed)
            MakeDummies(row.AsSpan(Singles.Length, FirstGroup.Length));
        if (design is DiscnetDesign.Categorical)
            MakeDummies(row.AsSpan(^SecondGroup.Length));
    }

    /// <summary>The first uniform picks a level. The last level has no dummy.</summary>
    private static void MakeDummies(Span<double> uniforms)
    {
        int level = (int)(uniforms[0] * (uniforms.Length + 1));
        for (int j = 0; j < uniforms.Length; j++)
            uniforms[j] = j == level ? 1 : 0;
    }

    /// <summary>One who is lost before entry draws all times again.</summary>
    private static (double Start, double Stop, double Status) DrawSpell(
        Job job,
        RandomStream random,
        double eta,
        double censor,
        double[] entry
    )
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            job.Checkpoint();
            int start = 0,
                stop = 0;
            for (double left = random.NextUniform(); start < entry.Length - 1 && left > entry[start]; start++)
                left -= entry[start];
            bool isEvent;
            do
            {
                isEvent = random.NextUniform() * (1 + Math.Exp(-eta - Gamma[stop++])) < 1;
            } while (!isEvent && stop < Gamma.Length && random.NextUniform() >= censor);
            if (stop > start)
                return (start, stop, isEvent ? 1 : 0);
        }

        throw job.Refuse("entry", "is so late that some subjects never survive to enter. Give the first period some chance.");
    }
}

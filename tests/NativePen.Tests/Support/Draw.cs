using MathNet.Numerics.Distributions;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Tests;

/// <summary>Random test data, from a generator that is not the library's.</summary>
internal static class Draw
{
    public static double[] Normals(this Random random, int count, double mean = 0, double deviation = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => Normal.Sample(random, mean, deviation))];

    public static double[] Positives(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 0.2 + (2 * random.NextDouble()))];

    /// <summary>Equicorrelated columns with unequal means and scales.</summary>
    public static double[][] Columns(this Random random, int rows, int columns, double rho = 0)
    {
        double[] shared = random.Normals(rows);
        return
        [
            .. Enumerable
                .Range(0, columns)
                .Select(j =>
                    random
                        .Normals(rows)
                        .Zip(shared, (own, common) => (j % 3) + ((1 + (j % 4)) * ((Math.Sqrt(1 - rho) * own) + (Math.Sqrt(rho) * common))))
                        .ToArray()
                ),
        ];
    }

    /// <summary>An outcome that depends on the first three columns.</summary>
    public static double[] Outcome(this Random random, double[][] x, Family family)
    {
        double Eta(int i) => x.Take(3).Select((column, j) => (j % 2 == 0 ? 0.8 : -0.6) * (column[i] - j) / (1 + j)).Sum();
        return
        [
            .. Enumerable
                .Range(0, x[0].Length)
                .Select(i =>
                    family == Family.Gaussian ? 3 + Eta(i) + Normal.Sample(random, 0, 1)
                    : random.NextDouble() < 1 / (1 + Math.Exp(-Eta(i))) ? 1
                    : 0
                ),
        ];
    }

    public static Predictors AsMatrix(this double[][] columns) =>
        Predictors.ColumnMajor(columns.SelectMany(column => column).ToArray(), columns[0].Length, columns.Length);

    public static DenseMatrix AsDense(this double[][] columns, Job job) =>
        Design.Learn(job, Source.Open(job, "x", columns.AsMatrix()), new RowSelection(columns[0].Length)).Matrix;
}

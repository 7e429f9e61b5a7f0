using CsCheck;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class WhiteningTests
{
    private static readonly Gen<(int Rows, int Columns, int Rank, int Seed)> Shapes = Gen.Select(
        Gen.Int[1, 30],
        Gen.Int[1, 30],
        Gen.Int[1, 30],
        Gen.Int
    );

    [Fact]
    public void EigenvectorsDiagonalise() =>
        Shapes.Holds(
            100,
            shape =>
            {
                using var job = Job.Start(null);
                ColumnMatrix columns = Random(job, shape),
                    vectors = ColumnMatrix.Identity(job.Arena, shape.Columns);
                Slab<double> values = SymmetricEigen.Decompose(job, columns.Gram(job), vectors);
                AssertDiagonal(vectors.Gram(job), _ => 1, 1e-13);
                AssertDiagonal(columns.Times(job, vectors).Gram(job), j => values[j], 1e-12);
            }
        );

    [Fact]
    public void WhitenedColumnsAreOrthonormalAndAsManyAsTheRank() =>
        Shapes.Holds(
            100,
            shape =>
            {
                using var job = Job.Start(null);
                ColumnMatrix columns = Random(job, shape),
                    turn = Whitening.Of(job, columns);
                Assert.Equal(Math.Min(Math.Min(shape.Rows, shape.Columns), shape.Rank), turn.Columns);
                AssertDiagonal(columns.Times(job, turn).Gram(job), _ => 1, 1e-9);
            }
        );

    [Theory]
    [InlineData(1e-6, 2)]
    [InlineData(1e-8, 1)]
    public void TheRankIsJudgedBySingularValues(double angle, int rank)
    {
        using var job = Job.Start(null);
        var columns = ColumnMatrix.Identity(job.Arena, 2);
        (columns[1][0], columns[1][1]) = (1, angle);
        Assert.Equal(rank, Whitening.Of(job, columns).Columns);
    }

    private static ColumnMatrix Random(Job job, (int Rows, int Columns, int Rank, int Seed) shape)
    {
        var random = new Random(shape.Seed);
        ColumnMatrix Normals(int rows, int count)
        {
            var normals = ColumnMatrix.Take(job.Arena, rows, count);
            for (int j = 0; j < count; j++)
                random.Normals(rows).CopyTo(normals[j].Span);
            return normals;
        }

        ColumnMatrix columns = Normals(shape.Rows, shape.Rank).Times(job, Normals(shape.Rank, shape.Columns));
        for (int j = 0; j < shape.Columns; j++)
            columns.Scale(j, 1 / Math.Sqrt(Kernels.Dot(columns[j], columns[j])));
        return columns;
    }

    private static void AssertDiagonal(ColumnMatrix matrix, Func<int, double> diagonal, double tolerance)
    {
        for (int j = 0; j < matrix.Columns; j++)
            Close.Within(Enumerable.Range(0, matrix.Rows).Select(i => i == j ? diagonal(j) : 0), matrix[j].Span.ToArray(), tolerance);
    }
}

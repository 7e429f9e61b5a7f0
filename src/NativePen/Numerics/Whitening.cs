namespace NativePen.Numerics;

/// <summary>
/// Finds T such that S T has orthonormal columns, and T spans the right singular vectors of S that count. Columns that are far from
/// dependent need only a Cholesky factor. Others are first turned to the eigenvectors of S'S, where their norms are the singular values to
/// an accuracy that the eigenvalues lack.
/// </summary>
internal static class Whitening
{
    private const double LeastSingularValue = 1e-7;

    // Cholesky's factor leaves the columns orthonormal to about this many rounding errors.
    private const double MostCondition = 1e6;
    private const int MostRounds = 5;

    /// <param name="job">Owns the result.</param>
    /// <param name="columns">S, whose columns have norms near 1.</param>
    public static ColumnMatrix Of(Job job, ColumnMatrix columns)
    {
        ColumnMatrix? turned = null;
        for (int round = 0; round < MostRounds; round++)
        {
            if (InverseFactor(job, columns.Gram(job)) is ColumnMatrix inverse)
                return turned?.Times(job, inverse) ?? inverse;
            ColumnMatrix basis = turned ?? ColumnMatrix.Identity(job.Arena, columns.Columns);
            var vectors = ColumnMatrix.Identity(job.Arena, columns.Columns);
            SymmetricEigen.Decompose(job, columns.Gram(job), vectors);
            (columns, basis) = (columns.Times(job, vectors), basis.Times(job, vectors));
            int rank = Normalise(columns, basis);
            (columns, turned) = (columns.First(rank), basis.First(rank));
        }

        throw new InvalidOperationException("Some columns could not be made orthogonal.");
    }

    /// <summary>Moves the columns that count to the front with norm 1, does the same to the basis, and returns their number.</summary>
    private static int Normalise(ColumnMatrix columns, ColumnMatrix basis)
    {
        double[] norms = [.. Enumerable.Range(0, columns.Columns).Select(j => Math.Sqrt(Kernels.Dot(columns[j], columns[j])))];
        double least = LeastSingularValue * norms.Max();
        int rank = 0;
        for (int j = 0; j < norms.Length; j++)
        {
            if (norms[j] <= least)
                continue;
            columns[j].CopyTo(columns[rank]);
            basis[j].CopyTo(basis[rank]);
            columns.Scale(rank, 1 / norms[j]);
            basis.Scale(rank++, 1 / norms[j]);
        }

        return rank;
    }

    /// <summary>The inverse of the upper Cholesky factor, or null if the matrix is ill-conditioned. The matrix is overwritten.</summary>
    private static ColumnMatrix? InverseFactor(Job job, ColumnMatrix gram)
    {
        var inverse = ColumnMatrix.Zeros(job.Arena, gram.Rows, gram.Columns);
        double largest = 0,
            squares = 0;
        for (int j = 0; j < gram.Columns; j++)
        {
            job.Checkpoint();
            Slab<double> column = gram[j];
            largest = Math.Max(largest, column[j]);
            for (int i = 0; i < j; i++)
                column[i] = (column[i] - Kernels.Dot(gram[i][..i], column)) / gram[i][i];
            column[j] = Math.Sqrt(column[j] - Kernels.Dot(column[..j], column));
            inverse[j][j] = -1;
            inverse.AddCombination(column[..j], inverse[j]);
            inverse.Scale(j, -1 / column[j]);
            squares += Kernels.Dot(inverse[j], inverse[j]);
            if (!(squares * largest <= MostCondition))
                return null;
        }

        return inverse;
    }
}

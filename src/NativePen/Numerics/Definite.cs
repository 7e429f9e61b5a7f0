namespace NativePen.Numerics;

/// <summary>One-off work on the leading block of a symmetric matrix that should be positive definite.</summary>
internal static class Definite
{
    /// <summary>The least ratio of a Cholesky pivot to its diagonal entry: not positive unless the block is positive definite.</summary>
    public static double LeastPivot(Job job, SquareMatrix matrix, int size)
    {
        using var scratch = new Arena();
        return new Cholesky(job, scratch, size).Add(matrix, [.. Enumerable.Range(0, size)], new double[size]);
    }

    /// <summary>
    /// The inverse of the rows and columns <paramref name="members"/>, with <paramref name="shifts"/> added to their diagonal.
    /// </summary>
    public static SquareMatrix Invert(Job job, Arena arena, SquareMatrix matrix, ReadOnlySpan<int> members, ReadOnlySpan<double> shifts)
    {
        using var scratch = new Arena();
        var cholesky = new Cholesky(job, scratch, members.Length);
        cholesky.Add(matrix, members, shifts);
        var inverse = new SquareMatrix(arena, members.Length);
        for (int j = 0; j < members.Length; j++)
        {
            job.Checkpoint();
            inverse.Column(j).Span.Clear();
            inverse[j, j] = 1;
            cholesky.Solve(inverse.Column(j));
        }

        return inverse;
    }

    /// <summary>A' M A, for a symmetric M. Both fill their capacity.</summary>
    public static SquareMatrix Sandwich(Job job, SquareMatrix outer, SquareMatrix middle)
    {
        var product = new SquareMatrix(job.Arena, outer.Capacity);
        Slab<double> image = job.Arena.Take<double>(outer.Capacity);
        for (int j = 0; j < outer.Capacity; j++)
        {
            job.Checkpoint();
            for (int i = 0; i < image.Length; i++)
                image[i] = Kernels.Dot(middle.Column(i), outer.Column(j));
            for (int i = 0; i <= j; i++)
                product[i, j] = product[j, i] = Kernels.Dot(outer.Column(i), image);
        }

        return product;
    }
}

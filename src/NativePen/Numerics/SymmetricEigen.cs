using System.Numerics.Tensors;

namespace NativePen.Numerics;

/// <summary>
/// Eigenvalues and eigenvectors by Householder's reduction and the implicit QL method (Golub and Van Loan 2013, section 8.3).
/// </summary>
internal static class SymmetricEigen
{
    private const int MostIterations = 200;

    /// <summary>Returns the eigenvalues, in no order.</summary>
    /// <param name="job">Owns them.</param>
    /// <param name="matrix">Symmetric. It is overwritten.</param>
    /// <param name="target">Multiplied on the right by the eigenvectors, unless it has no rows.</param>
    public static Slab<double> Decompose(Job job, ColumnMatrix matrix, ColumnMatrix target = default)
    {
        Slab<double> diagonal = job.Arena.Take<double>(matrix.Columns),
            beside = job.Arena.Filled(matrix.Columns, 0.0);
        Reduce(job, matrix, target, diagonal, beside);
        double negligible = 0;
        for (int k = 0; k < diagonal.Length; k++)
            negligible = Math.Max(negligible, 1.2e-16 * (Math.Abs(diagonal[k]) + Math.Abs(beside[k])));
        for (int first = 0; first < diagonal.Length; first++)
        {
            job.Checkpoint();
            for (int iteration = 0; Math.Abs(beside[first]) > negligible; iteration++)
            {
                if (iteration == MostIterations)
                    throw new InvalidOperationException("An eigenvalue did not converge.");
                int last = first + 1;
                while (Math.Abs(beside[last]) > negligible)
                    last++;
                Chase(diagonal, beside, first, last, target);
            }
        }

        return diagonal;
    }

    private static void Reduce(Job job, ColumnMatrix matrix, ColumnMatrix target, Slab<double> diagonal, Slab<double> beside)
    {
        int size = matrix.Columns;
        Slab<double> work = job.Arena.Take<double>(size),
            image = job.Arena.Take<double>(target.Rows);
        for (int k = 0; k < size; k++)
        {
            job.Checkpoint();
            diagonal[k] = matrix[k][k];
            Slab<double> v = matrix[k][(k + 1)..],
                w = work[(k + 1)..];
            if (v.IsEmpty)
                break;
            beside[k] = v[0];
            double rest = Kernels.Dot(v[1..], v[1..]);
            if (rest < 1e-280)
                continue;
            beside[k] = -Math.CopySign(Math.Sqrt(rest + (v[0] * v[0])), v[0]);
            v[0] -= beside[k];
            // With v'v = 2, the reflection is I - v v'.
            TensorPrimitives.Multiply<double>(v, Math.Sqrt(2 / (rest + (v[0] * v[0]))), v);
            for (int j = 0; j < v.Length; j++)
                w[j] = Kernels.Dot(matrix[k + 1 + j][(k + 1)..], v);
            Kernels.Add(-Kernels.Dot(v, w) / 2, v, w);
            for (int j = 0; j < v.Length; j++)
            {
                Kernels.Add(-w[j], v, matrix[k + 1 + j][(k + 1)..]);
                Kernels.Add(-v[j], w, matrix[k + 1 + j][(k + 1)..]);
            }

            if (target.Rows == 0)
                continue;
            image.Span.Clear();
            target.AddCombination(v, image, k + 1);
            for (int j = 0; j < v.Length; j++)
                Kernels.Add(-v[j], image, target[k + 1 + j]);
        }
    }

    /// <summary>One QL step with Wilkinson's shift, on a stretch of the tridiagonal matrix that does not split.</summary>
    private static void Chase(Slab<double> diagonal, Slab<double> beside, int first, int last, ColumnMatrix target)
    {
        double gap = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
        double lead = diagonal[last] - diagonal[first] + (beside[first] / (gap + Math.CopySign(Math.Sqrt((gap * gap) + 1), gap)));
        double sin = 1,
            cos = 1,
            shift = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sin * beside[i],
                kept = cos * beside[i],
                length = beside[i + 1] = Math.Sqrt((bulge * bulge) + (lead * lead));
            if (length == 0)
            {
                diagonal[i + 1] -= shift;
                beside[last] = 0;
                return;
            }

            (sin, cos, lead) = (bulge / length, lead / length, diagonal[i + 1] - shift);
            double mixed = ((diagonal[i] - lead) * sin) + (2 * cos * kept);
            shift = sin * mixed;
            (diagonal[i + 1], lead) = (lead + shift, (cos * mixed) - kept);
            if (target.Rows > 0)
                Kernels.Rotate(cos, sin, target[i + 1], target[i]);
        }

        diagonal[first] -= shift;
        (beside[first], beside[last]) = (lead, 0);
    }
}

namespace NativePen.Numerics;

/// <summary>
/// One-sided Jacobi rotations (Hestenes 1958). Eigenvectors of a Gram matrix leave short columns orthogonal only to the rounding of the
/// longest; these make each pair orthogonal relative to its own lengths.
/// </summary>
internal static class Jacobi
{
    private const int MostSweeps = 30;
    private const double SmallCosine = 1e-9;

    /// <param name="job">Is asked whether to stop.</param>
    /// <param name="columns">To be made orthogonal.</param>
    /// <param name="follower">Gets the same rotations.</param>
    /// <param name="negligible">A squared length that is rounding alone.</param>
    public static void Orthogonalise(Job job, ColumnMatrix columns, ColumnMatrix follower, double negligible)
    {
        double[] squares = [.. Enumerable.Range(0, columns.Columns).Select(j => Kernels.Dot(columns[j], columns[j]))];
        bool turned = true;
        for (int sweep = 0; turned && sweep < MostSweeps; sweep++)
        {
            turned = false;
            for (int a = 1; a < squares.Length; a++)
            {
                job.Checkpoint();
                for (int b = 0; b < a; b++)
                {
                    if (Math.Min(squares[a], squares[b]) <= negligible)
                        continue;
                    double inner = Kernels.Dot(columns[a], columns[b]);
                    if (Math.Abs(inner) <= SmallCosine * Math.Sqrt(squares[a] * squares[b]))
                        continue;
                    (double sin, double cos) = Math.SinCos(Math.Atan(2 * inner / (squares[a] - squares[b])) / 2);
                    Kernels.Rotate(cos, sin, columns[a], columns[b]);
                    Kernels.Rotate(cos, sin, follower[a], follower[b]);
                    (squares[a], squares[b], turned) = (Kernels.Dot(columns[a], columns[a]), Kernels.Dot(columns[b], columns[b]), true);
                }
            }
        }
    }
}

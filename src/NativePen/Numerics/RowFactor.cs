namespace NativePen.Numerics;

/// <summary>
/// The Cholesky factor R of an information matrix, R'R. Under separation a direction's information is lost in rounding, so each pivot has
/// a floor, set by the size of the terms that were summed and not by what is left of them.
/// </summary>
internal sealed unsafe class RowFactor(Job job, int size)
{
    private const double PivotFloor = 1e-11;
    private const int RowsPerCheckpoint = 64;

    private readonly Slab<double> _reciprocals = job.Arena.Take<double>(size);

    /// <summary>The caller fills its upper triangle, which <see cref="Factor"/> overwrites.</summary>
    public RowMatrix Upper { get; } = RowMatrix.Take(job.Arena, RowMatrix.Padded(size), size);

    /// <summary>The caller gives each diagonal entry as it was before anything was subtracted from it.</summary>
    public Slab<double> Scales { get; } = job.Arena.Take<double>(size);

    /// <summary>The share of a column's scale that the earlier columns leave unexplained.</summary>
    public double PivotShare(int column) => Upper[column][column] * Upper[column][column] / Scales[column];

    public bool IsFlat(int column) => PivotShare(column) < 1.001 * PivotFloor;

    /// <summary>One that lives as long as <paramref name="owner"/>.</summary>
    public RowFactor Copy(Job owner)
    {
        var copy = new RowFactor(owner, size);
        for (int j = 0; j < size; j++)
            Upper.Row(j).CopyTo(copy.Upper.Row(j));
        Scales.CopyTo(copy.Scales);
        _reciprocals.CopyTo(copy._reciprocals);
        return copy;
    }

    public void Factor()
    {
        RowMatrix upper = Upper;
        for (int j = 0; j < size; j++)
        {
            if ((j + 1) % RowsPerCheckpoint == 0)
                job.Checkpoint();
            double* row = upper[j];
            upper.AddRows(0, j, upper[0] + j, upper.Stride, -1, row, j);
            Scales[j] = Math.Max(Scales[j], 1e-200);
            double root = Math.Sqrt(Math.Max(row[j], PivotFloor * Scales[j])),
                reciprocal = _reciprocals[j] = 1 / root;
            new Span<double>(row, j).Clear();
            row[j] = root;
            for (int k = j + 1; k < size; k++)
                row[k] *= reciprocal;
        }
    }

    /// <summary>
    /// Overwrites g with the inverse of the matrix times g, and returns their inner product, less the part in directions where both the
    /// information and g have vanished.
    /// </summary>
    public double Solve(Slab<double> vector)
    {
        RowMatrix upper = Upper;
        double* values = vector.Pointer;
        double product = 0;
        for (int j = 0; j < size; j++)
        {
            double solved = values[j] * _reciprocals[j];
            upper.AddRow(j, -solved, values);
            values[j] = solved;
            if (!(solved * solved < 100 * PivotFloor * Scales[j] && IsFlat(j)))
                product += solved * solved;
        }

        for (int j = size - 1; j >= 0; j--)
        {
            double known = values[j];
            values[j] = 0;
            values[j] = (known - upper.Dot(j, values)) * _reciprocals[j];
        }

        return product;
    }

    /// <summary>The information of the columns from <paramref name="first"/> on, with the others profiled out, and their errors.</summary>
    public void Profile(int first, RowMatrix information, Span<double> errors)
    {
        int count = size - first;
        RowMatrix root = RowMatrix.Zeros(job, count, count),
            inverse = RowMatrix.Zeros(job, count, count);
        for (int j = 0; j < count; j++)
            Upper.Row(first + j).Slice(first, count).CopyTo(root.Row(j));
        for (int j = count - 1; j >= 0; j--)
        {
            if ((j + 1) % RowsPerCheckpoint == 0)
                job.Checkpoint();
            information.Row(j).Clear();
            root.AddRows(0, j + 1, root[0] + j, root.Stride, 1, information[j]);
            inverse.AddRows(j + 1, count, root[j], 1, -_reciprocals[first + j], inverse[j], j);
            inverse[j][j] = _reciprocals[first + j];
            errors[j] = Math.Sqrt(inverse.Dot(j, inverse[j]));
        }
    }
}

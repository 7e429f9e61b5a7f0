using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>A matrix, centred and scaled as it is read, followed by a column of ones for the intercept.</summary>
internal sealed class StandardizedColumns : ForwardingColumns
{
    private readonly Scaling _scaling;

    /// <param name="job">Owns the view.</param>
    /// <param name="x">The matrix.</param>
    /// <param name="moments">Of the rows that count.</param>
    /// <param name="intercept">Without one, columns are not centred and the column of ones stays out of the fit.</param>
    /// <param name="scale">Whether to divide each column by its standard deviation.</param>
    public StandardizedColumns(Job job, ColumnStore x, Moments moments, bool intercept, bool scale)
        : this(job, x, Standardize(job.Arena, moments, intercept, scale))
    {
        for (int j = 0; j < x.Columns && !intercept; j++)
        {
            if (moments.Varies(j))
                Inflation = Math.Max(Inflation, double.Hypot(moments.Means[j], moments.Deviations[j]) / moments.Deviations[j]);
        }
    }

    private StandardizedColumns(Job job, ColumnStore x, Scaling scaling)
        : base(x.View(job, scaling)) => _scaling = scaling;

    /// <summary>The position of the column of ones.</summary>
    public int Intercept => Count - 1;

    /// <summary>
    /// The largest ratio of a column's spread to its standard deviation: 1 if columns are centred. What tells such columns apart is that
    /// much smaller than their spread, so a fit must be that much closer.
    /// </summary>
    public double Inflation { get; } = 1;

    /// <summary>The view for the matrix's kind of storage, which does the arithmetic.</summary>
    public IStoredColumns Stored => (IStoredColumns)Inner;

    public double Centre(int column) => _scaling.Centres[column];

    /// <summary>What turns a coefficient of the view into one of the matrix.</summary>
    public double Factor(int column) => _scaling.Factors[column];

    private static Scaling Standardize(Arena arena, Moments moments, bool intercept, bool scale)
    {
        int count = moments.Means.Length;
        Slab<double> centres = arena.Take<double>(count + 1),
            factors = arena.Take<double>(count + 1),
            spreads = arena.Take<double>(count + 1);
        for (int j = 0; j < count; j++)
        {
            (double mean, double deviation) = (moments.Means[j], moments.Deviations[j]);
            double unit = scale ? deviation : 1;
            centres[j] = intercept ? mean : 0;
            (factors[j], spreads[j]) = moments.Varies(j)
                ? (1 / unit, (intercept ? deviation : double.Hypot(mean, deviation)) / unit)
                : (0, 0);
        }

        (centres[count], factors[count], spreads[count]) = (0, 1, intercept ? 1 : 0);
        return new(centres, factors, spreads);
    }
}

using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Columns of doubles that need not be next to one another, so a data frame is read in place as a matrix is.</summary>
/// <param name="arena">Holds the sketch, if one is ever needed.</param>
/// <param name="rows">The length of each column.</param>
/// <param name="columns">Where each starts.</param>
internal sealed unsafe class DenseMatrix(Arena arena, int rows, Slab<nint> columns) : ColumnStore
{
    private readonly Shared<Sketch> _sketch = new();
    private RoundedMatrix? _rounded;

    public override int Rows => rows;

    public override int Columns => columns.Length;

    public override double Entries => (double)rows * Columns;

    /// <summary>Shared by every view, as the sketch is.</summary>
    public RoundedMatrix Rounded => LazyInitializer.EnsureInitialized(ref _rounded, () => new(arena, this));

    public Slab<double> Column(int column) => new((double*)columns[column], rows);

    public Term Term(int column, double centre, double factor) => new((double*)columns[column], centre, factor);

    public override bool IsConstant(int column) => !Column(column).Span.ContainsAnyExcept(Column(column)[0]);

    public override bool IsSurelyFinite(int column) => double.IsFinite(Kernels.Dot(Column(column), Column(column)));

    public override (double Mean, double Deviation) MomentsOf(int column, Slab<double> weights, int anchor) =>
        Moments.Of(Column(column), weights, anchor);

    public override void AddCombination(ReadOnlySpan<int> columns, ReadOnlySpan<double> b, Span<double> v)
    {
        var sum = new TermSum(v[..rows]);
        for (int k = 0; k < columns.Length; k++)
            sum.Add(Term(columns[k], 0, b[k]));
        sum.Flush();
    }

    public override IStoredColumns View(Job job, Scaling scaling) => new DenseColumns(job, this, scaling);

    public override DenseMatrix Gather(Job job, int[] chosen, ReadOnlySpan<int> wanted)
    {
        Slab<nint> copies = job.Arena.Filled<nint>(Columns, 0);
        foreach (int j in wanted)
        {
            if (copies[j] != 0)
                continue;
            job.Checkpoint();
            Slab<double> column = Column(j),
                copy = job.Arena.Take<double>(chosen.Length);
            for (int i = 0; i < chosen.Length; i++)
                copy[i] = column[chosen[i]];
            copies[j] = (nint)copy.Pointer;
        }

        return new(job.Arena, chosen.Length, copies);
    }

    /// <summary>Made on first use, and shared by every view: all the folds of a cross-validation use one.</summary>
    public Sketch Sketch(Job job) => _sketch.Get(job, () => new(job, arena, this));
}

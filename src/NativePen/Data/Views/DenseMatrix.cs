using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Columns of doubles that need not be next to one another, so a data frame is read in place as a matrix is.</summary>
/// <param name="arena">Holds the sketch, if one is ever needed.</param>
/// <param name="rows">The length of each column.</param>
/// <param name="columns">Where each starts.</param>
internal sealed unsafe class DenseMatrix(Arena arena, int rows, Slab<nint> columns)
{
    private readonly Lock _gate = new();
    private Sketch? _sketch;

    public int Rows => rows;

    public int Columns => columns.Length;

    public Slab<double> Column(int column) => new((double*)columns[column], rows);

    public Term Term(int column, double centre, double factor) => new((double*)columns[column], centre, factor);

    /// <summary>A copy of some rows, in which only the wanted columns may be read.</summary>
    public DenseMatrix Gather(Job job, int[] chosen, ReadOnlySpan<int> wanted)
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
    public Sketch Sketch(Job job)
    {
        // Waiting in slices keeps the caller's thread polling while another thread builds it.
        while (!_gate.TryEnter(20))
            job.Checkpoint();
        try
        {
            return _sketch ??= new Sketch(job, arena, this);
        }
        finally
        {
            _gate.Exit();
        }
    }
}

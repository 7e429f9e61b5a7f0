using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// A design whose weighted products use a coupled family's whole Hessian at some point, in place of the diagonal weights that bound it.
/// Those serve while the fit is far from saturation; near it they are orders of magnitude too large in the directions that matter. The
/// squares are still the bound's, with which a single move only errs on the short side.
/// </summary>
internal sealed unsafe class CoupledColumns(Job job, IColumns design, ICoupledFamily family) : ForwardingColumns(design)
{
    // This share of the diagonal is added, so that rounding cannot make the Hessian indefinite.
    private const double Stiffness = 1e-10;

    private readonly Slab<double> _column = job.Arena.Take<double>(design.Rows),
        _image = job.Arena.Take<double>(design.Rows);
    private ICoupledFamily? _frozen;

    /// <summary>The whole Hessian is dense, however short the rows.</summary>
    public override ColumnCosts Costs { get; } = design.Costs with { GramPasses = null };

    /// <summary>Until <see cref="Freeze"/> is first called, this is the design itself.</summary>
    public bool IsExact => _frozen is not null;

    /// <summary>Takes the Hessian at these linear predictors from now on.</summary>
    public void Freeze(Slab<double> eta) => (_frozen ??= family.Copy(job.Arena)).Evaluate(eta, _column, _image);

    public override void ExtendGram(Slab<int> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        if (!IsExact)
        {
            Inner.ExtendGram(columns, first, weights, gram);
            return;
        }

        for (int k = first; k < columns.Length; k++)
        {
            job.Checkpoint();
            WeighColumn(columns[k], weights);
            Inner.Products(columns[..(k + 1)], _column, gram.Column(k));
            for (int i = 0; i < k; i++)
                gram[k, i] = gram[i, k];
        }
    }

    public override void Weigh(Slab<double> weights, Slab<double> v)
    {
        if (MovesExactly)
            Multiply(weights, v);
        else
            Inner.Weigh(weights, v);
    }

    public override void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v)
    {
        if (MovesExactly)
            Kernels.Add(factor, WeighColumn(column, weights), v);
        else
            Inner.AddWeighted(column, factor, weights, v);
    }

    public override Fall Track(Arena arena, Slab<double> weights) =>
        Costs.IsSparse ? Inner.Track(arena, weights) : new(arena, this, weights);

    /// <summary>A sparse column's move must not cost a pass over all rows.</summary>
    private bool MovesExactly => IsExact && !Costs.IsSparse;

    private Slab<double> WeighColumn(int column, ReadOnlySpan<double> weights)
    {
        double one = 1;
        _column.Span.Clear();
        Inner.AddCombination(new(&column, 1), new(&one, 1), _column);
        Multiply(weights, _column);
        return _column;
    }

    private void Multiply(ReadOnlySpan<double> weights, Slab<double> v)
    {
        _frozen!.Multiply(v, _image);
        Kernels.AddWeighted(Stiffness, v, 0, weights, _image);
        _image.CopyTo(v);
    }
}

using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>Keeps the change in the residuals and never forms H. It serves a working set too large for <see cref="GramModel"/>.</summary>
internal sealed class ResidualModel(Arena arena, IColumns design, WorkingSet set, Slab<double> curvatures) : QuadraticModel
{
    private readonly Slab<double> _fall = arena.Take<double>(design.Rows);
    private readonly Slab<double> _image = arena.Take<double>(design.Rows);
    private readonly Slab<double> _startScores = arena.Take<double>(design.Count);
    private readonly Slab<double> _diagonal = arena.Take<double>(design.Count);
    private readonly Slab<int> _columns = arena.Take<int>(design.Count);
    private int _size;

    public override bool KeepsScores => false;

    public override void Invalidate() => _size = 0;

    public override void Retain(Slab<int> oldSlots) => Invalidate();

    public override void Start(Slab<double> scores)
    {
        design.Squares(set.Columns[_size..], curvatures, _diagonal[_size..]);
        _size = set.Size;
        scores.CopyTo(_startScores);
        _fall.Span.Clear();
    }

    public override double Diagonal(int slot) => _diagonal[slot];

    public override double Score(int slot) => _startScores[slot] - design.Product(set.Columns[slot], _fall);

    public override void Scores(Slab<int> slots, Slab<double> scores)
    {
        design.Products(ColumnsOf(slots), _fall, scores);
        for (int k = 0; k < slots.Length; k++)
            scores[k] = _startScores[slots[k]] - scores[k];
    }

    public override void Move(int slot, double change) => design.AddWeighted(set.Columns[slot], change, curvatures, _fall);

    public override void Scores(int first, Slab<double> scores)
    {
        design.Products(set.Columns.Slice(first, scores.Length), _fall, scores);
        for (int k = 0; k < scores.Length; k++)
            scores[k] = _startScores[first + k] - scores[k];
    }

    public override void Move(int first, Slab<double> changes)
    {
        _image.Span.Clear();
        design.AddCombination(set.Columns.Slice(first, changes.Length), changes, _image);
        Kernels.AddWeighted(1, _image, 0, curvatures, _fall);
    }

    public override void Probe(Slab<int> slots, Slab<double> direction, Slab<double> product)
    {
        Slab<int> columns = ColumnsOf(slots);
        _image.Span.Clear();
        design.AddCombination(columns, direction, _image);
        TensorPrimitives.Multiply<double>(_image, curvatures, _image);
        design.Products(columns, _image, product);
    }

    public override void Advance(double length) => Kernels.Add(length, _image, _fall);

    private Slab<int> ColumnsOf(Slab<int> slots)
    {
        for (int k = 0; k < slots.Length; k++)
            _columns[k] = set.Columns[slots[k]];
        return _columns[..slots.Length];
    }
}

using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// A <see cref="ResidualModel"/> in single precision, on its own copy of short dense columns. What it rounds is only the change in the
/// residuals, so the caller's next exact scores mend the error. Columns and curvatures are held at a size near 1, and the change as a
/// multiple of the largest score, which keeps all within the range of floats.
/// </summary>
internal sealed unsafe class SingleModel : QuadraticModel
{
    // Over more rows, sums of floats lose too much; and with more entries, threads serve better.
    private const int MostRows = 4096;
    private const int MostEntries = 2_000_000;
    private const int Spare = 4;

    private readonly IColumns _design;
    private readonly WorkingSet _set;
    private readonly FloatColumns _columns;
    private readonly Slab<int> _slots;
    private readonly Slab<double> _curvatures,
        _spreads,
        _diagonal,
        _startScores,
        _sums,
        _wide;
    private readonly Slab<float> _weights,
        _fall,
        _image,
        _factors;
    private double _curvature,
        _unit,
        _imageUnit;
    private int _copied,
        _size;

    public SingleModel(Job job, IColumns design, WorkingSet set, Slab<double> curvatures)
    {
        Arena arena = job.Arena;
        (_design, _set, _curvatures, Capacity) = (design, set, curvatures, Math.Min(design.Count, MostEntries / design.Rows));
        (_columns, _slots, _wide) = (new(arena, design.Rows, Capacity), arena.Take<int>(Capacity), arena.Take<double>(design.Rows));
        (_spreads, _diagonal, _startScores) = (arena.Take<double>(Capacity), arena.Take<double>(Capacity), arena.Take<double>(Capacity));
        (_sums, _factors) = (arena.Take<double>(Capacity + Spare), arena.Take<float>(Capacity + Spare));
        (_weights, _fall, _image) = (Row(), Row(), Row());
        Slab<float> Row() => arena.Take<float>(_columns.Stride);
    }

    public int Capacity { get; }

    public override bool KeepsScores => false;

    public override double PassCost => (double)_design.Rows * _set.Size;

    /// <summary>A stacked view's columns are mostly zeros.</summary>
    public static bool Suits(IColumns design) => !design.Costs.IsSparse && design.Rows == design.Costs.Depth && design.Rows <= MostRows;

    public override void Invalidate() => _size = 0;

    public override void Retain(Slab<int> oldSlots)
    {
        int known = 0;
        for (; known < oldSlots.Length && oldSlots[known] < _copied; known++)
        {
            _columns[oldSlots[known]].CopyTo(_columns[known]);
            _spreads[known] = _spreads[oldSlots[known]];
        }

        (_copied, _size) = (known, 0);
    }

    public override void Start(Slab<double> scores)
    {
        for (double one = 1; _copied < _set.Size; _copied++)
        {
            (_slots[_copied], _spreads[_copied]) = (_copied, _design.Spread(_set.Columns[_copied]) is double spread and > 0 ? spread : 1);
            _wide.Span.Clear();
            _design.AddCombination(_set.Columns.Slice(_copied, 1), new(&one, 1), _wide);
            _columns.Narrow(_wide, 1 / _spreads[_copied], _columns[_copied]);
        }

        if (_size == 0)
            _columns.Narrow(_curvatures, 1 / (_curvature = Math.Max(TensorPrimitives.Sum<double>(_curvatures), 1e-300)), _weights);
        for (; _size < _set.Size; _size++)
            _diagonal[_size] = _columns.Square(_size, _weights) * _curvature * _spreads[_size] * _spreads[_size];
        scores.CopyTo(_startScores);
        TensorPrimitives.Divide<double>(scores, _spreads[.._size], _sums);
        _unit = Math.Max(Norms.Largest(_sums[.._size]), 1e-300);
        _fall.Span.Clear();
    }

    public override double Diagonal(int slot) => _diagonal[slot];

    public override double Score(int slot)
    {
        double score;
        Scores(slot, new(&score, 1));
        return score;
    }

    public override void Scores(int first, Slab<double> scores) => Scores(_slots.Slice(first, scores.Length), scores);

    public override void Scores(Slab<int> slots, Slab<double> scores)
    {
        _columns.Products(slots, _fall, _sums);
        (Slab<double> starts, Slab<double> spreads, Slab<double> sums, double unit) = (_startScores, _spreads, _sums, _unit);
        for (int k = 0; k < slots.Length; k++)
            scores[k] = starts[slots[k]] - (unit * spreads[slots[k]] * sums[k]);
    }

    public override void Move(int slot, double change) => Move(slot, new Slab<double>(&change, 1));

    public override void Move(int first, Slab<double> changes)
    {
        MakeImage(_slots.Slice(first, changes.Length), changes);
        Advance(1);
    }

    public override void Probe(Slab<int> slots, Slab<double> direction, Slab<double> product)
    {
        MakeImage(slots, direction);
        _columns.Products(slots, _image, _sums);
        (Slab<double> spreads, Slab<double> sums, double unit) = (_spreads, _sums, _imageUnit);
        for (int k = 0; k < slots.Length; k++)
            product[k] = unit * spreads[slots[k]] * sums[k];
    }

    public override void Advance(double length) => _columns.Add(length * _imageUnit / _unit, _image, _fall);

    private void MakeImage(Slab<int> slots, Slab<double> direction)
    {
        Slab<double> scaled = _sums[..slots.Length],
            spreads = _spreads;
        for (int k = 0; k < slots.Length; k++)
            scaled[k] = direction[k] * spreads[slots[k]];
        double size = Math.Max(Norms.Largest(scaled), 1e-300);
        Lanes.Narrow(scaled, 1 / size, _factors);
        _factors.Slice(slots.Length, Spare).Span.Clear();
        _columns.Combine(slots, _factors, _image);
        _imageUnit = size * _curvature;
        if (_design is not CoupledColumns { IsExact: true })
        {
            _columns.Weigh(_weights, _image);
            return;
        }

        _columns.Widen(_image, _wide);
        _design.Weigh(_curvatures, _wide);
        _columns.Narrow(_wide, 1 / _curvature, _image);
    }
}

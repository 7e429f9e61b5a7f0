using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Touches only a column's stored rows. What centring adds to every row is held back, as a multiple of the weights.</summary>
internal sealed unsafe class SparseFall(Arena arena, SparseColumns design, Slab<double> weights) : Fall(arena, design, weights)
{
    // Columns are kept in the order of their first use, which is the order of their later uses too.
    private readonly Slab<Known> _known = arena.Take<Known>(design.Count);
    private readonly Slab<int> _places = arena.Filled(design.Count, -1);
    private readonly Slab<double> _lastWeights = arena.Filled(design.Rows, -1.0);
    private int _count,
        _last,
        _layout;
    private double _heldBack,
        _total,
        _totalWeight,
        _evenWeight;

    public override void Reset()
    {
        base.Reset();
        (_heldBack, _total) = (0, 0);
        if (_layout == design.Layout && Weights.Span.SequenceEqual(_lastWeights))
            return;
        _layout = design.Layout;
        Weights.CopyTo(_lastWeights);
        (_totalWeight, _evenWeight) = (design.Sum(Weights), Weights.Span.ContainsAnyExcept(Weights[0]) ? 0 : Weights[0]);
        while (_count > 0)
            _places[_known[--_count].Column] = -1;
    }

    public override void Squares(Slab<int> columns, Slab<double> squares)
    {
        for (int k = 0; k < columns.Length; k++)
            squares[k] = Find(columns[k]).Square;
    }

    public override Slab<double> Whole()
    {
        Kernels.Add(_heldBack, Weights, Values);
        _heldBack = 0;
        return Values;
    }

    public override void Add(double factor, Slab<double> v)
    {
        base.Add(factor, v);
        _total += factor * design.Sum(v);
    }

    public override double Product(int column)
    {
        ref Known own = ref Find(column);
        return own.Factor * (own.Entries.Dot(Values.Pointer) + (_heldBack * own.WeightedSum) - (own.Centre * _total));
    }

    public override void Move(int column, double change)
    {
        ref Known own = ref Find(column);
        double factor = change * own.Factor;
        if (_evenWeight > 0)
            own.Entries.AddTo(factor * _evenWeight, Values.Pointer);
        else
            own.Entries.AddWeightedTo(factor, Weights.Pointer, Values.Pointer);
        _heldBack -= factor * own.Centre;
        _total += factor * (own.WeightedSum - (own.Centre * _totalWeight));
    }

    public override void Products(Slab<int> columns, Slab<double> products)
    {
        for (int k = 0; k < columns.Length; k++)
            products[k] = Product(columns[k]);
    }

    public override void Move(Slab<int> columns, Slab<double> changes)
    {
        for (int k = 0; k < columns.Length; k++)
            Move(columns[k], changes[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Known Find(int column)
    {
        if (_last + 1 < _count && _known[_last + 1].Column == column)
            _last++;
        else if (_last >= _count || _known[_last].Column != column)
            _last = _places[column] < 0 ? Learn(column) : _places[column];
        return ref _known[_last];
    }

    private int Learn(int column)
    {
        (SparseColumn entries, double centre) = design.Parts(column);
        (double square, double weight, double sum) = entries.Square(centre, Weights.Pointer);
        double factor = design.Factor(column);
        _known[_count] = new(
            column,
            entries,
            factor,
            centre,
            sum,
            (square + (centre * centre * Math.Max(_totalWeight - weight, 0))) * factor * factor
        );
        return _places[column] = _count++;
    }

    private readonly record struct Known(int Column, SparseColumn Entries, double Factor, double Centre, double WeightedSum, double Square);
}

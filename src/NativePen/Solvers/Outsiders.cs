using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// The list of penalised blocks outside the working set, with each one's pull now and at the lambda before. It is read in the order of
/// memory many times for each change, so a block that has entered keeps its place, at a scale of 0, until there is enough to tidy.
/// </summary>
internal sealed class Outsiders
{
    private const int Absent = -1,
        Never = -2;
    private const double Unknown = double.PositiveInfinity;

    private readonly IColumns _design;
    private readonly PenaltyPlan _plan;
    private readonly WorkingSet _set;
    private readonly Slab<int> _blocks,
        _places;
    private readonly Slab<double> _scales,
        _pulls,
        _lastPulls,
        _bounds,
        _spreads;
    private int _length,
        _count,
        _appended;
    private bool _isCurrent = true;

    public Outsiders(Arena arena, IColumns design, PenaltyPlan plan, WorkingSet set)
    {
        (_design, _plan, _set) = (design, plan, set);
        int most = plan.BlockCount;
        (_blocks, _places) = (arena.Take<int>(most), arena.Filled(most, Never));
        (_scales, _pulls, _lastPulls) = (arena.Take<double>(most), arena.Filled(most, 0.0), arena.Filled(most, 0.0));
        (_bounds, _spreads) = (arena.Filled(most, Unknown), arena.Take<double>(most));
        for (int block = 0; block < most; block++)
        {
            if (plan.Factors[block] is > 0 and < double.PositiveInfinity && Spread(block) is double spread and > 0)
                (_blocks[_length], _scales[_length], _spreads[_length], _places[block]) = (
                    block,
                    1 / plan.Factors[block],
                    spread,
                    _length++
                );
        }

        _count = _length;
    }

    public Slab<int> Blocks => _blocks[.._length];

    /// <summary>One over each block's factor, or 0 if it is not outside.</summary>
    public Slab<double> Scales => _scales[.._length];

    public Slab<double> Pulls => _pulls[.._length];

    public Slab<double> LastPulls => _lastPulls[.._length];

    /// <summary>At least the norm of each block's scores, as of the last check.</summary>
    public Slab<double> Bounds => _bounds[.._length];

    /// <summary>The largest among each block's columns.</summary>
    public Slab<double> Spreads => _spreads[.._length];

    public bool IsEmpty
    {
        get
        {
            StrikeMembers();
            return _count == 0;
        }
    }

    public void Invalidate() => _isCurrent = false;

    /// <summary>A member is about to leave the working set, with these norms of its scores.</summary>
    public void Return(int block, double norm, double lastNorm)
    {
        StrikeMembers();
        if (_places[block] == Never)
            return;
        if (_places[block] == Absent)
            (_blocks[_length], _places[block], _appended) = (block, _length++, _appended + 1);
        double scale = 1 / _plan.Factors[block];
        int place = _places[block];
        (_scales[place], _pulls[place], _lastPulls[place]) = (scale, norm * scale, lastNorm * scale);
        (_bounds[place], _spreads[place]) = (Unknown, Spread(block));
        _count++;
    }

    public void Update()
    {
        StrikeMembers();
        if (_length - _count + _appended > _count / 32)
            Tidy();
        for (int place = 0; place < _length && !_plan.RidgeFactors.IsEmpty; place++)
            _scales[place] = _scales[place] == 0 ? 0 : 1 / _plan.Factors[_blocks[place]];
    }

    private double Spread(int block)
    {
        double spread = 0;
        for (int k = 0; k < _plan.Size(block); k++)
            spread = Math.Max(spread, _design.Spread(_plan.FirstColumn(block) + k));
        return spread;
    }

    private void StrikeMembers()
    {
        if (_isCurrent)
            return;
        foreach (int block in _set.Blocks)
        {
            if (_places[block] is int place and >= 0 && _scales[place] > 0)
                (_scales[place], _pulls[place], _lastPulls[place], _count) = (0, 0, 0, _count - 1);
        }

        _isCurrent = true;
    }

    private void Tidy()
    {
        using var arena = new Arena();
        Slab<int> oldPlaces = arena.Take<int>(_length);
        (_length, _appended) = (0, 0);
        for (int block = 0; block < _places.Length; block++)
        {
            if (_places[block] is not (int old and >= 0))
                continue;
            _places[block] = _scales[old] > 0 ? _length : Absent;
            if (_scales[old] > 0)
                (_blocks[_length], oldPlaces[_length++]) = (block, old);
        }

        foreach (Slab<double> values in (ReadOnlySpan<Slab<double>>)[_scales, _pulls, _lastPulls, _bounds, _spreads])
            arena.Gather<double>(values, oldPlaces[.._length]).CopyTo(values);
    }
}

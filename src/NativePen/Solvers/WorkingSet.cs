using System.Runtime.CompilerServices;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// The blocks that the solver is looking at, its members, in order of entry; every other coefficient is 0. Each column of a member has a
/// slot, which holds its coefficient and its score (minus the gradient of the loss), now and at the lambda before.
/// </summary>
internal sealed class WorkingSet(Arena arena, IColumns design, PenaltyPlan plan)
{
    private readonly Slab<int> _blocks = arena.Take<int>(plan.BlockCount);
    private readonly Slab<int> _starts = WithFirstZero(arena.Take<int>(plan.BlockCount + 1));
    private readonly Slab<int> _order = arena.Take<int>(plan.BlockCount);
    private readonly Slab<int> _keys = arena.Take<int>(plan.BlockCount);
    private readonly Slab<double> _spreads = arena.Take<double>(plan.BlockCount);
    private readonly Slab<double> _inverseSpreads = arena.Take<double>(plan.BlockCount);
    private readonly Slab<bool> _hasEntered = arena.Take<bool>(plan.BlockCount);
    private readonly Slab<bool> _isMember = arena.Filled(plan.BlockCount, false);
    private readonly Slab<int> _columns = arena.Take<int>(design.Count);
    private readonly Slab<double> _b = arena.Take<double>(design.Count);
    private readonly Slab<double> _scores = arena.Take<double>(design.Count);
    private readonly Slab<double> _lastB = arena.Take<double>(design.Count);
    private readonly Slab<double> _lastScores = arena.Take<double>(design.Count);
    private bool _isOrdered = true;

    /// <summary>The number of members.</summary>
    public int Count { get; private set; }

    /// <summary>The number of slots.</summary>
    public int Size { get; private set; }

    public Slab<int> Blocks => _blocks[..Count];

    /// <summary>Each member's largest spread, which turns its score into that of a standardised column.</summary>
    public Slab<double> Spreads => _spreads[..Count];

    /// <summary>Whether each member has ever been non-zero.</summary>
    public Slab<bool> HasEntered => _hasEntered[..Count];

    public Slab<int> Columns => _columns[..Size];

    public Slab<double> B => _b[..Size];

    public Slab<double> Scores => _scores[..Size];

    public Slab<double> LastB => _lastB[..Size];

    public Slab<double> LastScores => _lastScores[..Size];

    /// <summary>The members in the order of their columns.</summary>
    public Slab<int> Order
    {
        get
        {
            if (!_isOrdered && 32 * Count > plan.BlockCount)
            {
                // With so many members, reading them off is quicker than sorting.
                for (int member = 0; member < Count; member++)
                    _keys[_blocks[member]] = member;
                for (int block = 0, next = 0; next < Count; block++)
                {
                    if (_isMember[block])
                        _order[next++] = _keys[block];
                }
            }
            else if (!_isOrdered)
            {
                Blocks.CopyTo(_keys);
                for (int member = 0; member < Count; member++)
                    _order[member] = member;
                _keys[..Count].Span.Sort(_order[..Count].Span);
            }

            _isOrdered = true;
            return _order[..Count];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Norm(Slab<double> values) =>
        values.Length == 1 ? Math.Abs(values[0]) : Math.Sqrt(Kernels.ShortDot(values, values));

    public bool Contains(int block) => _isMember[block];

    public double Spread(int member) => _spreads[member];

    public double InverseSpread(int member) => _inverseSpreads[member];

    public int Start(int member) => _starts[member];

    /// <summary>A member's part of a vector over the slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slab<T> Part<T>(Slab<T> slots, int member)
        where T : unmanaged => slots[_starts[member].._starts[member + 1]];

    /// <summary>Adds a block at 0. The caller fills in its scores.</summary>
    public void Add(int block)
    {
        double spread = 0;
        for (int k = 0; k < plan.Size(block); k++, Size++)
        {
            _columns[Size] = plan.FirstColumn(block) + k;
            _b[Size] = _lastB[Size] = 0;
            spread = Math.Max(spread, design.Spread(_columns[Size]));
        }

        (_blocks[Count], _spreads[Count], _hasEntered[Count]) = (block, spread, plan.Factors[block] == 0);
        _inverseSpreads[Count] = 1 / spread;
        _starts[++Count] = Size;
        _isMember[block] = true;
        _isOrdered = false;
    }

    /// <summary>Keeps some members, and writes the old position of each slot that remains.</summary>
    public void Retain(ReadOnlySpan<bool> keep, Span<int> oldSlots)
    {
        int count = 0,
            size = 0;
        for (int member = 0, start = 0; member < Count; member++)
        {
            int end = _starts[member + 1];
            _isMember[_blocks[member]] = keep[member];
            if (keep[member])
            {
                for (int slot = start; slot < end; slot++, size++)
                {
                    (oldSlots[size], _columns[size]) = (slot, _columns[slot]);
                    (_b[size], _scores[size], _lastB[size], _lastScores[size]) = (_b[slot], _scores[slot], _lastB[slot], _lastScores[slot]);
                }

                (_blocks[count], _spreads[count], _hasEntered[count]) = (_blocks[member], _spreads[member], _hasEntered[member]);
                _inverseSpreads[count] = _inverseSpreads[member];
                _starts[++count] = size;
            }

            start = end;
        }

        (Count, Size, _isOrdered) = (count, size, false);
    }

    private static Slab<int> WithFirstZero(Slab<int> starts)
    {
        starts[0] = 0;
        return starts;
    }
}

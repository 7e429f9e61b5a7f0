using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>
/// The penalty to second order around the members that are free to move: those not held at zero or at a limit. Vectors here run over their slots.
/// </summary>
internal sealed unsafe class Face<TPenalty>(Arena arena, int capacity, WorkingSet set, WorkingPenalty<TPenalty> penalty)
    where TPenalty : struct, IPenalty
{
    private readonly Slab<Free> _free = arena.Take<Free>(capacity);
    private readonly Slab<int> _slots = arena.Take<int>(capacity);
    private readonly Slab<double> _units = arena.Take<double>(capacity);
    private readonly Slab<double> _spreads = arena.Take<double>(capacity);
    private readonly Slab<double> _inverseSpreads = arena.Take<double>(capacity);
    private readonly Slab<double> _acrosses = arena.Take<double>(capacity);
    private readonly Slab<double> _inverses = arena.Take<double>(capacity);
    private readonly Slab<double> _solvedUnits = arena.Take<double>(penalty.IsScalar ? 0 : capacity);
    private readonly Slab<double> _reliefs = arena.Take<double>(penalty.IsScalar ? 0 : capacity);
    private readonly Slab<double> _smoothing = arena.Take<double>(penalty.IsSmoothed ? capacity : 0);
    private int _count;
    private double _largest;

    public int Size { get; private set; }

    public Slab<int> Slots => _slots[..Size];

    private int SmoothedSize => _smoothing.IsEmpty ? 0 : Size;

    /// <summary>
    /// A non-convex path may jump only while every coefficient stays on its piece of the penalty, or it would change basin.
    /// </summary>
    public bool KeepsPieces => !penalty.IsConvex && penalty.IsScalar;

    public void Gather()
    {
        (Slab<double> all, bool hasLimits, bool keepsPieces) = (set.B, penalty.Plan.HasLimits, KeepsPieces);
        (int count, int end, double largest) = (0, 0, 0);
        for (int member = 0, members = set.Count; member < members; member++)
        {
            int first = set.Start(member),
                length = set.Start(member + 1) - first;
            double size = WorkingSet.Norm(all.Slice(first, length));
            bool isPenalised = penalty.Level(member) != 0;
            if ((size == 0 && isPenalised) || (hasLimits && IsHeld(member)))
                continue;
            Piece piece = penalty.PieceAt(member, size);
            double slope = penalty.Slope(member, size),
                across = length == 1 || size == 0 ? piece.Bend : slope / size;
            _free[count++] = new(
                member,
                end,
                length,
                size,
                slope,
                keepsPieces || !isPenalised ? piece : new(0, double.PositiveInfinity, piece.Bend),
                across
            );
            (double spread, double inverse) = (set.Spread(member), set.InverseSpread(member));
            largest = double.MaxNative(largest, size * spread);
            if (penalty.IsSmoothed)
                penalty.Smoothing(member).CopyTo(_smoothing[end..]);
            double scale = size == 0 || length == 1 ? 0 : 1 / size;
            for (int slot = first; slot < first + length; slot++, end++)
            {
                _slots[end] = slot;
                _units.Pointer[end] = length == 1 && size != 0 ? double.CopySign(1, all[slot]) : all[slot] * scale;
                (_acrosses.Pointer[end], _spreads.Pointer[end], _inverseSpreads.Pointer[end]) = (across, spread, inverse);
            }
        }

        (_count, Size, _largest) = (count, end, largest);
    }

    /// <summary>The largest norm of a member's scores, as for standardised columns.</summary>
    public double LargestScore(Slab<double> scores)
    {
        double largest = 0;
        if (penalty.IsScalar)
            return Kernels.LargestProduct(scores[..Size], _inverseSpreads);
        foreach (ref Free free in _free[.._count])
            largest = double.MaxNative(largest, WorkingSet.Norm(scores[free.Start..free.End]) * _inverseSpreads[free.Start]);
        return largest;
    }

    /// <summary>The largest entry of a step, as a multiple of the largest coefficient.</summary>
    public double RelativeSize(Slab<double> step) => Kernels.LargestProduct(step[..Size], _spreads) / _largest;

    public void SubtractGradient(Slab<double> scores)
    {
        foreach (ref Free free in _free[.._count])
        {
            for (int i = free.Start; i < free.End; i++)
                scores[i] -= free.Slope * _units[i];
        }

        for (int i = 0; i < SmoothedSize; i++)
            scores[i] -= _smoothing[i] * set.B[_slots[i]];
    }

    /// <summary>The penalty's Hessian but for each block's term of rank one, where that is positive.</summary>
    public void Diagonal(Slab<double> diagonal)
    {
        TensorPrimitives.MaxNumber<double>(_acrosses[..Size], 0, diagonal);
        for (int i = 0; i < SmoothedSize; i++)
            diagonal[i] += _smoothing[i];
    }

    /// <summary>
    /// Readies <see cref="Precondition"/> to solve with a diagonal that holds <see cref="Diagonal"/>, plus each block's term of rank one, by
    /// Sherman and Morrison's formula. A small block is stiff in every direction but its own, which a diagonal cannot express.
    /// </summary>
    public void Invert(Slab<double> diagonal)
    {
        TensorPrimitives.Divide<double>(1, diagonal[..Size], _inverses);
        if (penalty.IsScalar)
            return;
        TensorPrimitives.Multiply<double>(_units[..Size], _inverses[..Size], _solvedUnits);
        for (int k = 0; k < _count; k++)
        {
            ref Free free = ref _free[k];
            double relief = free.Across - Math.Max(free.Piece.Bend, 0),
                left = 0;
            for (int i = free.Start; i < free.End && relief > 0; i++)
                left += _units[i] * _solvedUnits[i] * (diagonal[i] - relief);
            _reliefs[k] = relief > 0 ? relief / Math.Max(left, 1e-12) : 0;
        }
    }

    public void Precondition(Slab<double> residual, Slab<double> solution)
    {
        TensorPrimitives.Multiply<double>(residual[..Size], _inverses[..Size], solution);
        for (int k = 0; k < _count && !penalty.IsScalar; k++)
        {
            Slab<double> solved = _solvedUnits.Slice(_free[k].Start, _free[k].Length);
            Kernels.Add(_reliefs[k] * Kernels.ShortDot(solved, residual[_free[k].Start..]), solved, solution[_free[k].Start..]);
        }
    }

    /// <summary>Adds the penalty's Hessian times a direction: one curvature along each block, another across it.</summary>
    public void AddProduct(Slab<double> direction, Slab<double> product)
    {
        Kernels.AddWeighted(1, direction[..Size], 0, _acrosses, product);
        if (penalty.IsSmoothed)
            Kernels.AddWeighted(1, direction[..Size], 0, _smoothing, product);
        foreach (ref Free free in _free[..(penalty.IsScalar ? 0 : _count)])
        {
            if (free.Length > 1)
                Kernels.Add((free.Piece.Bend - free.Across) * Along(free, direction), _units[free.Start..free.End], product[free.Start..]);
        }
    }

    /// <summary>How far one can go in a direction, having come by <paramref name="step"/>, before a member leaves its piece.</summary>
    public double Room(Slab<double> step, Slab<double> direction)
    {
        double room = double.PositiveInfinity;
        foreach (ref Free free in _free[.._count])
        {
            double rate = Along(free, direction);
            if (rate != 0)
                room = double.MinNative(room, ((rate > 0 ? free.Piece.High : free.Piece.Low) - free.Norm - Along(free, step)) / rate);
        }

        PenaltyPlan plan = penalty.Plan;
        for (int i = 0; i < Size && plan.HasLimits; i++)
        {
            int column = set.Columns[_slots[i]];
            if (direction[i] != 0)
                room = double.MinNative(
                    room,
                    (((direction[i] > 0 ? plan.Upper : plan.Lower)[column] - set.B[_slots[i]]) - step[i]) / direction[i]
                );
        }

        return Math.Max(room, 0);
    }

    /// <summary>
    /// The coefficients after a share of a step, with every member that would pass through zero or a limit left there. Returns how many entries were
    /// so stopped, and writes their positions.
    /// </summary>
    public int Project(Slab<double> step, double share, Slab<double> b, Slab<int> stopped)
    {
        (Slab<double> old, Slab<int> slots, bool hasLimits) = (set.B, Slots, penalty.Plan.HasLimits);
        for (int i = 0; i < slots.Length; i++)
            b[i] = old[slots[i]] + (share * step[i]);
        int count = 0;
        foreach (ref Free free in _free[.._count])
        {
            bool stops = free.Piece.Low == 0 && free.Norm + (share * Along(free, step)) <= 1e-12 * free.Norm;
            for (int i = free.Start; (stops || hasLimits) && i < free.End; i++)
            {
                if (stops)
                    b[i] = 0;
                if (stops || StopsAtLimit(slots[i], ref b[i]))
                    stopped[count++] = i;
            }
        }

        return count;
    }

    /// <summary>The rise in the penalty on moving to these coefficients, less what rounding could account for.</summary>
    public double Rise(Slab<double> b)
    {
        double rise = 0;
        foreach (ref Free free in _free[.._count])
            rise +=
                penalty.Value(free.Member, WorkingSet.Norm(b[free.Start..free.End]))
                - ((1 + 1e-15) * penalty.Value(free.Member, free.Norm));
        for (int i = 0; i < SmoothedSize; i++)
            rise += _smoothing[i] * (b[i] - set.B[_slots[i]]) * (b[i] + set.B[_slots[i]]) / 2;
        return rise;
    }

    private bool IsHeld(int member)
    {
        for (int slot = set.Start(member); slot < set.Start(member + 1); slot++)
        {
            if (penalty.Plan.IsAtLimit(set.Columns[slot], set.B[slot]))
                return true;
        }

        return false;
    }

    private bool StopsAtLimit(int slot, ref double b)
    {
        double beyond = b + (1e-12 * (b - set.B[slot]));
        if (!penalty.Plan.IsAtLimit(set.Columns[slot], beyond))
            return false;
        b = penalty.Plan.Clamp(set.Columns[slot], beyond);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Along(in Free free, Slab<double> vector) =>
        free.Length == 1 ? _units[free.Start] * vector[free.Start] : Kernels.ShortDot(_units[free.Start..free.End], vector[free.Start..]);

    private readonly record struct Free(int Member, int Start, int Length, double Norm, double Slope, Piece Piece, double Across)
    {
        public int End => Start + Length;
    }
}

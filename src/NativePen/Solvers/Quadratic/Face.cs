using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>
/// The penalty to second order around the members that are free to move: those not held at zero or at a limit. Vectors here run over their slots.
/// </summary>
internal sealed class Face<TPenalty>(Arena arena, int capacity, WorkingSet set, WorkingPenalty<TPenalty> penalty)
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
        (_count, Size, _largest) = (0, 0, 0);
        Slab<double> all = set.B;
        for (int member = 0; member < set.Count; member++)
        {
            Slab<double> b = set.Part(all, member);
            double size = WorkingSet.Norm(b);
            if ((size == 0 && penalty.Level(member) != 0) || (penalty.Plan.HasLimits && IsHeld(member)))
                continue;
            Piece piece = penalty.PieceAt(member, size);
            if (!KeepsPieces && penalty.Level(member) != 0)
                piece = piece with { Low = 0, High = double.PositiveInfinity };
            double slope = penalty.Slope(member, size);
            _free[_count++] = new(member, Size, b.Length, size, slope, piece, b.Length == 1 || size == 0 ? piece.Bend : slope / size);
            if (penalty.IsSmoothed)
                penalty.Smoothing(member).CopyTo(_smoothing[Size..]);
            double spread = set.Spread(member);
            _largest = double.MaxNative(_largest, size * spread);
            for (int k = 0; k < b.Length; k++, Size++)
            {
                (_slots[Size], _units[Size], _acrosses[Size]) = (
                    set.Start(member) + k,
                    size == 0 ? 0 : b[k] / size,
                    _free[_count - 1].Across
                );
                (_spreads[Size], _inverseSpreads[Size]) = (spread, 1 / spread);
            }
        }
    }

    /// <summary>The largest norm of a member's scores, as for standardised columns.</summary>
    public double LargestScore(Slab<double> scores)
    {
        double largest = 0;
        if (penalty.IsScalar)
            return Kernels.LargestProduct(scores[..Size], _inverseSpreads);
        foreach (ref Free free in _free[.._count])
            largest = double.MaxNative(largest, WorkingSet.Norm(scores[free.Start..free.End]) / _spreads[free.Start]);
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
        foreach (ref Free free in _free[.._count])
        {
            for (int i = free.Start; i < free.End; i++)
                diagonal[i] = double.MaxNative(free.Across, 0);
        }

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
        int count = 0;
        foreach (ref Free free in _free[.._count])
        {
            bool stops = free.Piece.Low == 0 && free.Norm + (share * Along(free, step)) <= 1e-12 * free.Norm;
            for (int i = free.Start; i < free.End; i++)
            {
                b[i] = stops ? 0 : set.B[_slots[i]] + (share * step[i]);
                if (stops || (penalty.Plan.HasLimits && StopsAtLimit(_slots[i], ref b[i])))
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

using System.Runtime.CompilerServices;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>Which members a sweep visits.</summary>
internal enum Scope
{
    All,
    NonZero,
    Entered,
    Waiting,
}

/// <summary>Moves each member in turn to the minimum of a quadratic model plus the penalty, given all the others.</summary>
internal sealed class Sweeper<TPenalty>(Arena arena, int capacity, WorkingSet set, WorkingPenalty<TPenalty> penalty, double blockBound)
    where TPenalty : struct, IPenalty
{
    // Every so many slots are sampled, to see whether enough will move for a sweep to read H whole.
    private const int SampleStep = 8;

    // A member is restless if its violation is so many times the root mean square of all.
    private const double RestlessRatio = 2.5;
    private const int MostRestlessSweeps = 100;

    private readonly Slab<double> _pull = arena.Take<double>(capacity),
        _met = arena.Take<double>(capacity);
    private readonly Slab<int> _restless = arena.Take<int>(capacity);

    /// <summary>The largest curvature of a row over its weight, which bounds the curvature of a block of orthogonal columns.</summary>
    public double CurvatureRatio { get; set; } = 1;

    /// <summary>Whether the last sweep took a member of a non-convex fit to another piece of its penalty.</summary>
    public bool ChangedPiece { get; private set; }

    /// <summary>The norm of the violations that the last sweep of a plain penalty met, else 0.</summary>
    public double Norm { get; private set; }

    /// <summary>Returns the largest violation met on the way.</summary>
    /// <param name="model">At the working set's coefficients.</param>
    /// <param name="scope">Which members to visit.</param>
    /// <param name="idle">A member with no larger a violation stays where it is.</param>
    /// <param name="isLazy">Whether to make only the moves that change a sign, for a plain penalty.</param>
    public double Sweep(QuadraticModel model, Scope scope, double idle, bool isLazy)
    {
        double largest = 0;
        ChangedPiece = false;
        if (penalty.IsPlain)
            return SweepPlainly(model, idle, isLazy);
        Slab<bool> hasEntered = set.HasEntered;
        Slab<double> all = set.B;
        foreach (int member in set.Order)
        {
            if (scope == (hasEntered[member] ? Scope.Waiting : Scope.Entered))
                continue;
            Slab<double> b = set.Part(all, member);
            double size = WorkingSet.Norm(b);
            if (size == 0 && scope == Scope.NonZero)
                continue;
            largest = Math.Max(largest, Update(model, member, b, size, idle));
        }

        return largest;
    }

    /// <summary>
    /// After a sweep of a plain penalty, sweeps the few members that it found far above the rest until they are not, for about the cost of
    /// one more. Nearly dependent sparse columns drift for hundreds of sweeps until one reaches zero, while all the others are at rest.
    /// </summary>
    public void CalmRestless(QuadraticModel model)
    {
        double level = RestlessRatio * Norm / Math.Sqrt(set.Size);
        int count = 0;
        for (int slot = 0; slot < set.Size; slot++)
        {
            _restless[count] = slot;
            count += _met[slot] > level ? 1 : 0;
        }

        if (count == 0)
            return;
        double largest = double.PositiveInfinity;
        for (int sweeps = Math.Min(set.Size / count, MostRestlessSweeps); sweeps > 0 && largest > level; sweeps--)
        {
            largest = 0;
            foreach (int slot in _restless[..count])
                largest = double.MaxNative(largest, UpdatePlainly(model, slot, 0, isLazy: false));
        }
    }

    /// <summary>A convex fit does not depend on the order, so it is the one that reads memory best.</summary>
    private double SweepPlainly(QuadraticModel model, double idle, bool isLazy)
    {
        Slab<double> b = set.B;
        double largest = 0,
            squares = 0;
        int moving = 0;
        for (int slot = 0; slot < b.Length && model.KeepsScores && !isLazy; slot += SampleStep)
            moving += penalty.Violation(slot, b[slot], model.Score(slot)) > idle ? SampleStep : 0;
        if (4 * moving > b.Length)
            model.BeginOrderedSweep();
        for (int slot = 0; slot < b.Length; slot++)
        {
            double violation = _met[slot] = Math.Max(UpdatePlainly(model, slot, idle, isLazy), 0);
            (largest, squares) = (double.MaxNative(largest, violation), squares + (violation * violation));
        }

        model.EndSweep();
        Norm = Math.Sqrt(squares);
        return double.IsNaN(squares) ? double.NaN : largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UpdatePlainly(QuadraticModel model, int slot, double idle, bool isLazy)
    {
        ref double b = ref set.B[slot];
        double score = model.Score(slot),
            violation = penalty.Violation(slot, b, score);
        if (violation <= idle)
            return violation;
        double curvature = model.Diagonal(slot),
            pull = score + (curvature * b),
            moved = double.CopySign(penalty.Threshold(slot, 0, Math.Abs(pull), curvature), pull) + 0.0;
        if (isLazy && moved * b > 0)
            return violation;
        model.Move(slot, moved - b);
        (b, set.HasEntered[slot]) = (moved, true);
        return violation;
    }

    private double Update(QuadraticModel model, int member, Slab<double> b, double size, double idle)
    {
        int start = set.Start(member);
        Slab<double> pull = _pull[..b.Length];
        if (b.Length == 1)
            pull[0] = model.Score(start);
        else
            model.Scores(start, pull);
        double violation = penalty.Violation(member, b, pull);
        if (violation <= idle)
            return violation;

        Slab<double> smoothing = penalty.IsSmoothed ? penalty.Smoothing(member) : default;
        double own = smoothing.IsEmpty ? 0 : smoothing[0];
        double curvature = penalty.SafeCurvature(member, b.Length == 1 ? model.Diagonal(start) + own : BlockCurvature(model, member));
        for (int k = 0; k < smoothing.Length; k++)
            pull[k] -= smoothing[k] * b[k];
        for (int k = 0; k < b.Length; k++)
            pull[k] += curvature * b[k];
        double newSize = Shrink(member, size, pull, curvature);
        for (int k = 0; k < b.Length; k++)
            (pull[k], b[k]) = (pull[k] - b[k], pull[k]);

        if (b.Length == 1)
            model.Move(start, pull[0]);
        else
            model.Move(start, pull);
        set.HasEntered[member] = true;
        if (!penalty.IsConvex && penalty.IsScalar)
            ChangedPiece |= (size == 0) != (newSize == 0) || penalty.PieceAt(member, size).Low != penalty.PieceAt(member, newSize).Low;
        return violation;
    }

    /// <summary>Turns a member's pull into its new coefficients, and returns their norm before any limits.</summary>
    private double Shrink(int member, double size, Slab<double> pull, double curvature)
    {
        double force = WorkingSet.Norm(pull),
            newSize = penalty.Threshold(member, size, force, curvature);
        Slab<int> columns = set.Part(set.Columns, member);
        for (int k = 0; k < pull.Length && pull.Length > 1 && penalty.Plan.HasLimits; k++)
        {
            if (newSize == 0 || !penalty.Plan.IsAtLimit(columns[k], pull[k] / force * newSize))
                continue;
            penalty.MinimiseWithinLimits(member, pull, curvature);
            return newSize;
        }

        for (int k = 0; k < pull.Length; k++)
            pull[k] = newSize == 0 ? 0 : penalty.Plan.Clamp(columns[k], pull[k] / force * newSize);
        return newSize;
    }

    private double BlockCurvature(QuadraticModel model, int member)
    {
        if (blockBound == 0)
            return CurvatureRatio * set.Spreads[member] * set.Spreads[member];
        double largest = 0;
        for (int slot = set.Start(member); slot < set.Start(member + 1); slot++)
            largest = double.MaxNative(largest, model.Diagonal(slot));
        return blockBound * largest;
    }
}

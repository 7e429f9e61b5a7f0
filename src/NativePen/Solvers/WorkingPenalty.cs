using System.Runtime.CompilerServices;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>The largest violations among the members that have entered, and among those still waiting, and the norm of all.</summary>
internal readonly record struct Violations(double Entered, double Waiting, double Norm);

/// <summary>
/// The whole penalty of <see cref="PenaltyPlan"/> at one lambda, for each member of the working set, as a function of its norm.
/// </summary>
internal sealed class WorkingPenalty<TPenalty>(Arena arena, TPenalty penalty, PenaltyPlan plan, WorkingSet set)
    where TPenalty : struct, IPenalty
{
    // Stepping with this much more curvature than the penalty takes away keeps each block's problem convex.
    private const double ConvexMargin = 1.05;

    private readonly Slab<double> _levels = arena.Take<double>(plan.BlockCount);
    private readonly Slab<double> _ridges = arena.Take<double>(plan.BlockCount);
    private readonly Slab<double> _stretches = arena.Take<double>(plan.BlockCount);

    public bool IsConvex => penalty.Concavity == 0;

    /// <summary>Descent then follows the penalty's tangents, and <see cref="Leaps{TFamily, TPenalty}"/> looks beyond them.</summary>
    public static bool Leaps => default(TPenalty) is ILeapingPenalty;

    public PenaltyPlan Plan => plan;

    public bool IsScalar => plan.IsScalar;

    /// <summary>Single columns under a convex penalty, with no limits.</summary>
    public bool IsPlain => IsConvex && plan.IsScalar && !plan.HasLimits;

    public bool IsSmoothed => !plan.Smoothing.IsEmpty;

    /// <summary>For the caller to fill when the plan rescales.</summary>
    public Slab<double> Stretches => _stretches[..set.Count];

    public void Set(double lambda)
    {
        Slab<int> blocks = set.Blocks;
        (Slab<double> factors, Slab<double> ridgeFactors) = (plan.Factors, plan.RidgeFactors.IsEmpty ? plan.Factors : plan.RidgeFactors);
        (double level, double ridge) = (plan.Alpha * lambda, (1 - plan.Alpha) * lambda / plan.RidgeScale);
        for (int member = 0; member < blocks.Length; member++)
        {
            (double factor, double ridgeFactor) = (factors[blocks[member]], ridgeFactors[blocks[member]]);
            (_levels[member], _ridges[member]) = (factor == 0 ? 0 : level * factor, ridgeFactor == 0 ? 0 : ridge * ridgeFactor);
        }

        if (!plan.Rescale)
            Stretches.Span.Fill(plan.Stretch);
    }

    /// <summary>The slope at zero. Without one the penalty is smooth, and zero is no special point.</summary>
    public double Level(int member) => _levels[member];

    /// <summary>
    /// The curvature that smoothing adds to each of a member's columns, if the plan has any. Only totals and violations count it.
    /// </summary>
    public Slab<double> Smoothing(int member) => plan.Smoothing.Slice(plan.FirstColumn(set.Blocks[member]), plan.Size(set.Blocks[member]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(int member, double size)
    {
        double stretch = _stretches[member];
        double value = penalty.Value(stretch * size, _levels[member]);
        return (stretch == 1 ? value : value / stretch) + (_ridges[member] * stretch * size * size / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(int member, double size)
    {
        double stretched = _stretches[member] * size;
        return penalty.Slope(stretched, _levels[member]) + (_ridges[member] * stretched);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Piece PieceAt(int member, double size)
    {
        double stretch = _stretches[member];
        if (_levels[member] == 0)
            return new(double.NegativeInfinity, double.PositiveInfinity, stretch * _ridges[member]);
        Piece piece = penalty.PieceAt(stretch * size, _levels[member]);
        double bend = stretch * (piece.Bend + _ridges[member]);
        return stretch == 1 ? piece with { Bend = bend } : new(piece.Low / stretch, piece.High / stretch, bend);
    }

    public double SafeCurvature(int member, double curvature)
    {
        double least = _levels[member] == 0 || Leaps ? 0 : ConvexMargin * penalty.Concavity * _stretches[member];
        return curvature > least ? curvature : least;
    }

    /// <summary>The new norm of a member that has this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Threshold(int member, double size, double z, double curvature)
    {
        if (Leaps)
            return Math.Max(z - Slope(member, size), 0) / curvature;
        double stretch = _stretches[member];
        return stretch == 1
            ? penalty.Threshold(z, curvature + _ridges[member], _levels[member])
            : penalty.Threshold(z, (curvature / stretch) + _ridges[member], _levels[member]) / stretch;
    }

    public double Total(Slab<double> b)
    {
        double total = 0;
        if (IsScalar)
        {
            for (int slot = 0, size = set.Size; slot < size; slot++)
                total += b[slot] == 0 ? 0 : Value(slot, Math.Abs(b[slot]));
            return total;
        }

        for (int member = 0; member < set.Count; member++)
        {
            if (WorkingSet.Norm(set.Part(b, member)) is double size and not 0)
                total += Value(member, size);
            if (IsSmoothed)
                total += Kernels.Square(set.Part(b, member), 0, Smoothing(member)) / 2;
        }

        return total;
    }

    /// <summary>For a single column with no limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Violation(int slot, double b, double score)
    {
        double slope = Slope(slot, Math.Abs(b));
        return (b == 0 ? Math.Abs(score) - slope : Math.Abs(score - double.CopySign(slope, b))) * set.InverseSpread(slot);
    }

    /// <summary>How far a member is from stationary, in the units of a standardised column's score.</summary>
    public double Violation(int member, Slab<double> b, Slab<double> scores)
    {
        if (b.Length == 1 && !IsSmoothed && !plan.HasLimits)
            return Violation(member, b[0], scores[0]);
        double size = WorkingSet.Norm(b);
        if (plan.HasLimits)
            return LimitedViolation(member, b, size, scores);
        if (size == 0)
            return (WorkingSet.Norm(scores) - (Leaps ? Slope(member, 0) : _levels[member])) / set.Spreads[member];
        double pull = Slope(member, size) / size,
            squares = 0;
        if (!IsSmoothed)
            return Math.Sqrt(Kernels.SquaredGap(scores, pull, b)) * set.InverseSpread(member);
        Slab<double> smoothing = Smoothing(member);
        for (int k = 0; k < b.Length; k++)
        {
            double miss = scores[k] - ((pull + smoothing[k]) * b[k]);
            squares += miss * miss;
        }

        return Math.Sqrt(squares) / set.Spreads[member];
    }

    public Violations Violations()
    {
        double entered = 0,
            waiting = 0,
            squares = 0;
        Slab<double> b = set.B,
            scores = set.Scores;
        Slab<bool> hasEntered = set.HasEntered;
        bool isSingle = IsScalar && !plan.HasLimits;
        for (int member = 0; member < hasEntered.Length; member++)
        {
            double violation = isSingle
                ? Violation(member, b[member], scores[member])
                : Violation(member, set.Part(b, member), set.Part(scores, member));
            squares += violation > 0 ? violation * violation : 0;
            if (hasEntered[member])
                entered = Math.Max(entered, violation);
            else
                waiting = Math.Max(waiting, violation);
        }

        return new(entered, waiting, Math.Sqrt(squares));
    }

    /// <summary>
    /// Turns a member's pull into the coefficients that minimise its model within the limits. They are the pull times some t, clamped, and
    /// t (curvature + slope / norm) = 1, whose left side rises with t.
    /// </summary>
    public void MinimiseWithinLimits(int member, Slab<double> pull, double curvature)
    {
        int first = plan.FirstColumn(set.Blocks[member]);
        double stiffness = curvature + (_ridges[member] * _stretches[member]),
            level = _levels[member],
            low = 0,
            high = 1 / stiffness;
        for (int halving = 0; halving < 100 && high - low > 1e-16 * high; halving++)
        {
            double middle = (low + high) / 2,
                squares = 0;
            for (int k = 0; k < pull.Length; k++)
                squares += Math.Pow(plan.Clamp(first + k, middle * pull[k]), 2);
            (low, high) = middle * (stiffness + (level / Math.Sqrt(squares))) < 1 ? (middle, high) : (low, middle);
        }

        for (int k = 0; k < pull.Length; k++)
            pull[k] = plan.Clamp(first + k, low * pull[k]);
    }

    private double LimitedViolation(int member, Slab<double> b, double size, Slab<double> scores)
    {
        int first = plan.FirstColumn(set.Blocks[member]);
        double pull = size == 0 ? 0 : Slope(member, size) / size,
            squares = 0;
        for (int k = 0; k < b.Length; k++)
        {
            double miss = plan.Felt(first + k, b[k], scores[k] - (pull * b[k]));
            squares += miss * miss;
        }

        return (Math.Sqrt(squares) - (size == 0 ? _levels[member] : 0)) / set.Spreads[member];
    }
}

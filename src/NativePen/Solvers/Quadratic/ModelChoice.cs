using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>Chooses the cheapest model for the working set as it grows, and says when newer curvatures would repay their cost.</summary>
internal sealed class ModelChoice
{
    // A Gram matrix of less arithmetic than this costs no more than the overheads of a step.
    private const double LeastDearGram = 5e5;

    // A sparse Gram matrix is kept from the start if it takes under this much arithmetic, and up to this size once sweeps have failed.
    private const double CheapSparseGram = 3e6;
    private const int MostSparseSlots = 1500;
    private const int LeastPatience = 30;

    // A new Hessian is of no use until the curvatures have changed by this share; or if it costs next to nothing, by that one.
    private const double LeastDrift = 0.05;
    private const double LeastCheapDrift = 1e-3;

    private readonly ColumnCosts _costs;
    private readonly WorkingSet _set;
    private readonly ResidualModel _residual;
    private readonly SingleModel? _single;
    private readonly Slab<double> _curvatures;
    private bool _mayRound;

    public ModelChoice(Job job, IColumns design, WorkingSet set, bool isScalar, bool isQuadratic)
    {
        (_costs, _set, _curvatures) = (design.Costs, set, job.Arena.Take<double>(design.Rows));
        HasCheapGram = isScalar && _costs.GramPasses is not null;
        bool suitsSingle = SingleModel.Suits(design);

        // Blocks have no use for a factor of the Gram matrix, so it only pays while it is smaller than the columns, or lasts.
        double mostSlots = isScalar ? int.MaxValue : 1 + (design.Rows * (isQuadratic ? 1.5 : 0.4) * (suitsSingle ? 0.5 : 1));
        int capacity = GramLimit = (int)Math.Min(GramModel.CapacityFor(_costs, design.Count), mostSlots);
        if (_costs.IsSparse)
        {
            // Made all at once, or from short rows, it is cheap at any size.
            if ((!isQuadratic || capacity < design.Count) && !HasCheapGram)
                GramLimit = (int)Math.Min(capacity, Math.Max(24, Math.Sqrt(CheapSparseGram / _costs.Depth)));
            capacity = Math.Max(capacity, (int)Math.Min(Math.Min(design.Count, mostSlots), MostSparseSlots));
        }

        Gram = new(job, design, set, _curvatures, capacity);
        _residual = new(job.Arena, design, set, _curvatures);
        _single = suitsSingle && capacity < design.Count ? new(job, design, set, _curvatures) : null;
    }

    public GramModel Gram { get; }

    /// <summary>The most slots for which the Gram matrix is used at present.</summary>
    public int GramLimit { get; private set; }

    /// <summary>Whether it costs only a few passes at any size.</summary>
    public bool HasCheapGram { get; }

    public bool UsesGram => _set.Size <= GramLimit;

    public QuadraticModel Model =>
        UsesGram ? Gram
        : _mayRound && _set.Size <= _single?.Capacity ? _single
        : _residual;

    /// <summary>The passes that one lambda may take before <see cref="Widen"/> is due: about the cost of a factor.</summary>
    public int Patience => (int)Math.Max(LeastPatience, (double)_set.Size * _set.Size / (30 * _costs.Depth));

    public bool CanWiden => !UsesGram && _set.Size <= Gram.Capacity;

    /// <summary>In steps, as measured with AVX2: a matrix product does about four times the arithmetic of a pass in the same time.</summary>
    public double RefreshCost =>
        !UsesGram ? 1
        : _costs.Depth * _set.Size * _set.Size < LeastDearGram ? 0
        : _costs.IsSparse ? Math.Min(_set.Size / 12.0, _costs.GramPasses / 2 ?? double.PositiveInfinity)
        : _set.Size / 16.0 * (1 + (_set.Size / (1.5 * _costs.Depth)));

    /// <summary>Sweeps are failing: from now on, use a Gram matrix as far as there is room.</summary>
    public void Widen() => GramLimit = Gram.Capacity;

    /// <param name="mayRound">Whether floats will do.</param>
    /// <param name="isConvex">A quadratic loss takes its scores from the Gram matrix too, which only a convex fit can bear rounded.</param>
    public void AllowRounding(bool mayRound, bool isConvex) => (_mayRound, Gram.MayRound) = (mayRound, mayRound && isConvex);

    public void Retain(Slab<int> oldSlots)
    {
        Gram.Retain(oldSlots);
        _residual.Retain(oldSlots);
        _single?.Retain(oldSlots);
    }

    /// <summary>Whether to take these curvatures, after so many steps with the last.</summary>
    public bool IsStale(Slab<double> curvatures, int steps)
    {
        double cost = RefreshCost;
        return steps >= cost
            && (
                steps > 8 * (cost + 1)
                || !(
                    Kernels.AbsoluteGap(curvatures, _curvatures)
                    <= (cost < 1 ? LeastCheapDrift : LeastDrift) * TensorPrimitives.Sum<double>(curvatures)
                )
            );
    }

    public void Refresh(Slab<double> curvatures)
    {
        curvatures.CopyTo(_curvatures);
        Gram.Invalidate();
        _residual.Invalidate();
        _single?.Invalidate();
    }
}

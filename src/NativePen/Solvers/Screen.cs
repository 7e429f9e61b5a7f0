using System.Numerics;
using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Solvers;

/// <summary>
/// Watches the penalised blocks outside the working set. A block's pull is the norm of its scores over its factor, and it must enter once
/// that exceeds alpha lambda. Forecasts only save time; the check decides.
/// </summary>
internal sealed class Screen
{
    // With more than this share of the blocks awake, reading all in order is as quick. A sparse matrix reads all at once far more quickly.
    private const double MostAwake = 0.6;
    private const double MostSparseAwake = 0.15;

    // Fewer entries are read as quickly as they are bounded.
    private const double LeastBounded = 5e4;

    private readonly ResidualDrift? _drift;
    private readonly IColumns _design;
    private readonly PenaltyPlan _plan;
    private readonly Outsiders _outsiders;
    private readonly Slab<int> _columns,
        _chosen,
        _doubtful;
    private readonly Slab<double> _products,
        _errors,
        _ranks;

    public Screen(Arena arena, IColumns design, PenaltyPlan plan, WorkingSet set, Slab<double> weights, bool isConvex)
    {
        // A non-convex path needs every forecast, and limits hide some scores.
        _drift = isConvex && !plan.HasLimits && design.Costs.Entries >= LeastBounded ? new(arena, weights) : null;
        (_design, _plan, _outsiders) = (design, plan, new(arena, design, plan, set));
        (_chosen, _doubtful, _ranks) = (
            arena.Take<int>(plan.BlockCount),
            arena.Take<int>(plan.BlockCount),
            arena.Take<double>(plan.BlockCount)
        );
        (_columns, _products, _errors) = (
            arena.Take<int>(design.Count),
            arena.Take<double>(design.Count),
            arena.Take<double>(design.Count)
        );
    }

    private enum Look
    {
        Glance,
        Estimate,
        Exact,
    }

    public bool IsEmpty => _outsiders.IsEmpty;

    /// <summary>Blocks have joined the working set.</summary>
    public void Invalidate() => _outsiders.Invalidate();

    public void NoteLeaving(int block, double norm, double lastNorm) => _outsiders.Return(block, norm, lastNorm);

    public Slab<int> All()
    {
        _outsiders.Update();
        int count = 0;
        for (int place = 0; place < _outsiders.Blocks.Length; place++)
        {
            if (_outsiders.Scales[place] > 0)
                _chosen[count++] = _outsiders.Blocks[place];
        }

        return _chosen[..count];
    }

    /// <summary>The largest pull, exactly. Wide data will be glanced at anyway, and a glance leaves few blocks that could have it.</summary>
    public double LargestPull(Slab<double> residuals)
    {
        _outsiders.Update();
        (Slab<double> pulls, Slab<double> scales) = (_outsiders.Pulls, _outsiders.Scales);
        bool isWide = _design.Count > _design.Rows;
        Measure(_outsiders.Blocks, residuals, isWide ? Look.Glance : Look.Exact, heedsLimits: false);
        double least = 0,
            largest = 0;
        for (int place = 0; place < pulls.Length; place++)
            least = Math.Max(least, (pulls[place] = Math.Abs(_products[place]) * scales[place]) - (_errors[place] * scales[place]));
        int count = 0;
        for (int place = 0; place < pulls.Length; place++)
        {
            if (scales[place] > 0 && pulls[place] + (_errors[place] * scales[place]) >= (1 - 1e-12) * least)
                (_chosen[count], _products[count++]) = (_outsiders.Blocks[place], _products[place]);
        }

        if (isWide)
            Measure(_chosen[..count], residuals, Look.Exact, heedsLimits: false);
        for (int k = 0; k < count; k++)
            largest = Math.Max(largest, Math.Abs(_products[k]) / _plan.Factors[_chosen[k]]);
        return largest;
    }

    /// <summary>
    /// The blocks whose pull, carried on in a straight line for <paramref name="reach"/> times its last change, passes a level.
    /// </summary>
    public Slab<int> Forecast(double level, double reach, int most)
    {
        _outsiders.Update();
        (Slab<double> pulls, Slab<double> lastPulls) = (_outsiders.Pulls, _outsiders.LastPulls);
        int count = 0,
            width = Vector<double>.Count;
        for (int start = 0; start < pulls.Length; start += width)
        {
            int end = Math.Min(start + width, pulls.Length);
            if (
                end - start == width
                && Load(pulls, start) is var now
                && Vector.LessThanAll(now + (reach * (now - Load(lastPulls, start))), new(level))
            )
            {
                Store(now, lastPulls, start);
                continue;
            }

            for (int place = start; place < end; place++)
            {
                double expected = pulls[place] + (reach * (pulls[place] - lastPulls[place]));
                lastPulls[place] = pulls[place];
                if (expected > level && _outsiders.Scales[place] > 0)
                    (_chosen[count], _ranks[count++]) = (_outsiders.Blocks[place], -expected);
            }
        }

        return Strongest(count, most);
    }

    /// <summary>The blocks that break the optimality conditions by more than the tolerance. Each look is closer, and at fewer.</summary>
    public Slab<int> Check(Slab<double> residuals, double level, double tolerance, int most)
    {
        _outsiders.Update();
        int count = Awaken(residuals, level) is int awake ? GlanceAt(awake, residuals, level) : GlanceAtAll(residuals, level),
            violators = 0;
        (Slab<double> pulls, Slab<double> scales) = (_outsiders.Pulls, _outsiders.Scales);
        for (Look look = Look.Estimate; count > 0; look++)
        {
            for (int k = 0; k < count; k++)
                _chosen[violators + k] = _outsiders.Blocks[_doubtful[k]];
            Measure(_chosen.Slice(violators, count), residuals, look, heedsLimits: true);
            int left = 0;
            for (int k = 0; k < count; k++)
            {
                int place = _doubtful[k],
                    block = _outsiders.Blocks[place];
                double norm = Math.Abs(_products[k]),
                    bound = (level * _plan.Factors[block]) + (tolerance * _outsiders.Spreads[place]);
                pulls[place] = norm * scales[place];
                if (norm - _errors[k] > bound)
                    (_chosen[violators], _ranks[violators++]) = (block, -pulls[place]);
                else if (norm + _errors[k] > bound)
                    _doubtful[left++] = place;
            }

            count = left;
        }

        return Strongest(violators, most);
    }

    /// <summary>Carries the bounds forward. Lists the places whose bound now passes the level, or returns null if too many do.</summary>
    private int? Awaken(Slab<double> residuals, double level)
    {
        if (_drift is null)
            return null;
        (double multiple, double remainder) = _drift.Follow(residuals);
        Slab<double> bounds = _outsiders.Bounds;
        TensorPrimitives.Multiply<double>(bounds, multiple, bounds);
        Kernels.Add(remainder, _outsiders.Spreads, bounds);
        int count = ListAbove(level, (int)((_design.Costs.IsSparse ? MostSparseAwake : MostAwake) * bounds.Length));
        if (count < 0)
            return null;
        TensorPrimitives.Multiply<double>(_outsiders.Pulls, multiple, _outsiders.Pulls);
        return count;
    }

    /// <summary>Notes the pulls of the places listed, and leaves listed those in doubt.</summary>
    private int GlanceAt(int awake, Slab<double> residuals, double level)
    {
        (Slab<double> pulls, Slab<double> scales, Slab<double> bounds) = (_outsiders.Pulls, _outsiders.Scales, _outsiders.Bounds);
        (Slab<int> blocks, Slab<int> places) = (_outsiders.Blocks, _doubtful);
        for (int k = 0; k < awake; k++)
            _chosen[k] = blocks[places[k]];
        if (awake > 0)
            Measure(_chosen[..awake], residuals, Look.Glance, heedsLimits: true);
        int count = 0;
        for (int k = 0; k < awake; k++)
        {
            int place = places[count] = places[k];
            double norm = Math.Abs(_products[k]);
            (pulls[place], bounds[place]) = (norm * scales[place], norm + _errors[k]);
            count += bounds[place] * scales[place] > level ? 1 : 0;
        }

        return count;
    }

    /// <summary>The same for every place.</summary>
    private int GlanceAtAll(Slab<double> residuals, double level)
    {
        Measure(_outsiders.Blocks, residuals, Look.Glance, heedsLimits: true);
        Slab<double> norms = _products[.._outsiders.Blocks.Length];
        TensorPrimitives.Abs<double>(norms, norms);
        TensorPrimitives.Multiply<double>(norms, _outsiders.Scales, _outsiders.Pulls);
        TensorPrimitives.Add<double>(norms, _errors[..norms.Length], _outsiders.Bounds);
        return ListAbove(level, int.MaxValue);
    }

    /// <summary>Lists the places whose bound passes the level, and returns how many, or -1 if that is more than the most.</summary>
    private int ListAbove(double level, int most)
    {
        const int Run = 64;
        (Slab<double> bounds, Slab<double> scales, Slab<int> places) = (_outsiders.Bounds, _outsiders.Scales, _doubtful);
        int count = 0,
            start = 0;
        for (; start <= bounds.Length - Run && count <= most; start += Run)
        {
            ulong above = 0;
            for (int k = 0; k < Run; k += Vector<double>.Count)
                above |= (ulong)Lanes.Bits(Vector.GreaterThan(Load(bounds, start + k) * Load(scales, start + k), new(level))) << k;
            for (; above != 0; above &= above - 1)
                places[count++] = start + BitOperations.TrailingZeroCount(above);
        }

        for (; start < bounds.Length && count <= most; start++)
        {
            if (bounds[start] * scales[start] > level)
                places[count++] = start;
        }

        return count > most ? -1 : count;
    }

    /// <summary>Gives each block one product, whose size is the norm of its scores, and a bound on that norm's error.</summary>
    private void Measure(Slab<int> blocks, Slab<double> residuals, Look look, bool heedsLimits)
    {
        Slab<int> columns = _plan.IsScalar ? blocks : ColumnsOf(blocks);
        if (look == Look.Glance)
            _design.GlanceProducts(columns, residuals, _products, _errors);
        else if (look == Look.Estimate)
            _design.EstimateProducts(columns, residuals, _products, _errors);
        else
            _design.Products(columns, residuals, _products);
        if (look == Look.Exact)
            _errors[..columns.Length].Span.Clear();
        for (int k = 0; k < columns.Length && heedsLimits && _plan.HasLimits; k++)
            _products[k] = _plan.Felt(columns[k], 0, _products[k]);
        for (int k = 0, start = 0; k < blocks.Length && !_plan.IsScalar; k++)
        {
            int size = _plan.Size(blocks[k]);
            (_products[k], _errors[k]) = (WorkingSet.Norm(_products.Slice(start, size)), WorkingSet.Norm(_errors.Slice(start, size)));
            start += size;
        }
    }

    private Slab<int> ColumnsOf(Slab<int> blocks)
    {
        int count = 0;
        foreach (int block in blocks)
        {
            for (int column = _plan.FirstColumn(block), end = column + _plan.Size(block); column < end; column++)
                _columns[count++] = column;
        }

        return _columns[..count];
    }

    private Slab<int> Strongest(int count, int most)
    {
        if (count > most)
            _ranks[..count].Span.Sort(_chosen[..count].Span);
        return _chosen[..Math.Min(count, most)];
    }
}

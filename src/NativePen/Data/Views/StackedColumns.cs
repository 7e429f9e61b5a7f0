using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>The design of K linear predictors: column j K + k is the inner column j in the rows k n to k n + n - 1, and 0 elsewhere.</summary>
internal sealed class StackedColumns : IColumns
{
    private readonly IStoredColumns _inner;
    private readonly int _outputs;
    private readonly Coupling? _coupling;
    private readonly Deal _working,
        _glanced;
    private readonly Slab<int> _held;
    private readonly Slab<double> _values,
        _errors,
        _weights,
        _moved;

    /// <param name="job">Owns the view.</param>
    /// <param name="inner">The design of one predictor.</param>
    /// <param name="outputs">K.</param>
    /// <param name="isCoupled">Whether the outputs are the classes of a multinomial, whose weights are read by <see cref="Coupling"/>.</param>
    public StackedColumns(Job job, StandardizedColumns inner, int outputs, bool isCoupled)
    {
        if ((long)Math.Max(inner.Rows, inner.Count) * outputs > 200_000_000)
            throw job.Refuse("y", $"has {outputs} outputs. Their number times that of the rows or columns may be at most 200 million.");
        (_inner, _outputs) = (inner.Stored, outputs);
        (Rows, Count) = (inner.Rows * outputs, inner.Count * outputs);
        Arena arena = job.Arena;
        (_working, _glanced) = (new(arena, inner.Count, outputs), new(arena, inner.Count, outputs));
        (_held, _values, _errors) = (arena.Take<int>(Count), arena.Take<double>(inner.Count), arena.Take<double>(inner.Count));
        (_weights, _moved) = (arena.Take<double>(inner.Rows), arena.Take<double>(inner.Rows));
        _coupling = isCoupled ? new(arena, inner.Rows, outputs) : null;
    }

    public int Rows { get; }

    public int Count { get; }

    public ColumnCosts Costs =>
        _inner.Costs with
        {
            Entries = _inner.Costs.Entries * _outputs,
            GramPasses = _inner.Costs.GramPasses * _outputs,
        };

    // In a row of the coupled matrix, the other entries add up to minus the diagonal one.
    public double BlockBound => _coupling is null ? 1 : 2;

    public void AllowRounding(bool isAllowed) => _inner.AllowRounding(isAllowed);

    public void Hold(Slab<int> columns)
    {
        TensorPrimitives.Divide<int>(columns, _outputs, _held);
        _inner.Hold(_held[..columns.Length]);
    }

    public double Spread(int column) => _inner.Spread(column / _outputs);

    public double Product(int column, ReadOnlySpan<double> v) =>
        _inner.Product(column / _outputs, v.Slice(column % _outputs * _inner.Rows, _inner.Rows));

    public void Products(Slab<int> columns, Slab<double> v, Slab<double> products)
    {
        Deal deal = _working.Of(columns);
        for (int k = 0; k < _outputs; k++)
        {
            _inner.Products(deal.Variables(k), Output(v, k), _values);
            deal.Put(k, _values, products);
        }
    }

    public void GlanceProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        Approximate(_inner.GlanceProducts, _glanced.Of(columns), v, products, errors);

    public void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        Approximate(_inner.EstimateProducts, _working.Of(columns), v, products, errors);

    public void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares)
    {
        if (columns.IsEmpty)
            return;
        Deal deal = _working.Of(columns);
        _coupling?.Read(weights);
        for (int k = 0; k < _outputs; k++)
        {
            _inner.Squares(deal.Variables(k), Between(k, k, weights), _values);
            deal.Put(k, _values, squares);
        }
    }

    public void ExtendGram(Slab<int> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        Deal deal = _working.Of(columns);
        _coupling?.Read(weights);
        for (int slot = first; slot < columns.Length && _coupling is null; slot++)
            gram.Column(slot)[..(slot + 1)].Span.Clear();
        for (int right = 0; right < _outputs; right++)
        {
            int known = new Places(deal.Places(right)).CountUpTo(first - 1);
            Slab<int> added = deal.Places(right)[known..];
            for (int left = 0; left < _outputs && !added.IsEmpty; left++)
            {
                if ((left == right || _coupling is not null) && deal.Places(left) is { IsEmpty: false } places)
                    _inner.Cross(
                        deal.Variables(left),
                        deal.Variables(right)[known..],
                        Between(left, right, weights),
                        new(gram, new(places), new(added))
                    );
            }
        }

        if (_coupling is null)
            new GramPart(gram, new(0, columns.Length), new(first, columns.Length - first)).Mirror();
    }

    public void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v)
    {
        (int variable, int output) = Math.DivRem(column, _outputs);
        int rows = _inner.Rows;
        if (_coupling is null)
        {
            _inner.AddWeighted(variable, factor, weights.Slice(output * rows, rows), v.Slice(output * rows, rows));
            return;
        }

        _moved.Span.Clear();
        _inner.AddWeighted(variable, factor, weights.Slice(output * rows, rows), _moved);
        _coupling.Spread(output, _moved, weights, v);
    }

    public void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v)
    {
        Deal deal = _working.Of(columns);
        for (int k = 0; k < _outputs; k++)
        {
            deal.Pick(k, b, _values);
            _inner.AddCombination(deal.Variables(k), _values, Output(v, k));
        }
    }

    public void Weigh(Slab<double> weights, Slab<double> v)
    {
        if (_coupling is null)
            TensorPrimitives.Multiply<double>(v, weights, v);
        else
            _coupling.Weigh(weights, v);
    }

    public Fall Track(Arena arena, Slab<double> weights) =>
        _inner is SparseColumns sparse
            ? new StackedSparseFall(arena, this, sparse, _coupling is not null, weights)
            : new StackedFall(arena, this, weights);

    private void Approximate(
        Action<Slab<int>, Slab<double>, Slab<double>, Slab<double>> approximate,
        Deal deal,
        Slab<double> v,
        Slab<double> products,
        Slab<double> errors
    )
    {
        for (int k = 0; k < _outputs; k++)
        {
            approximate(deal.Variables(k), Output(v, k), _values, _errors);
            deal.Put(k, _values, products);
            deal.Put(k, _errors, errors);
        }
    }

    private Slab<double> Between(int left, int right, Slab<double> weights) =>
        _coupling is null ? Output(weights, left) : _coupling.Between(left, right, weights, _weights);

    private Slab<double> Output(Slab<double> v, int output) => v.Slice(output * _inner.Rows, _inner.Rows);

    /// <summary>A block is one column in each output, so dealing it would cost more than its arithmetic.</summary>
    private sealed class StackedFall(Arena arena, StackedColumns view, Slab<double> weights) : Fall(arena, view, weights)
    {
        private readonly Slab<double> _move = arena.Take<double>(view.Rows),
            _ones = arena.Filled(view._inner.Rows, 1.0);

        public override void Products(Slab<int> columns, Slab<double> products)
        {
            for (int k = 0, variable = columns[0] / view._outputs; k < columns.Length; k++)
                products[k] = view._inner.Product(variable, view.Output(Values, k));
        }

        public override void Move(Slab<int> columns, Slab<double> changes)
        {
            int variable = columns[0] / view._outputs;
            if (view._coupling is null)
            {
                for (int k = 0; k < columns.Length; k++)
                    view._inner.AddWeighted(variable, changes[k], view.Output(Weights, k), view.Output(Values, k));
                return;
            }

            _move.Span.Clear();
            for (int k = 0; k < columns.Length; k++)
                view._inner.AddWeighted(variable, changes[k], _ones, view.Output(_move, k));
            view._coupling.Weigh(Weights, _move);
            Kernels.Add(1, _move, Values);
        }
    }
}

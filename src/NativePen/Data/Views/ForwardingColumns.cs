using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>The base of a view that does most things by asking another.</summary>
internal abstract class ForwardingColumns(IColumns inner) : IColumns
{
    public int Rows { get; } = inner.Rows;

    public int Count { get; } = inner.Count;

    public virtual ColumnCosts Costs { get; } = inner.Costs;

    public double BlockBound => Inner.BlockBound;

    protected IColumns Inner { get; } = inner;

    public void AllowRounding(bool isAllowed) => Inner.AllowRounding(isAllowed);

    public void Hold(Slab<int> columns) => Inner.Hold(columns);

    public double Spread(int column) => Inner.Spread(column);

    public double Product(int column, ReadOnlySpan<double> v) => Inner.Product(column, v);

    public void Products(Slab<int> columns, Slab<double> v, Slab<double> products) => Inner.Products(columns, v, products);

    public void GlanceProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        Inner.GlanceProducts(columns, v, products, errors);

    public void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        Inner.EstimateProducts(columns, v, products, errors);

    public void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares) => Inner.Squares(columns, weights, squares);

    public virtual void ExtendGram(Slab<int> columns, int first, Slab<double> weights, SquareMatrix gram) =>
        Inner.ExtendGram(columns, first, weights, gram);

    public virtual void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v) =>
        Inner.AddWeighted(column, factor, weights, v);

    public void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v) => Inner.AddCombination(columns, b, v);

    public virtual void Weigh(Slab<double> weights, Slab<double> v) => Inner.Weigh(weights, v);

    public virtual Fall Track(Arena arena, Slab<double> weights) => Inner.Track(arena, weights);
}

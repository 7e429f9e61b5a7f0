using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// All that a solver may ask of the design Z. Standardising, an intercept, folds and sparse storage are views behind it. So are K linear
/// predictors: their view has K times the rows, and one column for each coefficient. A view may couple the rows that belong to one
/// observation, and diag(weights) below then stands for that matrix.
/// </summary>
internal interface IColumns : IGramSource
{
    int Rows { get; }

    int Count { get; }

    ColumnCosts Costs => new(Rows, (double)Rows * Count);

    /// <summary>A multiple of a block's largest diagonal curvature that bounds its curvature in any direction, or 0 if none is known.</summary>
    double BlockBound => 0;

    /// <summary>Until further notice, whether bulk products may read the columns rounded to single precision.</summary>
    void AllowRounding(bool isAllowed) { }

    /// <summary>Until further notice, these columns will be read again and again, in this order. A fall must be reset afterwards.</summary>
    void Hold(Slab<int> columns) { }

    /// <summary>A column's weighted root mean square. It is 0 for a column that must stay out of the fit.</summary>
    double Spread(int column);

    /// <summary>z' v.</summary>
    double Product(int column, ReadOnlySpan<double> v);

    /// <summary>Z' v for some columns.</summary>
    void Products(Slab<int> columns, Slab<double> v, Slab<double> products);

    /// <summary>Z' v as cheaply as the view can, with a sure bound on each error.</summary>
    void GlanceProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        EstimateProducts(columns, v, products, errors);

    /// <summary>Z' v to about four digits, with a sure bound on each error.</summary>
    void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors);

    /// <summary>The diagonal of Z' diag(weights) Z.</summary>
    void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares);

    /// <summary>v += factor * weights * z.</summary>
    void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v);

    /// <summary>v += Z b.</summary>
    void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v);

    /// <summary>v *= weights.</summary>
    void Weigh(Slab<double> weights, Slab<double> v) => TensorPrimitives.Multiply<double>(v, weights, v);

    /// <summary>Follows diag(weights) Z d as single columns move. The weights may change between one reset and the next.</summary>
    Fall Track(Arena arena, Slab<double> weights) => new(arena, this, weights);
}

/// <summary>What a solver needs to know to choose its route.</summary>
/// <param name="Depth">The cost of a product with one column, in dense numbers read.</param>
/// <param name="Entries">How many numbers the data take, which bounds the memory that a solver may spend.</param>
/// <param name="IsSparse">Whether a Gram matrix costs a product for each entry, with no gain from blocking.</param>
internal readonly record struct ColumnCosts(double Depth, double Entries, bool IsSparse = false)
{
    /// <summary>The passes over some columns that their Gram matrix costs, if that does not grow with their number.</summary>
    public double? GramPasses { get; init; }
}

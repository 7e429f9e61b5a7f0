using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// All that a solver may ask of the design Z. Standardising, an intercept, folds and sparse storage are views behind it. So are K linear
/// predictors: their view has K times the rows, and one column for each coefficient.
/// </summary>
internal interface IColumns : IGramSource
{
    int Rows { get; }

    int Count { get; }

    /// <summary>A column's weighted root mean square. It is 0 for a column that must stay out of the fit.</summary>
    double Spread(int column);

    /// <summary>z' v.</summary>
    double Product(int column, ReadOnlySpan<double> v);

    /// <summary>Z' v for some columns.</summary>
    void Products(Slab<int> columns, Slab<double> v, Slab<double> products);

    /// <summary>Z' v as cheaply as the view can, with a sure bound on each error.</summary>
    void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors);

    /// <summary>The diagonal of Z' diag(weights) Z.</summary>
    void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares);

    /// <summary>v += factor * weights * z.</summary>
    void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v);

    /// <summary>v += Z b.</summary>
    void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v);
}

using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>Gives a loss's curvature in some of the coefficients.</summary>
internal interface IGramSource
{
    /// <summary>Fills Z' diag(weights) Z, or what stands for it, from position <paramref name="first"/> of the columns on.</summary>
    void ExtendGram(Slab<int> columns, int first, Slab<double> weights, SquareMatrix gram);
}

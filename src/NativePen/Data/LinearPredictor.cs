using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// Sums of columns times coefficients, for predictions and simulations. No operation is fused, so equal rows get equal sums, and every
/// instruction set gets the same bits.
/// </summary>
internal static class LinearPredictor
{
    /// <summary>eta += x beta.</summary>
    public static void Add(Job job, DenseMatrix x, ReadOnlySpan<double> beta, Span<double> eta)
    {
        for (int j = 0; j < beta.Length; j++)
            AddColumn(job, x.Column(j), beta[j], eta);
    }

    /// <summary>eta = x beta, for as many leading columns as there are coefficients.</summary>
    public static void Set(Job job, Matrix x, ReadOnlySpan<double> beta, Span<double> eta)
    {
        eta.Clear();
        for (int j = 0; j < beta.Length; j++)
            AddColumn(job, x.Column(j), beta[j], eta);
    }

    /// <summary>Refuses new rows whose predictions are not finite.</summary>
    public static void RequireFinite(Job job, ReadOnlySpan<double> eta)
    {
        if (!eta.IsEmpty && !TensorPrimitives.IsFiniteAll(eta))
            throw job.Refuse("newx", "has values so large that a prediction overflows.");
    }

    private static void AddColumn(Job job, ReadOnlySpan<double> column, double coefficient, Span<double> eta)
    {
        if (coefficient == 0)
            return;
        job.Checkpoint();
        TensorPrimitives.MultiplyAdd(column, coefficient, eta, eta);
    }
}

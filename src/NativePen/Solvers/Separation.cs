using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// Tells whether the loss falls for ever along some combination of columns, which does not depend on the rest of the model. Newton's steps
/// shrink quadratically near a finite optimum; under separation, complete or not, each goes on moving some linear predictor by about 1.
/// </summary>
internal static class Separation
{
    // A fit that runs off goes well past this before its score is small enough to stop. The test starts from here, and takes few enough
    // steps that curvatures stay clear of rounding.
    private const double FarEta = 5;
    private const int MostSteps = 20;

    /// <param name="job">Lends its threads.</param>
    /// <param name="design">The columns.</param>
    /// <param name="family">The outcome.</param>
    /// <param name="columns">Those that no penalty holds back.</param>
    /// <param name="b">Their coefficients in a converged fit.</param>
    public static bool Exists<TFamily>(Job job, IColumns design, TFamily family, int[] columns, double[] b) where TFamily : struct, IFamily
    {
        using var arena = new Arena();
        int rows = design.Rows, size = columns.Length;
        Slab<int> free = arena.Copy<int>(columns);
        Slab<double> step = arena.Copy<double>(b), shifts = arena.Filled(size, 0.0), eta = arena.Filled(rows, 0.0);
        design.AddCombination(free, step, eta);
        if (Extent(eta) < FarEta || !eta.Span.ContainsAnyExcept(eta[0])) return false;
        TensorPrimitives.Multiply<double>(eta, FarEta / Extent(eta), eta);

        Slab<double> residuals = arena.Take<double>(rows), curvatures = arena.Take<double>(rows);
        Slab<double> move = arena.Take<double>(rows), trial = arena.Take<double>(rows);
        double LossAt(double share, Slab<double> direction)
        {
            TensorPrimitives.MultiplyAdd<double>(direction, share, eta, trial);
            return family.Evaluate(trial, residuals, curvatures);
        }

        var gram = new SquareMatrix(arena, size);
        var factor = new Cholesky(job, arena, size);
        for (int count = 0; count < MostSteps; count++)
        {
            double farLoss = LossAt(1e8, eta), loss = LossAt(0, eta);
            if (farLoss < loss) return true;
            design.Products(free, residuals, step);
            design.ExtendGram(free, 0, curvatures, gram);
            factor.Clear();
            factor.Add(gram, [.. Enumerable.Range(0, size)], shifts);
            factor.Solve(step);
            move.Span.Clear();
            design.AddCombination(free, step, move);
            if (Extent(move) < 0.1) return false;
            for (double share = 1; LossAt(share, move) > loss + 1e-15 && share > 1e-9;) share /= 2;
            trial.CopyTo(eta);
        }

        return true;
    }

    private static double Extent(Slab<double> values) => Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
}

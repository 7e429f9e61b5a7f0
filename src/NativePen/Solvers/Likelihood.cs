using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>The true loss at some coefficients, with each row's residual and curvature.</summary>
/// <param name="arena">Holds the rows' vectors.</param>
/// <param name="design">The columns.</param>
/// <param name="family">The outcome.</param>
/// <param name="offset">Empty for none.</param>
internal sealed class Likelihood<TFamily>(Arena arena, IColumns design, TFamily family, Slab<double> offset)
    where TFamily : struct, IFamily
{
    private readonly Slab<double> _work = arena.Take<double>(design.Rows);

    public TFamily Family => family;

    public Slab<double> Eta { get; } = arena.Take<double>(design.Rows);

    public Slab<double> Residuals { get; } = arena.Take<double>(design.Rows);

    public Slab<double> Curvatures { get; } = arena.Take<double>(design.Rows);

    public double Loss { get; private set; }

    /// <summary>Whether the rows' vectors belong to the present coefficients.</summary>
    public bool IsCurrent { get; private set; }

    public void Evaluate(Slab<int> columns, Slab<double> b)
    {
        if (offset.IsEmpty)
            Eta.Span.Clear();
        else
            offset.CopyTo(Eta);
        design.AddCombination(columns, b, Eta);
        EvaluateAt(Eta);
    }

    /// <param name="eta">That of the present coefficients, offset included.</param>
    public void EvaluateAt(Slab<double> eta)
    {
        eta.CopyTo(Eta);
        Loss = family.Evaluate(Eta, Residuals, Curvatures);
        IsCurrent = true;
    }

    /// <summary>A quadratic loss is followed without a pass over the rows.</summary>
    public void Lower(double fall) => (Loss, IsCurrent) = (Loss - fall, false);

    public double MeanCurvature() => TFamily.Trace(Curvatures, family.Weights) / TensorPrimitives.Sum<double>(family.Weights);

    /// <summary>How far rounding can move the loss. With large counts or many rows that is far more than its own last digit.</summary>
    public double LossRounding() => (4e-16 * SumBySizeOfEta(Residuals)) + (double.IsFinite(Loss) ? 2e-17 * Eta.Length * Loss : 0);

    /// <summary>The same for a score, where it can be more than a tight tolerance allows.</summary>
    public double ScoreRounding() => 4e-15 * SumBySizeOfEta(Curvatures);

    /// <summary>The largest curvature of a row over its weight.</summary>
    public double CurvatureRatio()
    {
        double ratio = 0;
        for (int i = 0; i < Curvatures.Length; i++)
        {
            if (Curvatures[i] > ratio * family.Weights[i])
                ratio = Curvatures[i] / family.Weights[i];
        }

        return ratio;
    }

    /// <summary>The stretches of adaptive rescaling for some columns.</summary>
    public void Stretches(Slab<int> columns, Slab<double> stretches)
    {
        if (TFamily.IsQuadratic)
        {
            for (int k = 0; k < columns.Length; k++)
                stretches[k] = design.Spread(columns[k]) * design.Spread(columns[k]);
            return;
        }

        Slab<double> floored = _work,
            weights = family.Weights,
            curvatures = Curvatures;
        for (int i = 0; i < floored.Length; i++)
            floored[i] = double.MaxNative(curvatures[i], TFamily.RescalingFloor * weights[i]);
        design.Squares(columns, floored, stretches);
    }

    private double SumBySizeOfEta(Slab<double> byRow)
    {
        TensorPrimitives.Multiply<double>(byRow, Eta, _work);
        double sum = TensorPrimitives.SumOfMagnitudes<double>(_work);
        return double.IsFinite(sum) ? sum : 0;
    }
}

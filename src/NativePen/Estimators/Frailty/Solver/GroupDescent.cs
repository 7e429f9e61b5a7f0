using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>Coefficients that share a term, level * |beta|, of the penalty.</summary>
internal readonly record struct NormBlock(int Start, int Width, double Level);

/// <summary>
/// Minimises d'Sd / 2 - g'd + the blocks' terms at beta + d. Sweeps over the blocks find which are not zero, and Newton steps on those
/// finish, so correlated columns cost no more than others. Coefficients in no block stay as they are.
/// </summary>
internal sealed class GroupDescent(Job job)
{
    /// <summary>A score must pass its level by this share, or rounding would let in the copy of a column.</summary>
    public const double Slack = 1e-10;

    private const int MostRounds = 100;

    private readonly ResizableSquare _curvature = new(job.Arena);
    private readonly SubsetCholesky _factor = new(job);

    /// <param name="s">The quadratic's matrix.</param>
    /// <param name="blocks">Those without a penalty have width 1.</param>
    /// <param name="gradient">g, which is overwritten.</param>
    /// <param name="beta">Moved to the minimum.</param>
    /// <param name="tolerance">For the moves of the coefficients.</param>
    public void Minimise(ResizableSquare s, NormBlock[] blocks, double[] gradient, double[] beta, double tolerance)
    {
        if (Array.TrueForAll(blocks, block => block.Level == 0))
        {
            Polish(s, blocks, gradient, beta);
            return;
        }

        double[] trial = new double[beta.Length];
        double left = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            double moved = Sweep(s, blocks, gradient, beta, trial);
            if (moved < tolerance && left < tolerance)
                return;
            // As many sweeps as cost what the factorisation will.
            for (int sweep = 0; sweep <= beta.Length / 6 && moved >= tolerance; sweep++)
                moved = Sweep(s, blocks, gradient, beta, trial);
            left = Polish(s, Array.FindAll(blocks, block => block.Level == 0 || Norm(beta, block) > 0), gradient, beta);
        }
    }

    private static double Norm(ReadOnlySpan<double> values, NormBlock block)
    {
        ReadOnlySpan<double> own = values.Slice(block.Start, block.Width);
        return block.Width == 1 ? Math.Abs(own[0]) : Norms.Euclidean(own);
    }

    /// <summary>
    /// A single coefficient goes to its minimum. A group goes to zero if that is its minimum, else takes a majorised step.
    /// </summary>
    private double Sweep(ResizableSquare s, NormBlock[] blocks, double[] gradient, double[] beta, double[] trial)
    {
        job.Checkpoint();
        double moved = 0;
        foreach (NormBlock block in blocks)
        {
            (int start, int end) = (block.Start, block.Start + block.Width);
            double bound = 0;
            for (int j = start; j < end; j++)
            {
                Span<double> column = s[j];
                double rowSum = 0;
                trial[j] = gradient[j];
                for (int i = start; i < end; i++)
                    (trial[j], rowSum) = (trial[j] + (column[i] * beta[i]), rowSum + Math.Abs(column[i]));
                bound = Math.Max(bound, rowSum);
            }

            bool isZero = Norm(trial, block) <= block.Level * (1 + Slack);
            for (int j = start; j < end; j++)
                trial[j] = gradient[j] + (bound * beta[j]);
            double shrink = isZero ? 0 : Math.Max(1 - (block.Level / Math.Max(Norm(trial, block), double.Epsilon)), 0) / bound;
            for (int j = start; j < end; j++)
            {
                double value = shrink == 0 ? 0 : shrink * trial[j],
                    change = value - beta[j];
                if (change == 0)
                    continue;
                beta[j] = value;
                Kernels.Add(-change, s[j], gradient);
                moved = Math.Max(moved, Math.Abs(change));
            }
        }

        return moved;
    }

    /// <summary>A Newton step on smooth blocks, as far as the first change of sign. Gives about how far their minimum still is.</summary>
    private double Polish(ResizableSquare s, NormBlock[] smooth, double[] gradient, double[] beta)
    {
        double[] step = Direction(s, smooth, gradient, beta),
            image = new double[beta.Length];
        (double length, int blocking) = (1, -1);
        foreach ((int start, int width, double level) in smooth)
        {
            if (width == 1 && level > 0 && -step[start] / beta[start] * length > 1)
                (length, blocking) = (-beta[start] / step[start], start);
            for (int j = start; j < start + width; j++)
                Kernels.Add(step[j], s[j], image);
        }

        bool isCurved = Array.Exists(smooth, block => block.Width > 1);
        (double slope, double curvature) = (Kernels.Dot(gradient, step), Kernels.Dot(image, step));
        while (isCurved && (length * ((length * curvature / 2) - slope)) + PenaltyChange(smooth, beta, step, length) > 0)
        {
            (length, blocking) = (length / 2, -1);
            if (length < 1e-6)
                return 0;
        }

        Kernels.Add(length, step, beta);
        Kernels.Add(-length, image, gradient);
        if (blocking >= 0)
            beta[blocking] = 0;
        return isCurved || blocking >= 0 ? Norms.Largest(step) : 0;
    }

    private double[] Direction(ResizableSquare s, NormBlock[] smooth, double[] gradient, double[] beta)
    {
        double[] step = [.. gradient];
        _factor.Start(_curvature.Resize(s.Size));
        foreach (NormBlock block in smooth)
        {
            double norm = Norm(beta, block),
                pull = block.Level == 0 ? 0 : block.Level / norm;
            for (int j = block.Start; j < block.Start + block.Width; j++)
            {
                step[j] -= pull * beta[j];
                s[j].CopyTo(_curvature[j]);
                for (int i = block.Start; i < block.Start + block.Width && block.Width > 1; i++)
                    _curvature[j][i] += pull * ((i == j ? 1 : 0) - (beta[i] / norm * (beta[j] / norm)));
                _factor.TryAdd(j);
            }
        }

        _factor.Solve(step);
        return step;
    }

    /// <summary>From the difference of the squared norms, which keeps its digits when the step is small.</summary>
    private static double PenaltyChange(NormBlock[] blocks, double[] beta, double[] step, double length)
    {
        double change = 0;
        foreach (NormBlock block in blocks.Where(block => block.Level > 0))
        {
            double norm = Norm(beta, block),
                growth = 0;
            for (int j = block.Start; j < block.Start + block.Width; j++)
                growth += length * step[j] * ((2 * beta[j]) + (length * step[j]));
            change += block.Level * growth / (norm + Math.Sqrt(Math.Max((norm * norm) + growth, 0)));
        }

        return change;
    }
}

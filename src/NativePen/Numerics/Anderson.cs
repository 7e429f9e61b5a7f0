using System.Numerics.Tensors;

namespace NativePen.Numerics;

/// <summary>Speeds up a fixed-point iteration by mixing its last few steps (Anderson 1965).</summary>
internal sealed class Anderson(Arena arena, int capacity)
{
    private const int Depth = 8;

    private readonly Slab<double> _lastStep = arena.Take<double>(capacity);
    private readonly Slab<double> _lastImage = arena.Take<double>(capacity);
    private readonly Slab<double> _stepChanges = arena.Take<double>(Depth * capacity);
    private readonly Slab<double> _imageChanges = arena.Take<double>(Depth * capacity);
    private int _seen;

    public void Forget() => _seen = 0;

    /// <summary>Notes that the iteration sent <paramref name="point"/> to <paramref name="image"/>, and proposes a better image.</summary>
    /// <returns>Whether there was any history to propose from.</returns>
    public bool Propose(ReadOnlySpan<double> point, ReadOnlySpan<double> image, Span<double> proposal)
    {
        int length = point.Length;
        Span<double> step = _lastStep[..length];
        int kept = _seen == 0 ? 0 : ((_seen - 1) % Depth) + 1;
        if (kept > 0)
        {
            Span<double> stepChange = Change(_stepChanges, kept - 1, length),
                imageChange = Change(_imageChanges, kept - 1, length);
            for (int i = 0; i < length; i++)
                (stepChange[i], imageChange[i]) = (image[i] - point[i] - step[i], image[i] - _lastImage[i]);
            Orthonormalise(kept - 1, stepChange, imageChange);
        }

        TensorPrimitives.Subtract(image, point, step);
        image.CopyTo(_lastImage);
        image.CopyTo(proposal);
        _seen++;
        for (int k = 0; k < kept; k++)
            Kernels.Add(-Kernels.Dot(Change(_stepChanges, k, length), step), Change(_imageChanges, k, length), proposal);
        return kept > 0;
    }

    private static Span<double> Change(Slab<double> changes, int index, int length) => changes.Slice(index * length, length);

    /// <summary>With orthonormal changes of the step, the least-squares mix is a set of inner products.</summary>
    private void Orthonormalise(int earlier, Span<double> stepChange, Span<double> imageChange)
    {
        double before = Kernels.Dot(stepChange, stepChange);
        for (int k = 0; k < earlier; k++)
        {
            double share = Kernels.Dot(Change(_stepChanges, k, stepChange.Length), stepChange);
            Kernels.Add(-share, Change(_stepChanges, k, stepChange.Length), stepChange);
            Kernels.Add(-share, Change(_imageChanges, k, stepChange.Length), imageChange);
        }

        double after = Kernels.Dot(stepChange, stepChange);
        double factor = after > 1e-8 * before ? 1 / Math.Sqrt(after) : 0;
        TensorPrimitives.Multiply(stepChange, factor, stepChange);
        TensorPrimitives.Multiply(imageChange, factor, imageChange);
    }
}

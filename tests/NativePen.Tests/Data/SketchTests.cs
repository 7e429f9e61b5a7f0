using CsCheck;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class SketchTests
{
    [Fact]
    public void AnEstimateIsWithinItsBoundAndTheBoundIsTight() =>
        Gen.Select(Gen.Int[1, 3000], Gen.Int[-100, 100], Gen.Bool, Gen.Int)
            .Holds(
                100,
                input =>
                {
                    (int rows, int exponent, bool sameSign, int seed) = input;
                    var random = new Random(seed);
                    double scale = Math.Pow(10, exponent);
                    double[][] x =
                    [
                        random.Normals(rows, 0, scale),
                        random.Normals(rows, 1e9),
                        [.. random.Normals(rows).Select(value => Math.Exp(4 * value))],
                        [.. random.Normals(rows).Select(value => value > 0 ? 1.0 : 0)],
                    ];
                    double[] v = [.. random.Normals(rows, 0, 1 / scale).Select(value => sameSign ? Math.Abs(value) : value)];
                    double[] centres = Array.ConvertAll(x, column => column[0]),
                        estimates = new double[4];

                    using var job = Job.Start(null);
                    Sketch sketch = x.AsDense(job).Sketch(job);
                    Sketch.Probe probe = sketch.Prepare(v, job.Arena.Take<float>(Sketch.PaddedLength(rows)));
                    sketch.Products(probe, [0, 1, 2, 3], centres, estimates);
                    for (int j = 0; j < 4; j++)
                    {
                        Close.Within(x[j].Zip(v, (a, b) => (a - centres[j]) * b).Sum(), estimates[j], sketch.Error(probe, j));
                        Assert.True(sketch.Error(probe, j) <= 1e-4 * (x[j].Max() - x[j].Min()) * v.Sum(Math.Abs));
                    }
                }
            );
}

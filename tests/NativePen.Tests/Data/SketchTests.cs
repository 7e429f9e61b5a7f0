using System.Numerics;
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
                    using var job = Job.Start(null);
                    Slab<double> centres = job.Arena.Copy<double>(Array.ConvertAll(x, column => column[0])),
                        factors = job.Arena.Filled(4, 2.0),
                        estimates = job.Arena.Take<double>(4),
                        errors = job.Arena.Take<double>(4);
                    Sketch sketch = x.AsDense(job).Sketch(job);
                    Sketch.Probe probe = sketch.Prepare(v, job.Arena.Take<short>(Sketch.PaddedLength(rows)));
                    foreach (bool isFine in new[] { false, true })
                    {
                        sketch.Products(
                            probe,
                            isFine,
                            job.Arena.Copy<int>([0, 1, 2, 3]),
                            new(centres, factors, factors),
                            estimates,
                            errors
                        );
                        for (int j = 0; j < 4; j++)
                        {
                            Close.Within(2 * x[j].Zip(v, (a, b) => (a - centres[j]) * b).Sum(), estimates[j], errors[j]);
                            Assert.True(errors[j] <= (isFine ? 5e-5 : 4e-3) * (x[j].Max() - x[j].Min()) * rows * v.Max(Math.Abs));
                        }
                    }
                }
            );

    [Fact]
    public void ASparseGlanceIsWithinItsBoundAndTheBoundIsTight() =>
        Gen.Select(Gen.Int[300, 500], Gen.Int[201, 220], Gen.Int[-100, 100], Gen.Int)
            .Holds(
                10,
                input =>
                {
                    (int rows, int count, int exponent, int seed) = input;
                    var random = new Random(seed);
                    double scale = Math.Pow(10, exponent);
                    double[][] x =
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Select(j =>
                                SparseData.Columns(random, rows, 1, j % 10 / 15.0)[0].Select(value => Math.Pow(value, 9) * scale).ToArray()
                            ),
                    ];
                    using var job = Job.Start(null);
                    StandardizedColumns view = SparseData.View(job, x, isSparse: true, job.Arena.Filled(rows, 1.0 / rows));
                    Slab<int> columns = job.Arena.Copy<int>([.. Enumerable.Range(0, count).Reverse()]);
                    Slab<double> v = job.Arena.Copy<double>(random.Normals(rows, 1 / scale, 1 / scale)),
                        estimates = job.Arena.Take<double>(count),
                        errors = job.Arena.Take<double>(count);
                    // The first few are exact.
                    for (int glance = 0; glance < 5; glance++)
                        view.GlanceProducts(columns, v, estimates, errors);
                    Assert.Contains(errors.Span.ToArray(), error => error > 0);
                    foreach ((int k, int j) in columns.Span.ToArray().Index())
                    {
                        Close.Within(
                            x[j].Select((value, i) => view.Factor(j) * (value - view.Centre(j)) * v[i]).Sum(),
                            estimates[k],
                            errors[k]
                        );
                        Assert.True(errors[k] <= 1e-4 * rows * Norms.Largest(v));
                    }
                }
            );

    [Fact]
    public void PairsMultiplyTheSameOnAnyProcessor() =>
        Gen.Short[-32767, 32767]
            .Array[2 * Vector<short>.Count]
            .Holds(
                50,
                values =>
                {
                    Vector<short> a = new(values),
                        b = new(values, Vector<short>.Count);
                    Assert.Equal(Lanes.MultiplyPairsAnywhere(a, b), Lanes.MultiplyPairs(a, b));
                }
            );
}

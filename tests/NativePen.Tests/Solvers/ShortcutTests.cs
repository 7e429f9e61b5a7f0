using CsCheck;
using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tests;

/// <summary>The solver's ways around exact products, against those products.</summary>
public sealed class ShortcutTests
{
    [Fact]
    public void NoScoreOutrunsTheDriftAndTheWorstReachesIt() =>
        Gen.Select(Gen.Int[5, 200], Gen.Double[-1, 3], Gen.Int)
            .Holds(
                100,
                input =>
                {
                    (int rows, double multiple, int seed) = input;
                    var random = new Random(seed);
                    using var job = Job.Start(null);
                    double[] weights = Sample.Shares(job.Arena, Weights(random, rows)).Span.ToArray(),
                        before = random.Normals(rows),
                        after = [.. before.Zip(random.Normals(rows, 0, 0.1), (old, change) => (multiple * old) + change)];
                    double Mean(double[] a, double[] b) => weights.Select((weight, i) => weight * a[i] * b[i]).Sum();
                    var drift = new ResidualDrift(job.Arena, job.Arena.Copy<double>(weights));
                    drift.Follow(job.Arena.Copy<double>([.. weights.Zip(before, (weight, r) => weight * r)]));
                    (double times, double remainder) = drift.Follow(
                        job.Arena.Copy<double>([.. weights.Zip(after, (weight, r) => weight * r)])
                    );

                    double[] worst = [.. after.Zip(before, (now, old) => now - (times * old))];
                    Close.Within(Math.Sqrt(Mean(worst, worst)), remainder, 1e-8);
                    foreach (double[] z in random.Columns(rows, 5).Concat([worst, after]))
                        Assert.True(Math.Abs(Mean(z, after)) <= (times * Math.Abs(Mean(z, before))) + (remainder * Math.Sqrt(Mean(z, z))));
                }
            );

    [Fact]
    public void TheModelInFloatsFollowsTheExactOneAtAnyScale() =>
        Gen.Select(Gen.Int[3, 90], Gen.Int[4, 14], Gen.Int[-60, 60], Gen.Int[-60, 60], Gen.Int)
            .Holds(
                100,
                input =>
                {
                    (int rows, int count, int columnExponent, int scoreExponent, int seed) = input;
                    var random = new Random(seed);
                    using var job = Job.Start(null);
                    (Arena arena, double spread, double unit) = (job.Arena, Math.Pow(10, columnExponent), Math.Pow(10, scoreExponent));
                    DenseMatrix x = Enumerable.Range(0, count).Select(_ => random.Normals(rows, 5 * spread, spread)).ToArray().AsDense(job);
                    Slab<double> weights = Sample.Shares(arena, Weights(random, rows));
                    var view = new StandardizedColumns(job, x, Moments.Measure(job, x, weights), intercept: true, scale: false);
                    var set = new WorkingSet(arena, view, new(arena.Filled(view.Count, 1.0), 1));
                    for (int j = count - 1; j >= 0; j--)
                        set.Add(j);
                    QuadraticModel[] models = [new ResidualModel(arena, view, set, weights), new SingleModel(job, view, set, weights)];
                    Slab<double> scores = arena.Copy<double>(random.Normals(count, 0, unit * spread)),
                        moves = arena.Copy<double>(random.Normals(count, 0, unit / spread));
                    Slab<int> kept = arena.Take<int>(count);
                    Array.ForEach(models, model => model.Start(scores));
                    set.Retain([.. Enumerable.Range(0, count).Select(member => member != 1)], kept);
                    double[] Walk(QuadraticModel model)
                    {
                        Slab<double> product = arena.Take<double>(2);
                        model.Retain(kept[..set.Size]);
                        model.Start(scores[..set.Size]);
                        model.Move(0, moves[0]);
                        model.Move(1, moves[1..set.Size]);
                        model.Probe(arena.Copy<int>([2, 0]), moves, product);
                        model.Advance(0.5);
                        return [.. product, .. Enumerable.Range(0, set.Size).Select(model.Score), model.Diagonal(1) * unit / spread];
                    }

                    Close.Within(Walk(models[0]), Walk(models[1]), 2e-5 * unit * spread);
                }
            );

    private static double[] Weights(Random random, int rows) => [.. random.Positives(rows).Select((weight, i) => i % 4 == 2 ? 0 : weight)];
}

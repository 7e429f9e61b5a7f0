using CsCheck;
using NativePen.Tuning;

namespace NativePen.Tests;

public sealed class AucTests
{
    [Fact]
    public void EqualsTheWeightedShareOfOrderedPairs() =>
        Gen.Select(Gen.Int[2, 40], Gen.Int)
            .Holds(
                100,
                input =>
                {
                    (int n, int seed) = input;
                    var random = new Random(seed);
                    double[] scores = Array.ConvertAll(random.Normals(n), Math.Round),
                        w = random.Positives(n),
                        y = [0, 1, .. random.GetItems<double>([0, 1], n - 2)];
                    (double Weight, double Credit)[] pairs =
                    [
                        .. from i in Enumerable.Range(0, n)
                        from j in Enumerable.Range(0, n)
                        where y[i] > y[j]
                        select (w[i] * w[j], (Math.Sign(scores[i] - scores[j]) + 1) / 2.0),
                    ];
                    Close.Within(
                        pairs.Sum(pair => pair.Weight * pair.Credit) / pairs.Sum(pair => pair.Weight),
                        Auc.Of(y, scores, w),
                        1e-13
                    );
                }
            );
}

using CsCheck;
using NativePen.Penalties;

namespace NativePen.Tests;

public sealed class PenaltyTests
{
    private static readonly Gen<IPenalty> Penalties = Gen.Select(Gen.Int[0, 2], Between(2.1, 6))
        .Select(
            IPenalty (kind, gamma) =>
                kind == 0 ? new Lasso()
                : kind == 1 ? new Mcp(gamma)
                : new Scad(gamma)
        );

    [Fact]
    public void NoPointOfAGridBeatsTheThreshold() =>
        Gen.Select(Penalties, Between(0, 5), Between(0.05, 2), Between(0, 1.5))
            .Holds(
                300,
                input =>
                {
                    (IPenalty penalty, double z, double margin, double lambda) = input;
                    double curvature = penalty.Concavity + margin;
                    double Objective(double t) => (curvature * t * t / 2) - (z * t) + penalty.Value(t, lambda);
                    double least = Enumerable.Range(0, 5001).Min(k => Objective(k * z / curvature / 5000));
                    Assert.True(Objective(penalty.Threshold(z, curvature, lambda)) <= least + 1e-12);
                }
            );

    [Fact]
    public void EachPieceIsTheQuadraticThatItsSlopeAndBendDescribe() =>
        Gen.Select(Penalties, Between(0, 5), Between(0.1, 1.5))
            .Holds(
                300,
                input =>
                {
                    (IPenalty penalty, double size, double lambda) = input;
                    Piece piece = penalty.PieceAt(size, lambda);
                    Assert.InRange(size, piece.Low, piece.High);
                    Assert.True(piece.Bend >= -penalty.Concavity);
                    foreach (double step in new[] { piece.Low - size, Math.Min(piece.High, 20) - size })
                    {
                        double expected =
                            penalty.Value(size, lambda) + (step * penalty.Slope(size, lambda)) + (step * step * piece.Bend / 2);
                        Close.Within(expected, penalty.Value(size + step, lambda), 1e-12);
                    }

                    Assert.Equal((0, lambda), (penalty.Value(0, lambda), penalty.Slope(0, lambda)));
                }
            );

    private static Gen<double> Between(double low, double high) => Gen.Int[0, 10_000].Select(k => low + ((high - low) * k / 10_000));
}

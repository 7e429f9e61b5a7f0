namespace NativePen.Penalties;

/// <summary>lambda * size (Tibshirani 1996).</summary>
internal readonly struct Lasso : IPenalty
{
    public double Concavity => 0;

    public double Value(double size, double lambda) => lambda * size;

    public double Slope(double size, double lambda) => lambda;

    public Piece PieceAt(double size, double lambda) => new(0, double.PositiveInfinity, 0);

    public double Threshold(double z, double curvature, double lambda) => z > lambda ? (z - lambda) / curvature : 0;
}

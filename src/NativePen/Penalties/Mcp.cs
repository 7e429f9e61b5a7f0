namespace NativePen.Penalties;

/// <summary>Minimax concave penalty (Zhang 2010): its slope falls from lambda at zero to 0 at gamma * lambda.</summary>
internal readonly struct Mcp(double gamma) : IPenalty
{
    public double Concavity { get; } = 1 / gamma;

    public double Value(double size, double lambda) =>
        size < gamma * lambda ? size * (lambda - (size * Concavity / 2)) : gamma * lambda * lambda / 2;

    public double Slope(double size, double lambda) => size < gamma * lambda ? lambda - (size * Concavity) : 0;

    public Piece PieceAt(double size, double lambda) =>
        size < gamma * lambda ? new(0, gamma * lambda, -Concavity) : new(gamma * lambda, double.PositiveInfinity, 0);

    public double Threshold(double z, double curvature, double lambda) =>
        z <= lambda ? 0
        : z < curvature * gamma * lambda ? (z - lambda) / (curvature - Concavity)
        : z / curvature;
}

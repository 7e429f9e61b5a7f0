namespace NativePen.Penalties;

/// <summary>
/// Smoothly clipped absolute deviation (Fan and Li 2001): the lasso up to lambda, then a slope that falls to 0 at gamma * lambda.
/// </summary>
internal readonly struct Scad(double gamma) : IPenalty
{
    public double Concavity { get; } = 1 / (gamma - 1);

    public double Value(double size, double lambda)
    {
        double capped = Math.Min(size, gamma * lambda),
            bent = Math.Max(capped - lambda, 0);
        return (lambda * capped) - (bent * bent * Concavity / 2);
    }

    public double Slope(double size, double lambda) =>
        size <= lambda ? lambda
        : size < gamma * lambda ? ((gamma * lambda) - size) * Concavity
        : 0;

    public Piece PieceAt(double size, double lambda) =>
        size < lambda ? new(0, lambda, 0)
        : size < gamma * lambda ? new(lambda, gamma * lambda, -Concavity)
        : new(gamma * lambda, double.PositiveInfinity, 0);

    public double Threshold(double z, double curvature, double lambda) =>
        z <= lambda ? 0
        : z <= lambda * (1 + curvature) ? (z - lambda) / curvature
        : z < curvature * gamma * lambda ? (z - (gamma * lambda * Concavity)) / (curvature - Concavity)
        : z / curvature;
}

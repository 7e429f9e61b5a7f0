namespace NativePen.Estimators.Nested;

/// <summary>
/// The model of the objective in the size u of one coefficient: h u^2 / 2 - c u + lambda2 P(u). Its global minimum selects poorly, so
/// which local minimum is taken is part of the estimator.
/// </summary>
/// <param name="penalty">Gives P.</param>
/// <param name="near">The rest of the row.</param>
/// <param name="h">The curvature of the loss.</param>
/// <param name="c">The pull of the loss, less lambda1.</param>
/// <param name="lambda2">Times the column's factor.</param>
internal readonly struct Coordinate(NestingPenalty penalty, Neighbours near, double h, double c, double lambda2)
{
    private const int MostSteps = 100;
    private const int MostHalvings = 50;

    // Over a step this small beside u + tau the curvature barely changes, so a Newton step descends and all but arrives.
    private const double SmallStep = 1e-3;

    /// <summary>Slides, and also tries the far side of the barrier if the coefficient is active or its pull passes the gate.</summary>
    public double Update(double size, double gate)
    {
        if (lambda2 == 0)
            return Math.Max(c, 0) / h;
        double slid = Slide(size);
        if (slid >= c / (2 * h) || (size == 0 && c <= gate))
            return slid;
        double jumped = Slide(c / h);
        return Value(jumped) < Value(slid) ? jumped : slid;
    }

    /// <summary>Goes downhill to a local minimum by safeguarded Newton steps.</summary>
    public double Slide(double size)
    {
        double? value = null;
        for (int step = 0; step < MostSteps; step++)
        {
            (double slope, double bend) = penalty.Derivatives(near, size);
            (slope, bend) = ((h * size) - c + (lambda2 * slope), h + (lambda2 * bend));
            if (size == 0 && slope >= 0)
                return 0;
            double next = Math.Max(size - (slope / (bend > 0 ? bend : h)), 0);
            if (next == size || (bend > 0 && Math.Abs(next - size) <= SmallStep * (size + penalty.Tau)))
                return next;

            value ??= Value(size);
            double reached = Value(next);
            for (int halvings = 0; !(reached <= value); halvings++)
            {
                if (halvings == MostHalvings)
                    return size;
                reached = Value(next = (next + size) / 2);
            }

            (size, value) = (next, reached);
        }

        return size;
    }

    private double Value(double size) => (((h * size / 2) - c) * size) + (lambda2 * penalty.Terms(near, size));
}

namespace NativePen.Solvers;

/// <summary>What the <see cref="StoppingRule{TFamily}"/> asks of one descent of a model.</summary>
/// <param name="Tolerance">The violation to get below.</param>
internal readonly record struct Goal(double Tolerance)
{
    // The aim is worth reading this many numbers for.
    private const double GraceCost = 1e6;

    /// <summary>Once the violation is down to this, the tolerance is pursued only for the <see cref="Grace"/>.</summary>
    public double Enough { get; init; }

    /// <summary>This share of the norm of all violations counts as one too, where sweeps measure it.</summary>
    public double NormShare { get; init; }

    /// <summary>How many descents at this lambda have already left the rule unmet.</summary>
    public int Failures { get; init; }

    /// <summary>Whether the descent starts from a forecast, whose first sweep mends so much that it says nothing of later ones.</summary>
    public bool IsForecast { get; init; }

    /// <summary>What a sweep meets on its way can understate what it leaves, so it is held to less, and each failure lowers that.</summary>
    public double EnoughForSweep => 0.85 * Enough / (1 + (0.1 * Failures * Failures));

    /// <summary>How many passes the tolerance is worth once the fit is good enough: more where they are cheap.</summary>
    public static int Grace(QuadraticModel model) => (int)Math.Clamp(GraceCost / model.PassCost, 2, 100);
}

using NativePen.Data;
using NativePen.Estimators.Odds;
using NativePen.Numerics;

namespace NativePen;

/// <summary>
/// The lasso and the adaptive lasso for the proportional-odds survival model, by marginal likelihood (Lu and Zhang 2007).
/// </summary>
public static class PenOdds
{
    /// <summary>Fits a path, and chooses lambda.</summary>
    /// <param name="x">The predictors.</param>
    /// <param name="time">Of the event or of censoring.</param>
    /// <param name="status">1 for an event, 0 for censoring.</param>
    /// <param name="options">The settings.</param>
    /// <param name="run">Threads, progress and cancellation.</param>
    /// <exception cref="ArgumentException">The input cannot be used. The message names the argument and the cause.</exception>
    public static PenOddsFit Fit(Predictors x, Variable time, Variable status, PenOddsOptions? options = null, RunOptions? run = null)
    {
        using var job = Job.Start(run);
        return Fit(job, x, Survival.Pair(time, status), options ?? new());
    }

    /// <summary>Draws from the design of Lu and Zhang (2007, section 5.1), with normal columns of correlation rho^|j - k|.</summary>
    /// <param name="n">The number of rows.</param>
    /// <param name="censoring">The expected share of them that is censored.</param>
    /// <param name="beta">By default -0.7 for the first, fourth and seventh of eight columns, and 0 for the rest.</param>
    /// <param name="rho">The correlation of neighbouring columns.</param>
    /// <param name="seed">Gives the same data in every language.</param>
    public static PenOddsSample Simulate(
        int n = 100,
        double censoring = 0.25,
        IReadOnlyList<double>? beta = null,
        double rho = 0.2,
        long? seed = null
    )
    {
        using var job = Job.Start(null);
        return OddsSimulation.Draw(job, n, censoring, beta, rho, seed);
    }

    internal static PenOddsFit Fit(Job job, Predictors x, Predictors y, PenOddsOptions options) =>
        new OddsFitter(job, new(job, x, y, options)).Fit();
}

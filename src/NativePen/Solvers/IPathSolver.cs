using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>How the solver left a lambda.</summary>
internal enum Outcome
{
    Converged,
    Unfinished,
    Saturated,
}

/// <summary>How closely to fit.</summary>
/// <param name="Thresh">As in glmnet.</param>
/// <param name="MostPasses">For the whole path.</param>
/// <param name="Curvature">The typical one of a row's loss.</param>
internal readonly record struct Precision(double Thresh, int MostPasses, double Curvature = 1);

/// <summary>One fit of a path, on the scale of the solver's columns.</summary>
/// <param name="Lambda">The penalty's strength.</param>
/// <param name="Columns">Those with a non-zero coefficient, rising.</param>
/// <param name="Values">Their coefficients.</param>
/// <param name="Loss">Half the weighted mean deviance.</param>
internal sealed record PathPoint(double Lambda, Slab<int> Columns, Slab<double> Values, double Loss);

/// <summary>How far the last fit was from stationary, how far it was allowed to be, and whether the limit on passes stopped it.</summary>
internal readonly record struct Accuracy(double Violation, double Tolerance, bool IsOutOfPasses);

/// <summary>A solver for falling lambdas, each started from the fit before. It hides the types of the family and the penalty.</summary>
internal interface IPathSolver
{
    double Loss { get; }

    int Passes { get; }

    Accuracy Accuracy { get; }

    /// <summary>While false, fits only settle the working set, for a caller who will fit again at the same lambda.</summary>
    bool ChecksOutside { get; set; }

    /// <summary>From now on a fit is done at this violation, in place of glmnet's rule, and is given up after so many steps.</summary>
    void Require(double violation, int mostSteps);

    /// <summary>Adds unpenalised blocks and fits them closely. Call it before anything below.</summary>
    Outcome Include(ReadOnlySpan<int> blocks);

    /// <summary>The least alpha lambda at which no penalised block enters. Call it once, before <see cref="Solve"/>.</summary>
    double LargestPull();

    /// <param name="lambda">No more than the last.</param>
    /// <param name="remaining">How many more are planned, which decides whether preparing for all columns will pay.</param>
    /// <param name="leastLoss">A non-convex fit is given up once its loss is below this.</param>
    Outcome Solve(double lambda, int remaining, double leastLoss);

    PathPoint Snapshot(Arena arena, double lambda);
}

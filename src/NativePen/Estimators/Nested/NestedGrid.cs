using MathNet.Numerics;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Nested;

/// <summary>Cells that are fitted in order from the null model, each from the one before.</summary>
/// <param name="Cells">Those that are reported.</param>
/// <param name="IsDefault">Whether the chain ends once it is clearly past its best.</param>
internal sealed record Chain(Strength[] Cells, bool IsDefault);

/// <summary>Lays out a problem's chains and runs them.</summary>
internal sealed class NestedGrid
{
    private const int ConvexCount = 50;
    private const double ConvexRatio = 0.01;

    // The first cell lies this far above the entry of any variable, so rounding cannot let one in.
    private const double TopMargin = 1.001;

    // A caller's lasso is approached through one in so many of the default lambdas.
    private const int ApproachStride = 5;

    // A default chain ends when its criterion is past its best by BIC's price for so many terms in each stage.
    private const int HopelessTerms = 5;

    private readonly NestedProblem _problem;
    private readonly NullFit _start;
    private readonly double[] _lambda1,
        _lambda2;
    private readonly int _columns;

    public NestedGrid(Job job, NestedProblem problem)
    {
        (_problem, _start) = (problem, NullFit.Of(job, problem));
        double[] spreads = [.. Enumerable.Range(0, problem.X.Columns).Where(j => problem.FreeStages[j] > 0).Select(problem.View.Spread)];
        _columns = spreads.Length;
        double unit = problem.Noise.Min() * (_columns == 0 ? 1 : Math.Sqrt(spreads.Average(spread => spread * spread)));
        double[] pulls = [.. Enumerable.Range(0, problem.StageCount).Select(m => _start.LargestPull(problem, m))];
        if (pulls.Max() == 0)
            Array.Fill(pulls, unit);

        double top = TopMargin * pulls.Select((pull, m) => pull / problem.Entry(m)).Max(),
            ratio = Math.Min(unit / (2 * top), 0.25);
        (_lambda1, _lambda2) = IsConvex
            ? (Grids.LogSpaced(pulls.Max(), ConvexRatio, ConvexCount), [0])
            : (
                (double[])[2 * unit, unit, unit / 2, unit / 4],
                Grids.LogSpaced(top / problem.Penalty.KappaPerLambda2, ratio, problem.Settings.Options.Nlambda2)
            );
    }

    /// <summary>Without the nesting penalty there is one chain, along lambda1.</summary>
    private bool IsConvex => _problem.Settings.Lambda2 is [0];

    public Chain[] Plan()
    {
        (double[]? given1, double[]? given2) = (_problem.Settings.Lambda1, _problem.Settings.Lambda2);
        return IsConvex
            ? [new(Array.ConvertAll(given1 ?? _lambda1, lambda1 => new Strength(lambda1, 0)), given1 is null)]
            : Array.ConvertAll(
                given1 ?? _lambda1,
                lambda1 => new Chain(Array.ConvertAll(given2 ?? _lambda2, lambda2 => new Strength(lambda1, lambda2)), given2 is null)
            );
    }

    public Cell[][] Run(Job job, Chain[] chains)
    {
        double work = chains[0].Cells.Length * (((double)_problem.X.Rows * _problem.X.Columns / 2) + (200.0 * _problem.Count));
        double[][] packed = new Replicates(chains.Length, 0, work).Run(job, one => Cell.Pack(Run(one.Job, chains[one.Index])));
        Cell[][] cells = Array.ConvertAll(packed, Cell.Unpack);
        PsnrCell[] all = [.. cells.SelectMany(chain => chain).Select(cell => cell.Summary)];
        if (Array.FindAll(all, cell => !cell.Converged) is [PsnrCell first, ..] unfinished)
        {
            Dialect dialect = job.Dialect;
            job.Warn(
                $"{unfinished.Length} of {Dialect.Count(all.Length, "cell")} did not converge, the first at {dialect.Name("lambda1")} "
                    + $"{Dialect.Number(first.Lambda1)} and {dialect.Name("lambda2")} {Dialect.Number(first.Lambda2)}. "
                    + $"Raise {dialect.Name("maxit")} or {dialect.Name("thresh")}, or keep to larger penalties."
            );
        }

        return cells;
    }

    private Cell[] Run(Job job, Chain chain)
    {
        var solver = new CellSolver(job, _problem, _start);
        Strength top = chain.Cells[0];

        // The fit depends on the route, so a caller's cells are approached along the default grid.
        Strength[] approach = IsConvex
            ?
            [
                .. _lambda1
                    .Where((lambda1, k) => k % ApproachStride == 0 && lambda1 > top.Lambda1)
                    .Select(lambda1 => top with { Lambda1 = lambda1 }),
            ]
            : [.. _lambda2.Where(lambda2 => lambda2 > top.Lambda2).Select(lambda2 => top with { Lambda2 = lambda2 })];
        var cells = new List<Cell>();
        int? firstSeparated = null;
        double best = double.PositiveInfinity,
            margin = HopelessTerms * _problem.StageCount * Math.Log(_problem.Count);
        foreach ((int k, Strength strength) in approach.Concat(chain.Cells).Index())
        {
            if (solver.Solve(strength, stopIfCrowded: chain.IsDefault) is not Cell cell)
                break;
            job.Report((k + 1.0) / (approach.Length + chain.Cells.Length));
            if (k < approach.Length)
                continue;

            double criterion = Criterion(cell.Summary);
            int? separated = strength.Lambda1 > 0 ? null : SeparationChecks.SeparatedStage(job, _problem, cell);
            firstSeparated ??= separated;
            bool converged = cell.Summary.Converged && separated is null;
            cells.Add(cell with { Summary = cell.Summary with { Criterion = criterion, Converged = converged } });
            if (chain.IsDefault && criterion > (best = Math.Min(best, criterion)) + margin)
                break;
        }

        if (firstSeparated is int stage)
        {
            job.Warn(
                $"There is separation in {_problem.Labels.Describe(stage)}, so with {job.Dialect.Name("lambda1")} at 0 some cells "
                    + "have no finite optimum. They are marked as not converged."
            );
        }

        return [.. cells];
    }

    /// <summary>BIC, or the extended BIC of Chen and Chen (2008), which is BIC when p is at most the root of n.</summary>
    private double Criterion(PsnrCell cell)
    {
        double logN = Math.Log(_problem.Count),
            bic = (cell.Df * logN) - (2 * cell.LogLikelihood);
        if (_problem.Settings.Options.Criterion == PsnrCriterion.Bic || cell.Nvar == 0)
            return bic;
        return bic + (2 * Math.Max(0, 1 - (logN / (2 * Math.Log(_columns)))) * SpecialFunctions.BinomialLn(_columns, cell.Nvar));
    }
}

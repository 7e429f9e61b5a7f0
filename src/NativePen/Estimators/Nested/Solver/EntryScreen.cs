using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>
/// Finds the columns outside the working set whose scores pass the level of entry, exactly, while reading little of x. A score moves by
/// at most its column's length times the distance that the residuals travel, which clears most columns; the sketch clears most of the rest.
/// </summary>
internal sealed class EntryScreen
{
    private readonly NestedProblem _problem;
    private readonly StandardizedColumns _view;
    private readonly Watch[] _watches;
    private readonly Slab<int> _doubtful;
    private readonly Slab<double> _products,
        _errors;
    private readonly Dictionary<int, double> _excess = [];

    public EntryScreen(Job job, NestedProblem problem, NullFit start, StageModel[] stages)
    {
        (_problem, _view) = (problem, problem.NewView(job));
        Arena arena = job.Arena;
        int columns = problem.X.Columns;
        (_doubtful, _products, _errors) = (arena.Take<int>(columns), arena.Take<double>(columns), arena.Take<double>(columns));
        _watches =
        [
            .. stages.Select(
                (stage, m) =>
                    new Watch(
                        stage.Residuals,
                        arena.Copy<double>(stage.Residuals),
                        arena.Filled(problem.X.Rows, 0.0),
                        arena.Copy<double>(start.Pulls[m])
                    )
            ),
        ];
    }

    /// <summary>The largest excess first, so that the order of the columns does not matter.</summary>
    public IEnumerable<int> Candidates(Strength strength, Slab<bool> isMember)
    {
        _excess.Clear();
        double kappa = strength.Lambda2 * _problem.Penalty.KappaPerLambda2;
        for (int m = 0; m < _watches.Length; m++)
            Scan(m, strength.Lambda1 + (kappa * _problem.Entry(m)), isMember);
        return _excess.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key).Select(pair => pair.Key);
    }

    private void Scan(int stage, double level, Slab<bool> isMember)
    {
        Watch watch = _watches[stage];
        double travel = watch.Travel += TensorPrimitives.Distance<double>(watch.Residuals, watch.Last);
        watch.Residuals.CopyTo(watch.Last);

        (double[] factors, int[] free) = (_problem.Factors, _problem.FreeStages);
        Slab<double> norms = _problem.Norms[stage],
            ceilings = watch.Ceilings;
        int count = 0;
        for (int j = 0; j < factors.Length; j++)
        {
            if (ceilings[j] + (norms[j] * travel) > level * factors[j] && free[j] > stage && !isMember[j])
                _doubtful[count++] = j;
        }

        if (count == 0)
            return;
        int[] order = _problem.Rows.Order;
        for (int i = 0; i < watch.Residuals.Length; i++)
            watch.Scattered[order[i]] = watch.Residuals[i];
        _view.EstimateProducts(_doubtful[..count], watch.Scattered, _products, _errors);
        for (int k = 0; k < count; k++)
        {
            int j = _doubtful[k];
            double pull = Math.Abs(_products[k]) + _errors[k],
                bound = level * factors[j];
            if (pull > bound)
                pull = Math.Abs(_view.Product(j, watch.Scattered));
            if (pull > bound)
                _excess[j] = Math.Max(_excess.GetValueOrDefault(j), pull - bound);
            ceilings[j] = pull - (norms[j] * travel);
        }
    }

    /// <summary>What is known of one stage's scores.</summary>
    /// <param name="Residuals">The stage's own, which move with the fit.</param>
    /// <param name="Last">Those at the last scan.</param>
    /// <param name="Scattered">Room for them in the caller's order, with zeros for the other rows.</param>
    /// <param name="Ceilings">With its norm times the travel added, each bounds the size of a column's score.</param>
    private sealed record Watch(Slab<double> Residuals, Slab<double> Last, Slab<double> Scattered, Slab<double> Ceilings)
    {
        public double Travel { get; set; }
    }
}

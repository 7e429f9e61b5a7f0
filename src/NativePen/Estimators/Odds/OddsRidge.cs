using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// Maximises l - p sum(b^2) / 2 over all p columns. Newton's equations are solved by conjugate gradients, so no p by p matrix is formed,
/// and so heavy a penalty keeps them well conditioned.
/// </summary>
internal sealed class OddsRidge(Job job, OddsProblem problem)
{
    private const double LongestMove = 5;
    private const int MostIterations = 200;

    private readonly Slab<int> _columns = job.Arena.Copy<int>(problem.Columns);
    private readonly Slab<double> _eta = job.Arena.Take<double>(problem.Rows),
        _byRow = job.Arena.Take<double>(problem.Rows);
    private readonly Slab<double> _b = ByColumn(job, problem),
        _step = ByColumn(job, problem),
        _residual = ByColumn(job, problem);
    private readonly Slab<double> _direction = ByColumn(job, problem),
        _product = ByColumn(job, problem);

    /// <summary>A standardised coefficient for every column.</summary>
    public double[] Fit()
    {
        double objective = Evaluate();
        for (int steps = 0; steps <= problem.Options.Maxit && !double.IsNaN(objective); steps++)
        {
            problem.View.Products(_columns, _byRow, _residual);
            Kernels.Add(-_columns.Length, _b, _residual);
            SolveNewton();
            double move = problem.Extent(Combine(_step)),
                share = Math.Min(1, LongestMove / move);
            Kernels.Add(share, _step, _b);
            if (move < problem.Options.Thresh)
                return new OddsPoint(0, problem.Columns, _b.Span.ToArray(), 0, 0, 0).Dense(problem.Width);
            double before = objective;
            // The gain of a tiny step is lost in rounding.
            while (!((objective = Evaluate()) >= before) && share * move > 1e-3)
                Kernels.Add(-(share /= 2), _step, _b);
        }

        string limit = Dialect.Count(problem.Options.Maxit, "step");
        throw job.Refuse("init", $"the ridge fit did not converge in {limit}. Raise {job.Dialect.Name("maxit")}.");
    }

    private static Slab<double> ByColumn(Job job, OddsProblem problem) => job.Arena.Filled(problem.Columns.Length, 0.0);

    private double Evaluate()
    {
        problem.Predict(_columns, _b, _eta);
        return problem.Likelihood.Evaluate(_eta, _byRow) - (_columns.Length * Kernels.Dot(_b, _b) / 2);
    }

    private Slab<double> Combine(Slab<double> coefficients)
    {
        _eta.Span.Clear();
        problem.View.AddCombination(_columns, coefficients, _eta);
        return _eta;
    }

    private void SolveNewton()
    {
        _step.Span.Clear();
        _residual.CopyTo(_direction);
        double size = Kernels.Dot(_residual, _residual),
            target = 1e-8 * size;
        bool definite = false;
        for (int iteration = 0; iteration < MostIterations && size > target; iteration++)
        {
            problem.Likelihood.ApplyInformation(Combine(_direction), _byRow, definite);
            problem.View.Products(_columns, _byRow, _product);
            Kernels.Add(_columns.Length, _direction, _product);
            double length = size / Kernels.Dot(_direction, _product),
                last = size;
            if (!(length > 0))
            {
                // Only the sampler curves the wrong way. The step so far still climbs; if there is none, its definite form gives one.
                if (iteration > 0)
                    return;
                definite = true;
                continue;
            }

            Kernels.Add(length, _direction, _step);
            Kernels.Add(-length, _product, _residual);
            size = Kernels.Dot(_residual, _residual);
            TensorPrimitives.MultiplyAdd<double>(_direction, size / last, _residual, _direction);
        }
    }
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Tests;

/// <summary>The optimality conditions of the solver over every view, with and without blocks and limits.</summary>
public sealed class OutputSolverTests
{
    private const int Rows = 90;

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, 64)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheLassoIsOptimalWithinItsLimits(int choice)
    {
        (bool isSparse, bool isGaussian, bool isGrouped, bool isLimited) = (Has(1), Has(2), Has(4), Has(8));
        (int outputs, int variables) = (Has(16) && isGaussian ? 1 : 3, Has(32) ? 200 : 12);
        bool Has(int bit) => (choice & bit) != 0;

        using var job = Job.Start(null);
        var problem = new Problem(job, new Random(choice), variables, outputs, isSparse, isGaussian, isGrouped && outputs > 1);
        (double lower, double upper) = isLimited ? (Has(16) ? 0 : -0.1, 0.15) : (double.NegativeInfinity, double.PositiveInfinity);
        PenaltyPlan plan = isLimited
            ? problem.Plan with
            {
                Lower = problem.ByColumn(lower, double.NegativeInfinity),
                Upper = problem.ByColumn(upper, double.PositiveInfinity),
            }
            : problem.Plan;
        IPathSolver solver = problem.Solver(default(Lasso), plan);
        double[] b = [];
        foreach (double lambda in Grids.LogSpaced(solver.LargestPull(), 0.02, 12))
        {
            Assert.Equal(Outcome.Converged, solver.Solve(lambda, 0, 0));
            (b, double[] scores, _, _) = problem.At(solver.Snapshot(job.Arena, lambda));
            Assert.All(scores[^outputs..], score => Assert.InRange(score, -1e-7, 1e-7));
            Assert.All(b[..^outputs], value => Assert.InRange(value, lower, upper));
            foreach (int[] block in Enumerable.Range(0, variables * outputs).Chunk(plan.Size(0)))
            {
                double norm = Math.Sqrt(block.Sum(j => b[j] * b[j]));
                double Miss(int j) =>
                    scores[j] - (norm == 0 ? 0 : lambda * b[j] / norm) is double miss && (miss > 0 ? b[j] < upper : b[j] > lower)
                        ? miss
                        : 0;
                Assert.InRange(Math.Sqrt(block.Sum(j => Miss(j) * Miss(j))), 0, (norm == 0 ? lambda : 0) + 1e-7);
            }
        }

        Assert.Equal(isLimited, b.Contains(upper));
    }

    [Theory]
    [InlineData(true, 1, false)]
    [InlineData(true, 3, true)]
    [InlineData(false, 3, false)]
    public void SeloEndsWhereNoCoordinateCanLeapDownhill(bool isGaussian, int outputs, bool isGrouped)
    {
        using var job = Job.Start(null);
        var problem = new Problem(job, new Random(5), 10, outputs, isSparse: false, isGaussian, isGrouped);
        var selo = new Selo(0.005);
        IPathSolver solver = problem.Solver(selo, problem.Plan);
        double top = solver.LargestPull();
        foreach (double lambda in Grids.LogSpaced(0.999 * top, 0.2, 6))
        {
            Assert.Equal(Outcome.Converged, solver.Solve(lambda, 0, 0));
            PathPoint point = solver.Snapshot(job.Arena, lambda);
            Assert.True(!isGaussian || point.Columns.Length > outputs);
            (double[] b, double[] scores, double[] squares, double loss) = problem.At(point);
            foreach (int[] block in Enumerable.Range(0, 10 * outputs).Chunk(problem.Plan.Size(0)))
            {
                double v = squares[block[0]],
                    size = Math.Sqrt(block.Sum(j => b[j] * b[j])),
                    force = Math.Sqrt(block.Sum(j => Math.Pow(scores[j] + (v * b[j]), 2)));
                double best = Enumerable
                    .Range(0, 4001)
                    .Select(k => k * force / v / 4000)
                    .MinBy(t => (v * t * t / 2) - (force * t) + selo.Value(t, lambda));
                double[] moved = [.. b];
                foreach (int j in block)
                    moved[j] = (scores[j] + (v * b[j])) / force * best;
                Assert.True(problem.At(moved).Loss + selo.Value(best, lambda) >= loss + selo.Value(size, lambda) - 1e-8);
            }
        }
    }

    private sealed class Problem
    {
        private readonly Job _job;
        private readonly StackedColumns _view;
        private readonly Slab<double> _y,
            _weights;
        private readonly int _outputs;
        private readonly bool _isGaussian;

        public Problem(Job job, Random random, int variables, int outputs, bool isSparse, bool isGaussian, bool isGrouped)
        {
            (_job, _outputs, _isGaussian) = (job, outputs, isGaussian);
            double[][] x = SparseData.Columns(random, Rows, variables, 0.3);
            (_y, _weights) = (job.Arena.Filled(Rows * outputs, 0.0), job.Arena.Filled(Rows * outputs, 1.0 / Rows));
            for (int i = 0; i < Rows; i++)
            {
                double[] scores = [.. Enumerable.Range(0, outputs).Select(k => x[k][i] - x[k + 1][i] + (2 * random.NextDouble()))];
                for (int k = 0; k < outputs; k++)
                    _y[(k * Rows) + i] =
                        isGaussian ? scores[k]
                        : scores[k] == scores.Max() ? 1
                        : 0;
            }

            _view = new(job, SparseData.View(job, x, isSparse, _weights[..Rows]), outputs, !isGaussian);
            Plan = isGrouped
                ? new(job.Arena.Copy<double>([.. Enumerable.Repeat(1.0, variables), 0]), 1)
                {
                    BlockStarts = job.Arena.Copy<int>([.. Enumerable.Range(0, variables + 2).Select(j => j * outputs)]),
                }
                : new(ByColumn(1, 0), 1);
        }

        public PenaltyPlan Plan { get; }

        public Slab<double> ByColumn(double slope, double intercept) =>
            _job.Arena.Copy<double>([.. Enumerable.Repeat(slope, _view.Count - _outputs), .. Enumerable.Repeat(intercept, _outputs)]);

        public IPathSolver Solver<TPenalty>(TPenalty penalty, PenaltyPlan plan)
            where TPenalty : struct, IPenalty
        {
            var factory = new SolverFactory<TPenalty>(_job, _view, default, penalty, plan, new(1e-16, 100_000));
            IPathSolver solver = _isGaussian
                ? factory.Use(new Gaussian(_y, _weights))
                : factory.Use(new Multinomial(_job.Arena, _y, _weights, _outputs));
            int[] intercepts = [.. Enumerable.Range(0, plan.BlockCount).Where(block => plan.Factors[block] == 0)];
            Assert.Equal(Outcome.Converged, solver.Include(intercepts));
            return solver;
        }

        public (double[] B, double[] Scores, double[] Squares, double Loss) At(PathPoint point)
        {
            double[] b = new double[_view.Count];
            for (int k = 0; k < point.Columns.Length; k++)
                b[point.Columns[k]] = point.Values[k];
            return At(b);
        }

        public (double[] B, double[] Scores, double[] Squares, double Loss) At(double[] b)
        {
            using var arena = new Arena();
            Slab<int> all = arena.Copy<int>([.. Enumerable.Range(0, b.Length)]);
            Slab<double> eta = arena.Filled(_y.Length, 0.0),
                residuals = arena.Take<double>(_y.Length),
                curvatures = arena.Take<double>(_y.Length),
                scores = arena.Take<double>(b.Length),
                squares = arena.Take<double>(b.Length);
            _view.AddCombination(all, arena.Copy<double>(b), eta);
            double loss = 0;
            for (int row = 0; row < _y.Length; row++)
            {
                int i = row % Rows;
                double mean = _isGaussian
                    ? eta[row]
                    : Math.Exp(eta[row]) / Enumerable.Range(0, _outputs).Sum(k => Math.Exp(eta[(k * Rows) + i]));
                (residuals[row], curvatures[row]) = ((_y[row] - mean) / Rows, (_isGaussian ? 1 : mean) / Rows);
                loss += (_isGaussian ? Math.Pow(_y[row] - mean, 2) / 2 : -_y[row] * Math.Log(mean)) / Rows;
            }

            _view.Products(all, residuals, scores);
            _view.Squares(all, curvatures, squares);
            return (b, scores.Span.ToArray(), squares.Span.ToArray(), loss);
        }
    }
}

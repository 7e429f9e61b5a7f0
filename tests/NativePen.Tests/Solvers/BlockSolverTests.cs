using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Tests;

public sealed class BlockSolverTests
{
    private const int Outputs = 3,
        Variables = 12;

    [Theory]
    [InlineData(Family.Gaussian, 1.0, double.PositiveInfinity)]
    [InlineData(Family.Binomial, 0.5, double.PositiveInfinity)]
    [InlineData(Family.Gaussian, 1.0, 8.0)]
    public void FitsBlocksAcrossSeveralLinearPredictorsThroughAnyView(Family family, double alpha, double gamma)
    {
        var random = new Random(1);
        double[][] x = random.Columns(50, Variables, 0.5),
            outcomes = [.. Enumerable.Range(0, Outputs).Select(_ => random.Outcome(x, family))];
        var design = new InterleavedColumns(x, Outputs);
        double[] y = [.. Enumerable.Range(0, design.Rows).Select(row => outcomes[row % Outputs][row / Outputs])];

        using var job = Job.Start(null);
        var plan = new PenaltyPlan(job.Arena.Filled(Variables, 1.0), alpha)
        {
            BlockStarts = job.Arena.Copy<int>([.. Enumerable.Range(0, Variables + 1).Select(j => j * Outputs)]),
        };
        IFamilyUser<IPathSolver> factory = double.IsFinite(gamma)
            ? new SolverFactory<Mcp>(job, design, default, new(gamma), plan, new(1e-16, 100_000))
            : new SolverFactory<Lasso>(job, design, default, default, plan, new(1e-16, 100_000));
        var distribution = Distribution.Of(family);
        IPathSolver solver = distribution.Bind(job.Arena.Copy<double>(y), job.Arena.Filled(design.Rows, 1.0 / design.Rows), factory);

        PathPoint? last = null;
        foreach (double lambda in Grids.LogSpaced(solver.LargestPull() / alpha, 0.005, 15))
        {
            Assert.Equal(Outcome.Converged, solver.Solve(lambda, 0, 0));
            last = solver.Snapshot(job.Arena, lambda);
            double[] b = new double[design.Count];
            for (int k = 0; k < last.Columns.Length; k++)
                b[last.Columns[k]] = last.Values[k];
            double[] residuals =
            [
                .. y.Select((value, row) => (value - distribution.Mean(b.Select((one, j) => one * design[row, j]).Sum())) / design.Rows),
            ];
            foreach (int[] block in Enumerable.Range(0, design.Count).Chunk(Outputs))
            {
                double[] scores = Array.ConvertAll(block, j => design.Product(j, residuals));
                double norm = Math.Sqrt(block.Sum(j => b[j] * b[j])),
                    slope = Math.Max((alpha * lambda) - (norm / gamma), 0) + ((1 - alpha) * lambda * norm);
                if (norm == 0)
                    Assert.True(Math.Sqrt(scores.Sum(score => score * score)) <= slope + 1e-7);
                else
                    Close.Within(block.Select(j => slope * b[j] / norm), scores, 1e-7);
            }
        }

        Assert.True(last!.Columns.Length > 3 * Outputs);
    }
}

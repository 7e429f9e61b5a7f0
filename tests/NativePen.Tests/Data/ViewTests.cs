using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Tests;

/// <summary>Every view's arithmetic against its matrix written out in full.</summary>
public sealed class ViewTests
{
    private const int Rows = 37,
        Columns = 9;

    public static TheoryData<bool, int, bool, bool> Views
    {
        get
        {
            var views = new TheoryData<bool, int, bool, bool>();
            foreach ((int outputs, bool isCoupled) in new[] { (1, false), (3, false), (3, true) })
            {
                for (int k = 0; k < 4; k++)
                    views.Add(k % 2 == 0, outputs, isCoupled, k < 2);
            }

            return views;
        }
    }

    [Theory]
    [MemberData(nameof(Views))]
    public void AViewActsAsItsMatrix(bool isSparse, int outputs, bool isCoupled, bool intercept)
    {
        var random = new Random(outputs);
        using var job = Job.Start(null);
        double[][] x = SparseData.Columns(random, Rows, Columns, 0.3);
        x[1] = [.. x[1].Select(_ => (intercept ? 1.7e9 : 50) + random.NextDouble())];
        x[2] = new double[Rows];
        double[] shares = [.. Enumerable.Range(0, Rows).Select(i => i % 5 == 0 ? 0 : random.NextDouble())];
        StandardizedColumns inner = SparseData.View(job, x, isSparse, Sample.Shares(job.Arena, shares), intercept);
        IColumns view = outputs == 1 ? inner : new StackedColumns(job, inner, outputs, isCoupled);

        double[] weights = [.. Enumerable.Range(0, view.Rows).Select(row => shares[row % Rows] * random.NextDouble())];
        double[] Column(int column) =>
            [
                .. Enumerable
                    .Range(0, view.Rows)
                    .Select(row =>
                        (column / outputs, row % Rows) is (int j, int i) && row / Rows == column % outputs
                            ? inner.Factor(j) * ((j == Columns ? 1 : x[j][i]) - inner.Centre(j))
                            : 0
                    ),
            ];
        double[] Weighed(double[] v) =>
            [
                .. v.Select(
                    (value, row) =>
                    {
                        int[] own = [.. Enumerable.Range(0, outputs).Select(k => (k * Rows) + (row % Rows))];
                        double mean = isCoupled && weights[row] > 0 ? own.Sum(at => weights[at] * v[at]) / own.Sum(at => weights[at]) : 0;
                        return weights[row] * (value - (Coupling.Share * mean));
                    }
                ),
            ];
        static double Dot(double[] a, double[] b) => a.Zip(b, (left, right) => left * right).Sum();

        int[] order = [.. Enumerable.Range(0, view.Count)];
        random.Shuffle(order);
        Slab<int> columns = job.Arena.Copy<int>(order);
        Slab<double> curvatures = job.Arena.Copy<double>(weights),
            results = job.Arena.Take<double>(view.Count);
        view.Hold(columns[..(view.Count / 2)]);
        view.Squares(columns, curvatures, results);
        Close.Within(order.Select(j => Dot(Column(j), Weighed(Column(j)))), results.Span.ToArray(), 1e-8, 1e-11);

        var gram = new SquareMatrix(job.Arena, view.Count);
        view.ExtendGram(columns[..4], 0, curvatures, gram);
        view.ExtendGram(columns, 4, curvatures, gram);
        foreach ((int slot, int column) in order.Index())
            Close.Within(order.Select(j => Dot(Column(j), Weighed(Column(column)))), gram.Column(slot).Span.ToArray(), 1e-8, 1e-11);

        double[] moves = [.. order.Select(_ => random.NextDouble())],
            eta = [.. Enumerable.Range(0, view.Rows).Select(row => order.Sum(j => moves[j] * Column(j)[row]))];
        Slab<double> image = job.Arena.Filled(view.Rows, 0.0);
        view.AddCombination(columns, job.Arena.Gather<double>(moves, order), image);
        Close.Within(eta, image.Span.ToArray(), 1e-8, 1e-11);
        view.Weigh(curvatures, image);
        Close.Within(Weighed(eta), image.Span.ToArray(), 1e-8, 1e-11);

        Fall fall = view.Track(job.Arena, curvatures);
        fall.Reset();
        fall.Squares(columns, results);
        view.Hold(columns[3..]);
        fall.Reset();
        Slab<int> block = job.Arena.Copy<int>([.. Enumerable.Range(0, outputs)]);
        fall.Move(block, job.Arena.Copy<double>(moves.AsSpan(0, outputs)));
        fall.Add(1, image);
        foreach (int column in order.Where(j => j >= outputs))
            fall.Move(column, moves[column]);
        double[] expected = [.. order.Select(j => 2 * Dot(Column(j), Weighed(eta)))];
        Close.Within(expected, order.Select(fall.Product), 1e-8, 1e-11);
        fall.Products(block, results);
        Close.Within(Enumerable.Range(0, outputs).Select(fall.Product), results[..outputs].Span.ToArray(), 1e-8, 1e-11);
        view.Products(columns, fall.Whole(), results);
        Close.Within(expected, results.Span.ToArray(), 1e-8, 1e-11);
    }
}

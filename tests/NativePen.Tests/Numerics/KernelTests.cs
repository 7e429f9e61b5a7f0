using NativePen.Numerics;

namespace NativePen.Tests;

public sealed class KernelTests : IDisposable
{
    private readonly Job _job = Job.Start(null);
    private readonly Random _random = new(1);

    public void Dispose() => _job.Dispose();

    [Fact]
    public void SingleColumnKernelsEqualScalarLoopsAtEveryLength()
    {
        for (int n = 0; n <= 70; n++)
        {
            double[] x = _random.Normals(n, 5),
                r = _random.Normals(n),
                w = _random.Positives(n);
            IEnumerable<int> rows = Enumerable.Range(0, n);
            Close.Within(rows.Sum(i => (x[i] - 5) * r[i]), Kernels.Dot(x, 5, r), 1e-12);
            Close.Within(rows.Sum(i => w[i] * (x[i] - 5) * (x[i] - 5)), Kernels.Square(x, 5, w), 1e-12);
            Close.Within(rows.Sum(i => x[i] * r[i]), Kernels.ShortDot(x, r), 1e-12);
            Close.Within(rows.Sum(i => Math.Pow(x[i] - (3 * r[i]), 2)), Kernels.SquaredGap(x, 3, r), 0, 1e-13);
            Close.Within(rows.Sum(i => Math.Abs(w[i] - r[i])), Kernels.AbsoluteGap(w, r), 1e-12);
            Assert.Equal(rows.Select(i => Math.Abs(r[i]) * w[i]).DefaultIfEmpty().Max(), Kernels.LargestProduct(r, w));

            double[] added = [.. r],
                weighted = [.. r],
                first = [.. x],
                second = [.. r];
            Kernels.Add(2, x, 5, added);
            Kernels.AddWeighted(2, x, 5, w, weighted);
            Kernels.Rotate(0.6, 0.8, first, second);
            Close.Within(rows.Select(i => r[i] + (2 * (x[i] - 5))), added, 1e-14);
            Close.Within(rows.Select(i => r[i] + (2 * w[i] * (x[i] - 5))), weighted, 1e-14);
            Close.Within(rows.Select(i => (0.6 * x[i]) + (0.8 * r[i])), first, 1e-14);
            Close.Within(rows.Select(i => (0.6 * r[i]) - (0.8 * x[i])), second, 1e-14);
        }
    }

    [Fact]
    public void FourColumnKernelsEqualScalarLoopsAtEveryLength()
    {
        for (int n = 0; n <= 40; n++)
        {
            Slab<Term> terms = Terms(n, 7);
            double[] r = _random.Normals(n),
                sums = new double[4],
                total = [.. r];
            Kernels.Dot(new Quad(terms[0], terms[1], terms[2], terms[3]), r, sums);
            Close.Within(Enumerable.Range(0, 4).Select(j => Enumerable.Range(0, n).Sum(i => terms[j][i] * r[i])), sums, 1e-12);

            var sum = new TermSum(total);
            foreach (Term term in terms)
                sum.Add(term);
            sum.Flush();
            Close.Within(r.Select((start, i) => start + Enumerable.Range(0, 7).Sum(j => terms[j][i])), total, 1e-12);
        }
    }

    [Fact]
    public void ASumDoesNotDependOnAlignment()
    {
        double[] x = _random.Normals(101),
            r = _random.Normals(101),
            shifted = new double[110];
        for (int start = 0; start < 9; start++)
        {
            x.CopyTo(shifted, start);
            Assert.Equal(Kernels.Dot(x, r), Kernels.Dot(shifted.AsSpan(start, 101), r));
        }
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(7, 5, 2)]
    [InlineData(515, 14, 13)]
    [InlineData(1030, 150, 3)]
    public void AGramMatrixBuiltInTwoPartsEqualsTheTripleLoop(int rows, int columns, int first)
    {
        Slab<Term> terms = Terms(rows, columns);
        Slab<double> weights = _job.Arena.Copy<double>(_random.Positives(rows));
        var gram = new SquareMatrix(_job.Arena, columns);
        GramKernel.Extend(_job, terms[..first], 0, weights, gram);
        GramKernel.Extend(_job, terms, first, weights, gram);
        for (int a = 0; a < columns; a++)
        {
            for (int b = 0; b < columns; b++)
                Close.Within(Enumerable.Range(0, rows).Sum(i => terms[a][i] * weights[i] * terms[b][i]), gram[a, b], 1e-10, 1e-12);
        }
    }

    private unsafe Slab<Term> Terms(int rows, int count)
    {
        Slab<Term> terms = _job.Arena.Take<Term>(count);
        for (int j = 0; j < count; j++)
            terms[j] = new(_job.Arena.Copy<double>(_random.Normals(rows, j)).Pointer, j, 1.0 / (j + 1));
        return terms;
    }
}

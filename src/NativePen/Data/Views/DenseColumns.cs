using System.Numerics;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>A dense matrix, centred and scaled as it is read, followed by a column of ones.</summary>
internal sealed class DenseColumns : IStoredColumns
{
    private const int ColumnsPerTask = 256;
    private const int RowsPerTask = 4096;

    // Making the sketch costs about two exact passes, and fewer entries than this are read as quickly as they are.
    private const double LeastSketched = 1e5;

    // Rounding a vector for the sketch costs as much as this many exact products.
    private const int LeastColumns = 12;

    // Keeps a Gram matrix summed in single precision positive definite.
    private const double RoundingMargin = 1e-5;

    // Centring after a sum loses about the logarithm of this many digits.
    private const double MostMeanOverSpread = 30;

    // A score shrinks with the root of the rows and the bound on a glance does not, so beyond this it settles few columns.
    private const int MostRowsForAGlance = 4000;

    private readonly Job _job;
    private readonly DenseMatrix _x;
    private readonly Slab<double> _centres,
        _factors,
        _spreads,
        _ones;
    private readonly Slab<Term> _terms;
    private Slab<short> _probe;
    private RoundedColumns? _rounded;
    private bool _mayRound;

    public DenseColumns(Job job, DenseMatrix x, Scaling scaling)
    {
        (_job, _x) = (job, x);
        (_centres, _factors, _spreads) = scaling;
        _terms = job.Arena.Take<Term>(Count);
        _ones = job.Arena.Filled(x.Rows, 1.0);
    }

    public int Rows => _x.Rows;

    public int Count => _x.Columns + 1;

    private int Intercept => _x.Columns;

    public void AllowRounding(bool isAllowed) => _mayRound = isAllowed;

    public double Spread(int column) => _spreads[column];

    public double Product(int column, ReadOnlySpan<double> v) => _factors[column] * Kernels.Dot(Values(column), _centres[column], v);

    public void Products(Slab<int> columns, Slab<double> v, Slab<double> products)
    {
        if (columns.IsEmpty)
            return;
        if (Rounded(columns) is not RoundedColumns rounded)
        {
            ExactProducts(columns, v, products);
            return;
        }

        double total = Kernels.Dot(_ones, v);
        InTasks(columns.Length, 0.5, (start, end) => rounded.Products(columns[start..end], v, total, products[start..end]));
    }

    public void GlanceProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        Estimate(isFine: Rows > MostRowsForAGlance, columns, v, products, errors);

    public void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors) =>
        Estimate(isFine: true, columns, v, products, errors);

    public void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares) =>
        InTasks(
            columns.Length,
            1,
            (start, end) =>
            {
                for (int k = start; k < end; k++)
                {
                    int j = columns[k];
                    squares[k] = Kernels.Square(Values(j), _centres[j], weights) * _factors[j] * _factors[j];
                }
            }
        );

    public unsafe void Cross(Slab<int> left, Slab<int> right, Slab<double> weights, GramPart part)
    {
        if (Rounded(left) is RoundedColumns rounded && rounded.Covers(right))
        {
            Cross(left, right, weights, part, rounded.Strand, areCentresSmall: true);
            part.Stiffen(RoundingMargin);
            return;
        }

        bool areCentresSmall = true;
        foreach (int j in left)
            areCentresSmall &= Math.Abs(_centres[j] * _factors[j]) <= MostMeanOverSpread * _spreads[j];
        Cross(left, right, weights, part, j => new Strand<double>(Values(j).Pointer, _centres[j], _factors[j]), areCentresSmall);
    }

    public void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v) =>
        Kernels.AddWeighted(factor * _factors[column], Values(column), _centres[column], weights, v);

    public void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v)
    {
        if (Rounded(columns) is RoundedColumns rounded)
        {
            rounded.AddCombination(columns, b, v);
            return;
        }

        int used = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            if (b[k] != 0)
                _terms[used++] = Term(columns[k]).Times(b[k]);
        }

        Slab<Term> terms = _terms[..used];
        _job.For(
            (Rows + RowsPerTask - 1) / RowsPerTask,
            (double)Rows * used,
            task =>
            {
                int top = task * RowsPerTask;
                var sum = new TermSum(v[top..Math.Min(top + RowsPerTask, Rows)]);
                foreach (Term term in terms)
                    sum.Add(term.From(top));
                sum.Flush();
            }
        );
    }

    private void ExactProducts(Slab<int> columns, Slab<double> v, Slab<double> products) =>
        InTasks(
            columns.Length,
            1,
            (start, end) =>
            {
                for (; start + 4 <= end; start += 4)
                {
                    var quad = new Quad(Term(columns[start]), Term(columns[start + 1]), Term(columns[start + 2]), Term(columns[start + 3]));
                    Kernels.Dot(quad, v[..Rows], products[start..]);
                }

                for (; start < end; start++)
                    products[start] = Product(columns[start], v);
            }
        );

    private RoundedColumns? Rounded(Slab<int> columns) =>
        _mayRound && (_rounded ??= new(_job, _x, new(_centres, _factors, _spreads))).Covers(columns) ? _rounded : null;

    private void Cross<T>(
        Slab<int> left,
        Slab<int> right,
        Slab<double> weights,
        GramPart part,
        Func<int, Strand<T>> strand,
        bool areCentresSmall
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var arena = new Arena();
        Slab<Strand<T>> strands = arena.Take<Strand<T>>(left.Length + right.Length);
        for (int k = 0; k < strands.Length; k++)
            strands[k] = strand(k < left.Length ? left[k] : right[k - left.Length]);
        GramKernel.Fill(_job, strands[..left.Length], strands[left.Length..], weights, part, areCentresSmall);
    }

    private Slab<double> Values(int column) => column == Intercept ? _ones : _x.Column(column);

    private unsafe Term Term(int column) => new(Values(column).Pointer, _centres[column], _factors[column]);

    private void Estimate(bool isFine, Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors)
    {
        bool isWorthIt = _probe.IsEmpty ? (double)Rows * columns.Length >= LeastSketched : columns.Length >= LeastColumns;
        if (!isWorthIt || columns.Span.Contains(Intercept))
        {
            ExactProducts(columns, v, products);
            errors[..columns.Length].Span.Clear();
            return;
        }

        Sketch sketch = _x.Sketch(_job);
        if (_probe.IsEmpty)
            _probe = _job.Arena.Take<short>(Sketch.PaddedLength(Rows));
        Sketch.Probe probe = sketch.Prepare(v[..Rows], _probe);
        var scaling = new Scaling(_centres, _factors, _spreads);
        InTasks(
            columns.Length,
            isFine ? 0.25 : 0.125,
            (start, end) => sketch.Products(probe, isFine, columns[start..end], scaling, products[start..end], errors[start..end])
        );
    }

    /// <summary>Splits a list of columns at fixed multiples of four: fewer to a task when they are long.</summary>
    private void InTasks(int count, double workPerEntry, Action<int, int> range)
    {
        int size = 4 * Math.Clamp(250_000 / Rows, 1, ColumnsPerTask / 4);
        _job.For((count + size - 1) / size, workPerEntry * Rows * count, task => range(task * size, Math.Min((task + 1) * size, count)));
    }
}

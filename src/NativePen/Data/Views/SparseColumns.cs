using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// A sparse matrix, centred and scaled by algebra, followed by a column of ones. That algebra would cancel the digits of a column whose
/// mean is far above its spread. Such a column has next to no zeros, so it is kept as a centred copy, with a centre of 0.
/// </summary>
internal sealed unsafe class SparseColumns : IStoredColumns
{
    private const double MostMeanOverSpread = 30;
    private const int ColumnsPerTask = 8192;
    private const int Lookahead = 6;

    // Listing columns by row costs about as much as this many products with them.
    private const int ListingCost = 12;

    // A tall matrix with rows no longer than this is listed by row once and for all. Finding a row costs as much as a few entries.
    private const int LeastRowsPerColumn = 4;
    private const double MostListedRowLength = 40;
    private const double RowCost = 4;

    // A stored entry costs about as much as this many dense ones.
    private const double EntryCost = 6;

    // Making the sketch costs about this many exact passes, so it is made once that many have been spent. Long columns gain little.
    private const double SketchCost = 3;
    private const double LeastSketched = 1e4;
    private const double MostSketchedDepth = 200;

    private readonly Job _job;
    private readonly Scaling _scaling;
    private readonly HeldColumns _held;
    private readonly SparseMatrix _x;
    private readonly Slab<double> _centres,
        _factors,
        _spreads;
    private readonly Slab<nint> _copies;
    private readonly Slab<int> _allRows;
    private readonly Slab<double> _ones,
        _scattered;
    private Slab<float> _probe,
        _sums;
    private double _exactPasses;

    public SparseColumns(Job job, SparseMatrix x, Scaling scaling)
    {
        (_job, _x, _centres, _factors, _spreads) = (job, x, scaling.Centres, scaling.Factors, scaling.Spreads);
        (_scaling, _held) = (scaling, new(job.Arena, x));
        (_allRows, _ones, _scattered) = (job.Arena.Take<int>(Rows), job.Arena.Filled(Rows, 1.0), job.Arena.Filled(Rows, 0.0));
        for (int i = 0; i < Rows; i++)
            _allRows[i] = i;
        for (int j = 0; j < x.Columns; j++)
        {
            if (!(Math.Abs(_centres[j] * _factors[j]) > MostMeanOverSpread * _spreads[j]))
                continue;
            if (_copies.IsEmpty)
                (_copies, _centres) = (job.Arena.Filled<nint>(x.Columns, 0), job.Arena.Copy<double>(_centres));
            Slab<double> copy = job.Arena.Take<double>(Rows);
            x.Column(j).Expand(copy);
            TensorPrimitives.Subtract<double>(copy, _centres[j], copy);
            (_copies[j], _centres[j]) = ((nint)copy.Pointer, 0);
        }
    }

    public int Rows => _x.Rows;

    public int Count => _x.Columns + 1;

    public ColumnCosts Costs =>
        new(EntryCost * (2 + (_x.Entries / _x.Columns)), 1.5 * _x.Entries, IsSparse: true) { GramPasses = GramPasses };

    /// <summary>Changes whenever what <see cref="Entries"/> gave may have moved.</summary>
    public int Layout => _held.Layout;

    private double? GramPasses =>
        _copies.IsEmpty && Rows >= LeastRowsPerColumn * Count && _x.Entries <= MostListedRowLength * Rows
            ? RowCost + (_x.Entries / Rows)
            : null;

    public void Hold(Slab<int> columns) => _held.Hold(columns);

    public double Spread(int column) => _spreads[column];

    public double Centre(int column) => _centres[column];

    public double Factor(int column) => _factors[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseColumn Entries(int column) =>
        column == _x.Columns ? new(_allRows.Pointer, _ones.Pointer, Rows)
        : !_copies.IsEmpty && _copies[column] != 0 ? new(_allRows.Pointer, (double*)_copies[column], Rows)
        : _held.TryFind(column, out SparseColumn held) ? held
        : _x.Column(column);

    /// <summary>For those who hold centring back: to them the intercept is a column of zeros with a centre of -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (SparseColumn Entries, double Centre) Parts(int column) =>
        column == _x.Columns ? (default, -1) : (Entries(column), Centre(column));

    public double Product(int column, ReadOnlySpan<double> v)
    {
        fixed (double* values = v[..Rows])
            return Product(column, values, Sum(v));
    }

    public void Products(Slab<int> columns, Slab<double> v, Slab<double> products)
    {
        double total = Sum(v);
        InTasks(
            columns.Length,
            (start, end) =>
            {
                (Slab<int> chosen, Slab<double> results, double sum) = (columns, products, total);
                double* values = v.Pointer;
                for (int k = start; k < end; k++)
                {
                    Prefetch(chosen[Math.Min(k + Lookahead, end - 1)]);
                    results[k] = Product(chosen[k], values, sum);
                }
            }
        );
    }

    /// <summary>The sketch gives every column's product in a third of the time, so it serves when most are wanted.</summary>
    public void GlanceProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors)
    {
        bool isSuited = 2 * columns.Length > Count && _x.Entries >= LeastSketched && _x.Entries <= MostSketchedDepth * _x.Columns;
        if (!isSuited || _exactPasses++ < SketchCost || columns.Span.Contains(_x.Columns))
        {
            EstimateProducts(columns, v, products, errors);
            return;
        }

        SparseSketch sketch = _x.Sketch(_job);
        if (_probe.IsEmpty)
            (_probe, _sums) = (_job.Arena.Take<float>(Rows), _job.Arena.Take<float>(sketch.SumCount));
        double unit = sketch.Multiply(_job, v[..Rows], _probe, _sums),
            total = Sum(v);
        (Slab<double> centres, Slab<double> factors, _) = _scaling;
        Slab<float> sums = _sums;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            (double product, double error) = sketch.Read(j, sums);
            (products[k], errors[k]) = (factors[j] * ((unit * product) - (centres[j] * total)), factors[j] * unit * error);
        }
    }

    public void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors)
    {
        Products(columns, v, products);
        errors[..columns.Length].Span.Clear();
    }

    public void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares)
    {
        double total = columns.IsEmpty ? 0 : Sum(weights);
        InTasks(
            columns.Length,
            (start, end) =>
            {
                for (int k = start; k < end; k++)
                {
                    int j = columns[k];
                    (double square, double weight, _) = Entries(j).Square(_centres[j], weights.Pointer);
                    squares[k] = (square + (_centres[j] * _centres[j] * Math.Max(total - weight, 0))) * _factors[j] * _factors[j];
                }
            }
        );
    }

    public void Cross(Slab<int> left, Slab<int> right, Slab<double> weights, GramPart part)
    {
        using var arena = new Arena();
        Slab<double> sums = arena.Take<double>(left.Length);
        Slab<double> raw = arena.Take<double>(left.Length);
        Products(left, weights, sums);
        SparseRows? all = left.Length > 2 * GramPasses ? _x.ByRow(_job) : null,
            byRow = all is null && right.Length > ListingCost ? new(_job, arena, Rows, left.Length, k => Entries(left[k])) : null;
        Slab<double> withAll = arena.Take<double>(all is null ? 0 : Count);
        for (int k = 0; k < right.Length; k++)
        {
            _job.Checkpoint();
            int j = right[k];
            SparseColumn entries = Entries(j);
            Slab<double> own = raw[..part.Height(k)],
                target = part.Gram.Column(part.Right[k]);
            double sum = entries.Dot(weights.Pointer);
            if (all is not null)
            {
                all.Multiply(entries, weights, withAll);
                withAll[_x.Columns] = sum;
                for (int row = 0; row < own.Length; row++)
                    own[row] = withAll[left[row]];
            }
            else if (byRow is not null)
                byRow.Multiply(entries, weights, own);
            else
                Multiply(left, entries, weights, own);
            for (int row = 0; row < own.Length; row++)
                target[part.Left[row]] =
                    _factors[j] * ((_factors[left[row]] * (own[row] - (_centres[left[row]] * sum))) - (_centres[j] * sums[row]));
        }

        part.Mirror();
    }

    public void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v)
    {
        fixed (
            double* w = weights[..Rows],
                values = v[..Rows]
        )
            Entries(column).AddWeightedTo(factor * _factors[column], w, values);
        Kernels.Add(-factor * _factors[column] * _centres[column], weights[..Rows], v);
    }

    public void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v)
    {
        double shift = 0;
        double* sums = v[..Rows].Pointer;
        for (int k = 0; k < columns.Length; k++)
        {
            Prefetch(columns[Math.Min(k + Lookahead, columns.Length - 1)]);
            if (b[k] == 0)
                continue;
            int j = columns[k];
            double factor = b[k] * _factors[j];
            if (j == _x.Columns)
                shift += factor;
            else
                Entries(j).AddTo(factor, sums);
            shift -= factor * _centres[j];
        }

        TensorPrimitives.Add<double>(v[..Rows], shift, v);
    }

    public Fall Track(Arena arena, Slab<double> weights) => new SparseFall(arena, this, weights);

    public double Sum(ReadOnlySpan<double> v) => Kernels.Dot(_ones, v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Product(int column, double* v, double total) =>
        _factors[column] * (column == _x.Columns ? total : Entries(column).Dot(v) - (_centres[column] * total));

    /// <summary>The processor foresees the reading of held columns by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int column)
    {
        if (!_held.TryFind(column, out _))
            _x.Prefetch(column);
    }

    private void Multiply(Slab<int> left, SparseColumn right, Slab<double> weights, Slab<double> products)
    {
        right.AddWeightedTo(1, weights.Pointer, _scattered.Pointer);
        for (int k = 0; k < products.Length; k++)
            products[k] = Entries(left[k]).Dot(_scattered.Pointer);
        for (int i = 0; i < right.Count; i++)
            _scattered[right.Rows[i]] = 0;
    }

    private void InTasks(int count, Action<int, int> range) =>
        _job.For(
            (count + ColumnsPerTask - 1) / ColumnsPerTask,
            Costs.Depth * count / 3,
            task => range(task * ColumnsPerTask, Math.Min((task + 1) * ColumnsPerTask, count))
        );
}

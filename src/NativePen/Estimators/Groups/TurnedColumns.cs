using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Groups;

/// <summary>
/// A basis over a sparse matrix, then a column of ones. X V would be dense, so it is never formed: V turns the coefficients on their way to
/// X, and the products on their way back.
/// </summary>
internal sealed unsafe class TurnedColumns : IColumns
{
    private readonly Job _job;
    private readonly SparseMatrix _x;
    private readonly GroupBasis _basis;
    private readonly StandardizedColumns _centred;
    private readonly double[] _factors;
    private readonly Slab<int> _blockOf,
        _given;
    private readonly Slab<double> _values,
        _scattered;
    private readonly Slab<int>[] _storedRows;

    /// <param name="job">Owns the view, which serves one thread.</param>
    /// <param name="x">The columns as given.</param>
    /// <param name="basis">Their turns.</param>
    /// <param name="factors">Scale the turned columns.</param>
    public TurnedColumns(Job job, SparseMatrix x, GroupBasis basis, double[] factors)
    {
        (_job, _x, _basis, _factors) = (job, x, basis, factors);
        _centred = new(job, x, basis.Moments, intercept: true, scale: false);
        (_given, _values) = (job.Arena.Take<int>(_centred.Count), job.Arena.Take<double>(_centred.Count));
        (_blockOf, _scattered, _storedRows) = (
            job.Arena.Filled(Count, -1),
            job.Arena.Filled(Rows, 0.0),
            new Slab<int>[basis.Blocks.Length]
        );
        for (int block = 0; block < basis.Blocks.Length; block++)
            _blockOf[basis.Starts[block]..basis.Starts[block + 1]].Span.Fill(block);
    }

    public int Rows => _x.Rows;

    public int Count => _factors.Length + 1;

    public ColumnCosts Costs => _centred.Costs with { GramPasses = null };

    public double Spread(int column) => column == _factors.Length || _factors[column] > 0 ? 1 : 0;

    public double Product(int column, ReadOnlySpan<double> v)
    {
        double product = 0;
        fixed (double* values = v[..Rows])
            Products(new(&column, 1), new(values, Rows), new(&product, 1));
        return product;
    }

    public void Products(Slab<int> columns, Slab<double> v, Slab<double> products)
    {
        for (int done = 0; done < columns.Length;)
        {
            (int taken, int given) = Untangle(columns[done..], default);
            _centred.Products(_given[..given], v, _values);
            Turn(columns.Slice(done, taken), products[done..]);
            done += taken;
        }
    }

    public void EstimateProducts(Slab<int> columns, Slab<double> v, Slab<double> products, Slab<double> errors)
    {
        Products(columns, v, products);
        errors[..columns.Length].Span.Clear();
    }

    public void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v)
    {
        for (int done = 0; done < columns.Length;)
        {
            (int taken, int given) = Untangle(columns[done..], b[done..]);
            _centred.AddCombination(_given[..given], _values, v);
            done += taken;
        }
    }

    public void AddWeighted(int column, double factor, ReadOnlySpan<double> weights, Span<double> v)
    {
        AddCombination(new(&column, 1), new(&factor, 1), _scattered);
        Kernels.AddWeighted(1, _scattered, 0, weights, v);
        _scattered.Span.Clear();
    }

    /// <summary>A turned column is constant outside its block's stored rows.</summary>
    public void Squares(Slab<int> columns, Slab<double> weights, Slab<double> squares)
    {
        double total = columns.IsEmpty ? 0 : TensorPrimitives.Sum<double>(weights),
            one = 1;
        for (int k = 0; k < columns.Length; k++)
        {
            if (k % 256 == 0)
                _job.Checkpoint();
            if (_blockOf[columns[k]] is not (int block and >= 0))
            {
                squares[k] = total;
                continue;
            }

            double mean = 0,
                square = 0,
                outside = total;
            for (int i = Untangle(columns.Slice(k, 1), new(&one, 1)).Given - 1; i >= 0; i--)
            {
                double factor = _values[i] * _centred.Factor(_given[i]);
                _x.Column(_given[i]).AddTo(factor, _scattered.Pointer);
                mean += factor * _centred.Centre(_given[i]);
            }

            if (_storedRows[block].IsEmpty)
                _storedRows[block] = BlockRows.StoredRows(_job.Arena, _x, _basis.Blocks[block]);
            foreach (int row in _storedRows[block])
            {
                (square, outside) = (square + (weights[row] * (_scattered[row] - mean) * (_scattered[row] - mean)), outside - weights[row]);
                _scattered[row] = 0;
            }

            squares[k] = square + (_storedRows[block].Length < Rows ? mean * mean * Math.Max(outside, 0) : 0);
        }
    }

    public void ExtendGram(Slab<int> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        double one = 1;
        for (int k = first; k < columns.Length; k++)
        {
            _job.Checkpoint();
            AddCombination(columns.Slice(k, 1), new(&one, 1), _scattered);
            TensorPrimitives.Multiply<double>(_scattered, weights, _scattered);
            Products(columns[..(k + 1)], _scattered, gram.Column(k));
            _scattered.Span.Clear();
            for (int i = 0; i < k; i++)
                gram[k, i] = gram[i, k];
        }
    }

    public Fall Track(Arena arena, Slab<double> weights) => new TurnedFall(arena, this, weights, _centred.Track(arena, weights));

    /// <summary>
    /// Lists the given columns behind as many turned ones as there is room for, once for each run of one block, and unless
    /// <paramref name="b"/> is empty, their coefficients.
    /// </summary>
    private (int Taken, int Given) Untangle(Slab<int> columns, Slab<double> b)
    {
        int given = 0;
        Slab<double> part = default;
        for (int k = 0; k < columns.Length; k++)
        {
            int block = _blockOf[columns[k]];
            if (k == 0 || block != _blockOf[columns[k - 1]])
            {
                ReadOnlySpan<int> own = block < 0 ? [_centred.Intercept] : _basis.Blocks[block].Columns;
                if (given + own.Length > _given.Length)
                    return (k, given);
                own.CopyTo(_given[given..]);
                (part = _values.Slice(given, own.Length)).Span.Clear();
                given += own.Length;
            }

            if (b.IsEmpty || b[k] == 0)
                continue;
            if (block < 0)
                part[0] += b[k];
            else
                Kernels.Add(b[k] * _factors[columns[k]], TurnOf(block, columns[k]), part);
        }

        return (columns.Length, given);
    }

    /// <summary>From the products with the columns that <see cref="Untangle"/> listed, those with the turned ones.</summary>
    private void Turn(Slab<int> columns, Slab<double> products)
    {
        for (int k = 0, start = 0, width = 0; k < columns.Length; k++)
        {
            int block = _blockOf[columns[k]];
            if (k == 0 || block != _blockOf[columns[k - 1]])
                (start, width) = (start + width, block < 0 ? 1 : _basis.Turns[block].Rows);
            products[k] = block < 0 ? _values[start] : _factors[columns[k]] * Kernels.Dot(TurnOf(block, columns[k]), _values[start..]);
        }
    }

    private Slab<double> TurnOf(int block, int column) => _basis.Turns[block][column - _basis.Starts[block]];

    /// <summary>Moves the given columns, so that a block costs its stored entries and not the number of rows.</summary>
    private sealed class TurnedFall(Arena arena, TurnedColumns view, Slab<double> weights, Fall given) : Fall(arena, view, weights)
    {
        public override void Reset() => given.Reset();

        public override Slab<double> Whole() => given.Whole();

        public override void Add(double factor, Slab<double> v) => given.Add(factor, v);

        public override double Product(int column)
        {
            double product = 0;
            Products(new(&column, 1), new(&product, 1));
            return product;
        }

        public override void Move(int column, double change) => Move(new(&column, 1), new Slab<double>(&change, 1));

        public override void Products(Slab<int> columns, Slab<double> products)
        {
            given.Products(view._given[..view.Untangle(columns, default).Given], view._values);
            view.Turn(columns, products);
        }

        public override void Move(Slab<int> columns, Slab<double> changes) =>
            given.Move(view._given[..view.Untangle(columns, changes).Given], view._values);
    }
}

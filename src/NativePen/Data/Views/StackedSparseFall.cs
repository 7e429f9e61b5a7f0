using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>
/// <see cref="SparseFall"/> for K outputs. An observation's falls and weights lie side by side, so an entry of x costs one visit to memory
/// however many outputs it moves. What centring adds to each output's predictor is held back.
/// </summary>
internal sealed unsafe class StackedSparseFall : Fall
{
    private readonly SparseColumns _inner;
    private readonly int _outputs;
    private readonly bool _isCoupled;

    // For each observation: K falls, K weights, and the share of their sum that couples them.
    private readonly Slab<double> _table;
    private readonly Slab<double> _heldBack,
        _lastWeights,
        _totals,
        _totalWeights;

    // Between bulk operations the table is the fall; during them, Values is.
    private bool _isInTable;

    public StackedSparseFall(Arena arena, IColumns design, SparseColumns inner, bool isCoupled, Slab<double> weights)
        : base(arena, design, weights)
    {
        (_inner, _outputs, _isCoupled) = (inner, design.Rows / inner.Rows, isCoupled);
        _table = arena.Take<double>(inner.Rows * Stride);
        (_heldBack, _totals) = (arena.Take<double>(_outputs), arena.Take<double>(_outputs));
        _lastWeights = arena.Filled(design.Rows, -1.0);
        _totalWeights = arena.Take<double>(_outputs * _outputs);
    }

    private int Stride => (2 * _outputs) + 1;

    private int Coupled => _isCoupled ? _outputs : 0;

    public override void Reset()
    {
        base.Reset();
        _isInTable = false;
        if (Weights.Span.SequenceEqual(_lastWeights))
            return;
        Weights.CopyTo(_lastWeights);
        _totalWeights.Span.Clear();
        int rows = _inner.Rows;
        for (int i = 0; i < rows; i++)
        {
            double* weights = _table.Pointer + ((long)i * Stride) + _outputs;
            double sum = 1e-300;
            for (int k = 0; k < _outputs; k++)
                sum += weights[k] = Weights[(k * rows) + i];
            weights[_outputs] = _isCoupled ? Coupling.Share / sum : 0;
            for (int k = 0; k < _outputs; k++)
            {
                _totalWeights[(k * _outputs) + k] += weights[k];
                for (int other = 0; other < _outputs && _isCoupled; other++)
                    _totalWeights[(k * _outputs) + other] -= weights[k] * weights[_outputs] * weights[other];
            }
        }
    }

    public override Slab<double> Whole()
    {
        for (int i = 0; i < _inner.Rows && _isInTable; i++)
        {
            double* row = _table.Pointer + ((long)i * Stride);
            double mean = Mean(row + _outputs, _heldBack.Pointer, Coupled);
            for (int k = 0; k < _outputs; k++)
                Values[(k * _inner.Rows) + i] = row[k] + (row[_outputs + k] * (_heldBack[k] - mean));
        }

        _isInTable = false;
        return Values;
    }

    public override void Add(double factor, Slab<double> v) => Kernels.Add(factor, v, Whole());

    public override double Product(int column)
    {
        Load();
        (int variable, int output) = Math.DivRem(column, _outputs);
        (SparseColumn entries, double centre) = _inner.Parts(variable);
        (int outputs, int coupled, long stride) = (_outputs, Coupled, Stride);
        double* table = _table.Pointer,
            held = _heldBack.Pointer;
        double sum = -centre * _totals[output];
        for (int at = 0; at < entries.Count; at++)
        {
            double* falls = table + (entries.Rows[at] * stride),
                weights = falls + outputs;
            sum += entries.Values[at] * (falls[output] + (weights[output] * (held[output] - Mean(weights, held, coupled))));
        }

        return sum * _inner.Factor(variable);
    }

    public override void Products(Slab<int> columns, Slab<double> products)
    {
        Load();
        int variable = columns[0] / _outputs;
        (SparseColumn entries, double centre) = _inner.Parts(variable);
        (int outputs, int coupled, long stride) = (_outputs, Coupled, Stride);
        double* table = _table.Pointer,
            held = _heldBack.Pointer,
            sums = products[..outputs].Pointer;
        for (int k = 0; k < outputs; k++)
            sums[k] = -centre * _totals[k];
        for (int at = 0; at < entries.Count; at++)
        {
            double* falls = table + (entries.Rows[at] * stride),
                weights = falls + outputs;
            (double value, double mean) = (entries.Values[at], Mean(weights, held, coupled));
            for (int k = 0; k < outputs; k++)
                sums[k] += value * (falls[k] + (weights[k] * (held[k] - mean)));
        }

        for (int k = 0; k < outputs; k++)
            sums[k] *= _inner.Factor(variable);
    }

    public override void Move(int column, double change)
    {
        Load();
        (int variable, int output) = Math.DivRem(column, _outputs);
        (SparseColumn entries, double centre) = _inner.Parts(variable);
        (int outputs, int coupled, long stride) = (_outputs, Coupled, Stride);
        double* table = _table.Pointer,
            totals = _totals.Pointer;
        double factor = change * _inner.Factor(variable),
            total = 0;
        for (int at = 0; at < entries.Count; at++)
        {
            double* falls = table + (entries.Rows[at] * stride),
                weights = falls + outputs;
            double own = factor * entries.Values[at] * weights[output],
                shared = own * weights[outputs];
            falls[output] += own;
            total += own;
            for (int k = 0; k < coupled; k++)
            {
                double back = shared * weights[k];
                falls[k] -= back;
                totals[k] -= back;
            }
        }

        totals[output] += total;
        HoldBack(output, -factor * centre);
    }

    public override void Move(Slab<int> columns, Slab<double> changes)
    {
        Load();
        int variable = columns[0] / _outputs;
        (SparseColumn entries, double centre) = _inner.Parts(variable);
        (int outputs, int coupled, long stride) = (_outputs, Coupled, Stride);
        double factor = _inner.Factor(variable);
        double* table = _table.Pointer,
            moves = changes[..outputs].Pointer,
            totals = _totals.Pointer;
        for (int at = 0; at < entries.Count; at++)
        {
            double* falls = table + (entries.Rows[at] * stride),
                weights = falls + outputs;
            (double value, double mean) = (factor * entries.Values[at], Mean(weights, moves, coupled));
            for (int k = 0; k < outputs; k++)
            {
                double fall = value * weights[k] * (moves[k] - mean);
                falls[k] += fall;
                totals[k] += fall;
            }
        }

        for (int k = 0; k < outputs; k++)
            HoldBack(k, -factor * centre * moves[k]);
    }

    /// <summary>The weighted mean of an observation's moves, or 0 if nothing is coupled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mean(double* weights, double* moves, int coupled)
    {
        double sum = 0;
        for (int k = 0; k < coupled; k++)
            sum += weights[k] * moves[k];
        return sum * weights[coupled];
    }

    private void HoldBack(int output, double level)
    {
        _heldBack[output] += level;
        for (int other = 0; other < _outputs && level != 0; other++)
            _totals[other] += level * _totalWeights[(output * _outputs) + other];
    }

    private void Load()
    {
        if (_isInTable)
            return;
        for (int k = 0; k < _outputs; k++)
        {
            Slab<double> falls = Values.Slice(k * _inner.Rows, _inner.Rows);
            for (int i = 0; i < falls.Length; i++)
                _table[(i * Stride) + k] = falls[i];
            (_totals[k], _heldBack[k]) = (_inner.Sum(falls), 0);
        }

        _isInTable = true;
    }
}

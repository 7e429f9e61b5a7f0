using System.Numerics;
using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Builds information matrices over the baseline and the working columns, in that order. A person-period's design row, a dummy for its
/// period beside its spell's values, is never formed.
/// </summary>
internal sealed unsafe class Information(Job job, Spells spells, Scores scores, WorkingColumns working)
{
    private const int StripRows = 512;

    private readonly ResizableSquare _part = new(job.Arena);
    private readonly int _periods = spells.Periods;
    private ColumnMatrix _strip;
    private Slab<Term> _terms;
    private Slab<double> _byPeriod;

    /// <summary>Adds nu.s (I - 11' / T) to the baseline's block.</summary>
    public static void AddRidge(ResizableSquare matrix, int periods, double nuS)
    {
        for (int period = 0; period < periods; period++)
        {
            foreach (ref double entry in matrix[period][..periods])
                entry -= nuS / periods;
            matrix[period][period] += nuS;
        }
    }

    /// <summary>Sets the matrix to the sum of w d d' over person-periods, where d is the design row, with spare rows of zeros.</summary>
    public void SetOverPersonPeriods(ResizableSquare matrix, int spare = 0)
    {
        int count = working.Count;
        matrix.Zero(_periods + count + spare);
        Reserve(count);
        for (int j = 0; j < count; j++)
            _terms[j] = new(working.Columns[j].Pointer, 0, 1);
        GramKernel.Extend(job, _terms[..count], 0, scores.SpellWeights, _part.Resize(count).Values);

        // A last column of ones gives the baseline's diagonal.
        int width = (count + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
        Span<double> sums = SumByPeriod(width);
        for (int period = 0; period < _periods; period++)
        {
            matrix[period][period] = sums[(period * width) + count];
            for (int j = 0; j < count; j++)
                matrix[period][_periods + j] = matrix[_periods + j][period] = sums[(period * width) + j];
        }

        for (int j = 0; j < count; j++)
            _part[j].CopyTo(matrix[_periods + j][_periods..]);
    }

    /// <summary>Adds the sum of factor z z' over ids, where z sums w d over an id's person-periods.</summary>
    public void AddOverIds(ResizableSquare matrix, Slab<double> factors)
    {
        for (int first = 0; first < spells.Ids; first += StripRows)
        {
            int rows = Math.Min(StripRows, spells.Ids - first);
            ColumnMatrix strip = Strip(matrix.Size);
            for (int period = 0; period < _periods; period++)
                strip[period][..rows].Span.Clear();
            double* weights = scores.Weights.Pointer + spells.FirstPersonPeriod[spells.FirstOfId[first]];
            for (int i = 0; i < rows; i++)
            {
                foreach (Spell spell in spells.Of(first + i))
                {
                    double* entry = strip[spell.Start].Pointer + i;
                    for (int left = spell.Length; left > 0; left--, entry += StripRows)
                        *entry += *weights++;
                }
            }

            for (int j = 0; j < working.Count; j++)
                SumById(working.Columns[j], first, strip[_periods + j][..rows]);
            AddStrip(matrix, factors.Slice(first, rows));
        }
    }

    /// <summary>Room for some rows, of as many columns as the matrix to which <see cref="AddStrip"/> will add them.</summary>
    public ColumnMatrix Strip(int columns)
    {
        if (columns > _strip.Columns)
            _strip = ColumnMatrix.Take(job.Arena, StripRows, columns + Math.Max(columns - _periods, 8));
        return _strip;
    }

    /// <summary>Adds the weighted outer products of the strip's first rows.</summary>
    public void AddStrip(ResizableSquare matrix, Slab<double> factors)
    {
        Reserve(matrix.Size);
        for (int j = 0; j < matrix.Size; j++)
            _terms[j] = _strip.Term(j);
        GramKernel.Extend(job, _terms[..matrix.Size], 0, factors, _part.Resize(matrix.Size).Values);
        for (int j = 0; j < matrix.Size; j++)
            Kernels.Add(1, _part[j], matrix[j]);
    }

    private void Reserve(int terms)
    {
        if (terms > _terms.Length)
            _terms = job.Arena.Take<Term>(2 * terms);
    }

    private void SumById(Slab<double> column, int first, Span<double> sums)
    {
        ReadOnlySpan<double> weights = scores.SpellWeights;
        if (spells.Ids == spells.Count)
        {
            TensorPrimitives.Multiply(weights.Slice(first, sums.Length), column.Slice(first, sums.Length).Span, sums);
            return;
        }

        for (int i = 0, k = spells.FirstOfId[first]; i < sums.Length; i++)
        {
            double sum = 0;
            for (int end = spells.FirstOfId[first + i + 1]; k < end; k++)
                sum += weights[k] * column[k];
            sums[i] = sum;
        }
    }

    /// <summary>
    /// For each period, the weighted sums of the columns. A few spells at a time are turned into rows, to add whole vectors.
    /// </summary>
    private Span<double> SumByPeriod(int width)
    {
        const int Batch = 32;
        int count = working.Count,
            needed = (_periods + Batch) * width;
        if (needed > _byPeriod.Length)
            _byPeriod = job.Arena.Take<double>(2 * needed);
        _byPeriod[..needed].Span.Clear();
        double* rows = _byPeriod.Pointer + (_periods * width),
            weights = scores.Weights.Pointer;
        for (int i = 0; i < Batch; i++)
            rows[(i * width) + count] = 1;
        for (int first = 0; first < spells.Count; first += Batch)
        {
            if (first % (64 * Batch) == 0)
                job.Checkpoint();
            int batch = Math.Min(Batch, spells.Count - first);
            for (int j = 0; j < count; j++)
            {
                double* from = working.Columns[j].Pointer + first;
                for (int i = 0; i < batch; i++)
                    rows[(i * width) + j] = from[i];
            }

            for (int i = 0; i < batch; i++)
            {
                Spell spell = spells.All[first + i];
                double* sum = _byPeriod.Pointer + (spell.Start * width),
                    row = rows + (i * width);
                for (int left = spell.Length; left > 0; left--, sum += width)
                {
                    var weight = new Vector<double>(*weights++);
                    for (int j = 0; j < width; j += Vector<double>.Count)
                        Kernels.Fma(weight, Vector.Load(row + j), Vector.Load(sum + j)).Store(sum + j);
                }
            }
        }

        return _byPeriod;
    }
}

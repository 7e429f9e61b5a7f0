using System.Runtime.CompilerServices;
using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>A column's stored entries. Its loops are unchecked: the rows were checked when the matrix was opened.</summary>
internal readonly unsafe struct SparseColumn(int* rows, double* values, int count)
{
    public int* Rows => rows;

    public double* Values => values;

    public int Count => count;

    public ReadOnlySpan<double> Stored => new(values, count);

    public void Expand(Span<double> dense)
    {
        dense.Clear();
        for (int k = 0; k < count; k++)
            dense[rows[k]] = values[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(double* v)
    {
        int* at = rows;
        double* x = values,
            end = values + count;
        double s0 = 0,
            s1 = 0,
            s2 = 0,
            s3 = 0;
        for (; x + 4 <= end; x += 4, at += 4)
        {
            (s0, s1) = (double.MultiplyAddEstimate(x[0], v[(uint)at[0]], s0), double.MultiplyAddEstimate(x[1], v[(uint)at[1]], s1));
            (s2, s3) = (double.MultiplyAddEstimate(x[2], v[(uint)at[2]], s2), double.MultiplyAddEstimate(x[3], v[(uint)at[3]], s3));
        }

        for (; x < end; x++, at++)
            s0 = double.MultiplyAddEstimate(*x, v[(uint)*at], s0);
        return s0 + s1 + (s2 + s3);
    }

    /// <summary>v += factor * x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double factor, double* v)
    {
        int* at = rows;
        double* x = values,
            end = values + count;
        for (; x + 4 <= end; x += 4, at += 4)
        {
            Add(factor, x[0], v + (uint)at[0]);
            Add(factor, x[1], v + (uint)at[1]);
            Add(factor, x[2], v + (uint)at[2]);
            Add(factor, x[3], v + (uint)at[3]);
        }

        for (; x < end; x++, at++)
            Add(factor, *x, v + (uint)*at);
    }

    /// <summary>v += factor * weights * x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWeightedTo(double factor, double* weights, double* v)
    {
        int* at = rows;
        double* x = values,
            end = values + count;
        for (; x + 4 <= end; x += 4, at += 4)
        {
            (nuint a, nuint b, nuint c, nuint d) = ((uint)at[0], (uint)at[1], (uint)at[2], (uint)at[3]);
            Add(factor * x[0], weights[a], v + a);
            Add(factor * x[1], weights[b], v + b);
            Add(factor * x[2], weights[c], v + c);
            Add(factor * x[3], weights[d], v + d);
        }

        for (; x < end; x++, at++)
            Add(factor * *x, weights[(uint)*at], v + (uint)*at);
    }

    /// <summary>Over the stored rows, the sums of weights * (x - centre)^2, of the weights, and of weights * x.</summary>
    public (double Square, double Weight, double Sum) Square(double centre, double* weights)
    {
        double square = 0,
            total = 0,
            sum = 0;
        for (nint k = 0; k < count; k++)
        {
            double weight = weights[(uint)rows[k]],
                gap = values[k] - centre;
            (square, total, sum) = (square + (weight * gap * gap), total + weight, sum + (weight * values[k]));
        }

        return (square, total, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch()
    {
        Kernels.Prefetch(rows);
        Kernels.Prefetch(values);
        Kernels.Prefetch(values + 8);
        Kernels.Prefetch(values + 16);
        Kernels.Prefetch(rows + 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double a, double b, double* target) => *target = double.MultiplyAddEstimate(a, b, *target);
}

using System.Numerics;

namespace NativePen.Numerics;

/// <summary>Columns of floats, end to end, each padded with zeros to whole vectors. All arithmetic on them is in single precision.</summary>
internal sealed unsafe class FloatColumns
{
    private const int Together = 4;

    private readonly float* _values;
    private readonly int _rows;

    public FloatColumns(Arena arena, int rows, int capacity)
    {
        (_rows, Stride) = (rows, (rows + Width - 1) / Width * Width);
        _values = arena.TakeLarge<float>((long)Stride * capacity);
    }

    /// <summary>The length of a column, and of every vector that meets one.</summary>
    public int Stride { get; }

    private static int Width => Vector<float>.Count;

    public Slab<float> this[int column] => new(_values + ((long)column * Stride), Stride);

    /// <summary>rounded = scale * values, padded.</summary>
    public void Narrow(Slab<double> values, double scale, Slab<float> rounded)
    {
        Lanes.Narrow(values[.._rows], scale, rounded);
        rounded[_rows..].Span.Clear();
    }

    public void Widen(Slab<float> rounded, Slab<double> values)
    {
        int half = Vector<double>.Count,
            i = 0;
        for (; i <= _rows - half; i += half)
            Kernels.Store(Lanes.Widen(rounded.Pointer + i), values, i);
        for (; i < _rows; i++)
            values[i] = rounded[i];
    }

    /// <summary>The products of some columns with v. They are written in fours, so there must be room for three more.</summary>
    public void Products(Slab<int> columns, Slab<float> v, Slab<double> products)
    {
        int last = columns.Length - 1;
        int* at = columns.Pointer;
        double* sums = products[..(last + Together)].Pointer;
        float* r = v[..Stride].Pointer;
        for (nint k = 0, stride = Stride; k <= last; k += Together)
        {
            float* x0 = _values + (at[k] * stride),
                x1 = _values + (at[Math.Min(k + 1, last)] * stride),
                x2 = _values + (at[Math.Min(k + 2, last)] * stride),
                x3 = _values + (at[Math.Min(k + 3, last)] * stride);
            Vector<float> s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (nint i = 0; i < stride; i += Width)
            {
                Vector<float> values = Vector.Load(r + i);
                s0 = Vector.MultiplyAddEstimate(Vector.Load(x0 + i), values, s0);
                s1 = Vector.MultiplyAddEstimate(Vector.Load(x1 + i), values, s1);
                s2 = Vector.MultiplyAddEstimate(Vector.Load(x2 + i), values, s2);
                s3 = Vector.MultiplyAddEstimate(Vector.Load(x3 + i), values, s3);
            }

            Lanes.Sum(s0, s1, s2, s3, sums + k);
        }
    }

    /// <summary>v = a combination of some columns. The factors are read in fours, and any beyond the columns must be 0.</summary>
    public void Combine(Slab<int> columns, Slab<float> factors, Slab<float> v)
    {
        int last = columns.Length - 1;
        int* at = columns.Pointer;
        float* b = factors[..(last + Together)].Pointer,
            y = v[..Stride].Pointer;
        v.Span.Clear();
        for (nint k = 0, stride = Stride; k <= last; k += Together)
        {
            float* x0 = _values + (at[k] * stride),
                x1 = _values + (at[Math.Min(k + 1, last)] * stride),
                x2 = _values + (at[Math.Min(k + 2, last)] * stride),
                x3 = _values + (at[Math.Min(k + 3, last)] * stride);
            Vector<float> a0 = new(b[k]),
                a1 = new(b[k + 1]),
                a2 = new(b[k + 2]),
                a3 = new(b[k + 3]);
            for (nint i = 0; i < stride; i += Width)
            {
                Vector<float> sum = Vector.MultiplyAddEstimate(Vector.Load(x0 + i), a0, Vector.Load(y + i));
                sum = Vector.MultiplyAddEstimate(Vector.Load(x1 + i), a1, sum);
                sum = Vector.MultiplyAddEstimate(Vector.Load(x2 + i), a2, sum);
                Vector.MultiplyAddEstimate(Vector.Load(x3 + i), a3, sum).Store(y + i);
            }
        }
    }

    /// <summary>The sum of weights * x^2.</summary>
    public double Square(int column, Slab<float> weights)
    {
        float* x = this[column].Pointer,
            w = weights[..Stride].Pointer;
        Vector<float> sums = default;
        for (nint i = 0; i < Stride; i += Width)
            sums = Vector.MultiplyAddEstimate(Vector.Load(x + i) * Vector.Load(w + i), Vector.Load(x + i), sums);
        return Vector.Sum(sums);
    }

    /// <summary>v *= weights.</summary>
    public void Weigh(Slab<float> weights, Slab<float> v)
    {
        for (nint i = 0; i < Stride; i += Width)
            (Vector.Load(v.Pointer + i) * Vector.Load(weights.Pointer + i)).Store(v.Pointer + i);
    }

    /// <summary>v += factor * x.</summary>
    public void Add(double factor, Slab<float> x, Slab<float> v)
    {
        Vector<float> a = new((float)factor);
        for (nint i = 0; i < Stride; i += Width)
            Vector.MultiplyAddEstimate(Vector.Load(x.Pointer + i), a, Vector.Load(v.Pointer + i)).Store(v.Pointer + i);
    }
}

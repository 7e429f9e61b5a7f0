using System.Numerics;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Data;

/// <summary>
/// A standardised view of columns that are already centred. Conjugate gradients spend their time in two products with a few hundred short
/// columns, where centring and the sharing out of tasks cost as much as the arithmetic, so those two are done here without either.
/// </summary>
internal sealed unsafe class CentredColumns : ForwardingColumns
{
    // More entries than this may repay threads.
    private const long MostEntries = 2_000_000;

    private readonly Slab<Term> _terms;

    /// <param name="arena">Owns the view.</param>
    /// <param name="x">The matrix.</param>
    /// <param name="view">Of that matrix, with centres of 0.</param>
    public CentredColumns(Arena arena, DenseMatrix x, StandardizedColumns view)
        : base(view)
    {
        _terms = arena.Take<Term>(view.Count);
        for (int j = 0; j < x.Columns; j++)
            _terms[j] = x.Term(j, 0, view.Factor(j));
        _terms[view.Intercept] = new(arena.Filled(x.Rows, 1.0).Pointer, 0, 1);
    }

    private static int Width => Vector<double>.Count;

    public override void Products(Slab<int> columns, Slab<double> v, Slab<double> products)
    {
        int rows = Rows,
            k = 0;
        if ((long)rows * columns.Length > MostEntries)
        {
            Inner.Products(columns, v, products);
            return;
        }

        for (; k + 5 <= columns.Length; k += 5)
            Dot(columns.Slice(k, 5).Pointer, v[..rows], products.Slice(k, 5).Pointer);
        for (; k < columns.Length; k++)
            products[k] = _terms[columns[k]].Factor * Kernels.Dot(_terms[columns[k]].Raw(rows), v);
    }

    public override void AddCombination(Slab<int> columns, Slab<double> b, Slab<double> v)
    {
        int rows = Rows,
            waiting = 0;
        if ((long)rows * columns.Length > MostEntries)
        {
            Inner.AddCombination(columns, b, v);
            return;
        }

        Term* terms = stackalloc Term[5];
        for (int k = 0; k < columns.Length; k++)
        {
            if (b[k] == 0)
                continue;
            terms[waiting++] = _terms[columns[k]].Times(b[k]);
            if (waiting < 5)
                continue;
            Add(terms, v[..rows]);
            waiting = 0;
        }

        for (int k = 0; k < waiting; k++)
            Kernels.Add(terms[k].Factor, terms[k].Raw(rows), v);
    }

    private static void Add(Term* terms, Slab<double> total)
    {
        double* x0 = terms[0].Values,
            x1 = terms[1].Values,
            x2 = terms[2].Values,
            x3 = terms[3].Values,
            x4 = terms[4].Values,
            y = total.Pointer;
        Vector<double> a0 = new(terms[0].Factor),
            a1 = new(terms[1].Factor),
            a2 = new(terms[2].Factor),
            a3 = new(terms[3].Factor);
        Vector<double> a4 = new(terms[4].Factor);
        nint i = 0,
            rows = total.Length;
        for (; i <= rows - Width; i += Width)
        {
            Vector<double> left = Fma(Vector.Load(x1 + i), a1, Fma(Vector.Load(x0 + i), a0, Vector.Load(y + i)));
            Fma(Vector.Load(x4 + i), a4, Fma(Vector.Load(x3 + i), a3, Fma(Vector.Load(x2 + i), a2, left))).Store(y + i);
        }

        for (; i < rows; i++)
            y[i] += (x0[i] * a0[0]) + (x1[i] * a1[0]) + (x2[i] * a2[0]) + (x3[i] * a3[0]) + (x4[i] * a4[0]);
    }

    private void Dot(int* columns, Slab<double> vector, double* sums)
    {
        double* x0 = _terms[columns[0]].Values,
            x1 = _terms[columns[1]].Values,
            x2 = _terms[columns[2]].Values;
        double* x3 = _terms[columns[3]].Values,
            x4 = _terms[columns[4]].Values,
            v = vector.Pointer;
        Vector<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default;
        nint i = 0,
            rows = vector.Length;
        for (; i <= rows - Width; i += Width)
        {
            Vector<double> r = Vector.Load(v + i);
            s0 = Fma(Vector.Load(x0 + i), r, s0);
            s1 = Fma(Vector.Load(x1 + i), r, s1);
            s2 = Fma(Vector.Load(x2 + i), r, s2);
            s3 = Fma(Vector.Load(x3 + i), r, s3);
            s4 = Fma(Vector.Load(x4 + i), r, s4);
        }

        double t0 = Vector.Sum(s0),
            t1 = Vector.Sum(s1),
            t2 = Vector.Sum(s2),
            t3 = Vector.Sum(s3),
            t4 = Vector.Sum(s4);
        for (; i < rows; i++)
        {
            t0 += x0[i] * v[i];
            t1 += x1[i] * v[i];
            t2 += x2[i] * v[i];
            t3 += x3[i] * v[i];
            t4 += x4[i] * v[i];
        }

        Term* terms = _terms.Pointer;
        sums[0] = t0 * terms[columns[0]].Factor;
        sums[1] = t1 * terms[columns[1]].Factor;
        sums[2] = t2 * terms[columns[2]].Factor;
        sums[3] = t3 * terms[columns[3]].Factor;
        sums[4] = t4 * terms[columns[4]].Factor;
    }
}

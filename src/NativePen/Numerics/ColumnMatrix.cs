using System.Numerics.Tensors;

namespace NativePen.Numerics;

/// <summary>A matrix in an arena, column after column, for factorisations of modest size.</summary>
internal readonly unsafe struct ColumnMatrix(double* values, int rows, int columns)
{
    public int Rows => rows;

    public int Columns => columns;

    public Slab<double> this[int column] => (uint)column < (uint)columns ? new(values + ((long)column * rows), rows) : default;

    public static ColumnMatrix Take(Arena arena, int rows, int columns) =>
        new(arena.TakeLarge<double>((long)rows * columns), rows, columns);

    public static ColumnMatrix Zeros(Arena arena, int rows, int columns)
    {
        ColumnMatrix zeros = Take(arena, rows, columns);
        for (int j = 0; j < columns; j++)
            zeros[j].Span.Clear();
        return zeros;
    }

    public static ColumnMatrix Identity(Arena arena, int size)
    {
        ColumnMatrix identity = Zeros(arena, size, size);
        for (int j = 0; j < size; j++)
            identity[j][j] = 1;
        return identity;
    }

    public ColumnMatrix First(int count) => new(values, rows, Math.Min(count, columns));

    public Term Term(int column, double factor = 1) => new(this[column].Pointer, 0, factor);

    public void Scale(int column, double factor) => TensorPrimitives.Multiply<double>(this[column], factor, this[column]);

    /// <summary>Adds a combination of the columns from <paramref name="first"/> on to a vector.</summary>
    public void AddCombination(ReadOnlySpan<double> factors, Span<double> total, int first = 0)
    {
        var sum = new TermSum(total[..rows]);
        for (int j = 0; j < factors.Length; j++)
        {
            if (factors[j] != 0)
                sum.Add(Term(first + j, factors[j]));
        }

        sum.Flush();
    }

    public ColumnMatrix Times(Job job, ColumnMatrix right)
    {
        ColumnMatrix product = Zeros(job.Arena, rows, right.Columns);
        for (int j = 0; j < right.Columns; j++)
        {
            job.Checkpoint();
            AddCombination(right[j], product[j]);
        }

        return product;
    }

    /// <summary>The inner products of the columns.</summary>
    public ColumnMatrix Gram(Job job)
    {
        ColumnMatrix gram = Take(job.Arena, columns, columns);
        for (int j = 0; j < columns; j++)
        {
            job.Checkpoint();
            int i = 0;
            for (; i + 3 <= j; i += 4)
                Kernels.Dot(new Quad(Term(i), Term(i + 1), Term(i + 2), Term(i + 3)), this[j], gram[j][i..]);
            for (; i <= j; i++)
                gram[j][i] = Kernels.Dot(this[i], this[j]);
            for (i = 0; i < j; i++)
                gram[i][j] = gram[j][i];
        }

        return gram;
    }
}

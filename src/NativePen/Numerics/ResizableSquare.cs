namespace NativePen.Numerics;

/// <summary>A square matrix that keeps its memory as its size changes. Its values do not survive such a change.</summary>
internal sealed class ResizableSquare(Arena arena)
{
    public SquareMatrix Values { get; private set; }

    public int Size { get; private set; }

    public Span<double> this[int column] => Values.Column(column).Span[..Size];

    public ResizableSquare Resize(int size)
    {
        if (size > Values.Capacity)
            Values = new(arena, size + Math.Min(size / 2, 256) + 8);
        Size = size;
        return this;
    }

    public ResizableSquare Zero(int size)
    {
        Resize(size);
        for (int column = 0; column < size; column++)
            this[column].Clear();
        return this;
    }
}

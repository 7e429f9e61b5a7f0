using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace NativePen.Numerics;

/// <summary>A stretch of memory that does not move. Unlike a span it can be a field, and a worker's closure can hold it.</summary>
internal readonly unsafe struct Slab<T>(T* pointer, int length)
    where T : unmanaged
{
    public T* Pointer { get; } = pointer;

    public int Length { get; } = length;

    public bool IsEmpty => Length == 0;

    public Span<T> Span => new(Pointer, Length);

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)Length)
                ThrowOutside();
            return ref Pointer[index];
        }
    }

    public static implicit operator Span<T>(Slab<T> slab) => slab.Span;

    public static implicit operator ReadOnlySpan<T>(Slab<T> slab) => slab.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slab<T> Slice(int start, int length)
    {
        if ((ulong)(uint)start + (uint)length > (uint)Length)
            ThrowOutside();
        return new(Pointer + start, length);
    }

    public void CopyTo(Span<T> destination) => Span.CopyTo(destination);

    public Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    [DoesNotReturn]
    private static void ThrowOutside() => throw new InvalidOperationException("An index lies outside its buffer.");
}

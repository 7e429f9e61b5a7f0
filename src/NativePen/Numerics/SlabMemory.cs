using System.Buffers;

namespace NativePen.Numerics;

/// <summary>Presents a slab as <see cref="Memory{T}"/>. It owns nothing.</summary>
internal sealed unsafe class SlabMemory<T>(Slab<T> slab) : MemoryManager<T>
    where T : unmanaged
{
    public override Span<T> GetSpan() => slab;

    public override MemoryHandle Pin(int elementIndex = 0) => new(slab.Pointer + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }
}

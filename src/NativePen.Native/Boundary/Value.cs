using System.Runtime.InteropServices;

namespace NativePen.Native;

// The types of bindings/nativepen.h.

internal enum Kind
{
    Null = 0,
    Float64 = 1,
    Int32 = 2,
    Int64 = 3,
    Logical = 4,
    Strings = 5,
    Coded = 6,
    Sparse = 7,
    List = 8,
    Other = 9,
}

internal enum Status
{
    Ok = 0,
    BadInput = 1,
    Stopped = 2,
    OutOfMemory = 3,
    Fault = 4,
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Value
{
    public byte* Name;
    public Kind Kind;
    public int Rank;
    public long Rows;
    public long Columns;
    public long RowStride;
    public long ColumnStride;
    public void* Data;
    public Value* Labels;
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Caller
{
    public int IndexBase;
    public int Spelling;
    public delegate* unmanaged<void*, double, int> Progress;
    public void* State;
}

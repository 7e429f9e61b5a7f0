using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace NativePen.Native;

/// <summary>
/// The levels that the library is built for. IsSupported is fixed when a library is compiled, so the processor is asked directly.
/// </summary>
internal static class InstructionSets
{
    // CPUID leaf 1, ECX: FMA, MOVBE, OSXSAVE, AVX, F16C. Leaf 7, EBX: BMI1, AVX2, BMI2; then AVX-512 F, DQ, CD, BW, VL.
    private const uint V3Basic = (1u << 12) | (1u << 22) | (1u << 27) | (1u << 28) | (1u << 29);
    private const uint V3Extended = (1u << 3) | (1u << 5) | (1u << 8);
    private const uint V4Extended = (1u << 16) | (1u << 17) | (1u << 28) | (1u << 30) | (1u << 31);
    private const uint Lzcnt = 1u << 5;
    private const int StateLeaf = 0xD,
        YmmState = 2,
        ZmmState = 7;

    public static string Compiled =>
        !X86Base.IsSupported
            ? "portable"
            : Vector<byte>.Count switch
            {
                64 => "avx512",
                32 => "avx2",
                _ => "portable",
            };

    /// <summary>The best last.</summary>
    public static string[] Runnable()
    {
        if (!X86Base.IsSupported || X86Base.CpuId(0, 0).Eax < StateLeaf)
            return ["portable"];
        int extended = X86Base.CpuId(7, 0).Ebx;
        bool v3 =
            Has(X86Base.CpuId(1, 0).Ecx, V3Basic)
            && Has(extended, V3Extended)
            && Has(X86Base.CpuId(unchecked((int)0x80000001), 0).Ecx, Lzcnt);
        if (!v3 || !SystemSaves(YmmState))
            return ["portable"];
        return Has(extended, V4Extended) && SystemSaves(ZmmState) ? ["portable", "avx2", "avx512"] : ["portable", "avx2"];
    }

    private static bool Has(int register, uint bits) => ((uint)register & bits) == bits;

    /// <summary>Whether the area in which the operating system saves registers is large enough to hold a set of them.</summary>
    private static bool SystemSaves(int state) =>
        X86Base.CpuId(StateLeaf, state) is (int size and > 0, int offset, _, _) && X86Base.CpuId(StateLeaf, 0).Ebx >= offset + size;
}

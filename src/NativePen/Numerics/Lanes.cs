using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NativePen.Numerics;

/// <summary>Arithmetic across lanes and types, for which <see cref="Vector{T}"/> has no one instruction.</summary>
internal static unsafe class Lanes
{
    /// <summary>Multiplies lane by lane, and adds each pair of neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MultiplyPairs(Vector<short> a, Vector<short> b)
    {
        if (Vector<byte>.Count == 64 && Avx512BW.IsSupported)
            return Avx512BW.MultiplyAddAdjacent(a.AsVector512(), b.AsVector512()).AsVector();
        if (Vector<byte>.Count == 32 && Avx2.IsSupported)
            return Avx2.MultiplyAddAdjacent(a.AsVector256(), b.AsVector256()).AsVector();
        if (Vector<byte>.Count == 16 && Sse2.IsSupported)
            return Sse2.MultiplyAddAdjacent(a.AsVector128(), b.AsVector128()).AsVector();
        return MultiplyPairsAnywhere(a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MultiplyPairsAnywhere(Vector<short> a, Vector<short> b)
    {
        Vector<int> left = Vector.AsVectorInt32(a),
            right = Vector.AsVectorInt32(b);
        return ((left << 16 >> 16) * (right << 16 >> 16)) + ((left >> 16) * (right >> 16));
    }

    /// <summary>Adds the sum of each vector's lanes to one of four numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSums(Vector<int> a, Vector<int> b, Vector<int> c, Vector<int> d, double* sums)
    {
        if (!Avx2.IsSupported || Vector<byte>.Count < 32)
        {
            (sums[0], sums[1]) = (sums[0] + Vector.Sum(a), sums[1] + Vector.Sum(b));
            (sums[2], sums[3]) = (sums[2] + Vector.Sum(c), sums[3] + Vector.Sum(d));
            return;
        }

        Vector256<int> halves = Avx2.HorizontalAdd(Avx2.HorizontalAdd(Fold(a), Fold(b)), Avx2.HorizontalAdd(Fold(c), Fold(d)));
        (Vector256.Load(sums) + Avx.ConvertToVector256Double(halves.GetLower() + halves.GetUpper())).Store(sums);
    }

    /// <summary>Writes the sum of each vector's lanes, which are doubles or floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sum<T>(Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d, double* sums)
        where T : INumberBase<T>
    {
        if (!Avx2.IsSupported || Vector<byte>.Count < 32)
        {
            (sums[0], sums[1]) = (double.CreateTruncating(Vector.Sum(a)), double.CreateTruncating(Vector.Sum(b)));
            (sums[2], sums[3]) = (double.CreateTruncating(Vector.Sum(c)), double.CreateTruncating(Vector.Sum(d)));
        }
        else if (typeof(T) == typeof(double))
        {
            Vector256<double> left = Avx.HorizontalAdd(Fold(a).AsDouble(), Fold(b).AsDouble()),
                right = Avx.HorizontalAdd(Fold(c).AsDouble(), Fold(d).AsDouble());
            (Avx.Permute2x128(left, right, 0x20) + Avx.Permute2x128(left, right, 0x31)).Store(sums);
        }
        else
        {
            Vector256<float> left = Avx.HorizontalAdd(Fold(a).AsSingle(), Fold(b).AsSingle()),
                halves = Avx.HorizontalAdd(left, Avx.HorizontalAdd(Fold(c).AsSingle(), Fold(d).AsSingle()));
            Avx.ConvertToVector256Double(halves.GetLower() + halves.GetUpper()).Store(sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector<double> v)
    {
        Vector256<double> four =
            Vector<double>.Count == 8 ? Vector256.MaxNative(v.AsVector512().GetLower(), v.AsVector512().GetUpper()) : default;
        Vector128<double> two =
            Vector<double>.Count == 8 ? Vector128.MaxNative(four.GetLower(), four.GetUpper())
            : Vector<double>.Count == 4 ? Vector128.MaxNative(v.AsVector256().GetLower(), v.AsVector256().GetUpper())
            : v.AsVector128();
        return double.MaxNative(two[0], two[1]);
    }

    /// <summary>A bit for each lane of a comparison.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Vector<long> v) =>
        Vector<long>.Count == 8 ? (uint)v.AsVector512().ExtractMostSignificantBits()
        : Vector<long>.Count == 4 ? v.AsVector256().ExtractMostSignificantBits()
        : v.AsVector128().ExtractMostSignificantBits();

    /// <summary>Reads as many floats as a vector holds doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Widen(float* values)
    {
        if (Vector<byte>.Count == 64 && Avx512F.IsSupported)
            return Avx512F.ConvertToVector512Double(Vector256.Load(values)).AsVector();
        if (Vector<byte>.Count == 32 && Avx.IsSupported)
            return Avx.ConvertToVector256Double(Vector128.Load(values)).AsVector();
        return Vector128.WidenLower(Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<double>(values)).AsSingle()).AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow(Vector<double> vector, float* values)
    {
        if (Vector<byte>.Count == 64 && Avx512F.IsSupported)
        {
            Avx512F.ConvertToVector256Single(vector.AsVector512()).Store(values);
            return;
        }

        Vector<float> twice = Vector.Narrow(vector, vector);
        Unsafe.CopyBlockUnaligned(values, &twice, (uint)Vector<byte>.Count / 2);
    }

    /// <summary>rounded = scale * values, held within a size at which sums of their products stay finite.</summary>
    public static void Narrow(Slab<double> values, double scale, Slab<float> rounded)
    {
        const double Largest = 1e15;
        float* target = rounded[..values.Length].Pointer;
        int width = Vector<double>.Count,
            i = 0;
        for (; i <= values.Length - width; i += width)
            Narrow(Vector.ClampNative(Vector.Load(values.Pointer + i) * scale, new(-Largest), new(Largest)), target + i);
        for (; i < values.Length; i++)
            target[i] = (float)double.ClampNative(values.Pointer[i] * scale, -Largest, Largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Fold<T>(Vector<T> v) =>
        Vector<byte>.Count == 64 ? v.AsVector512().GetLower() + v.AsVector512().GetUpper() : v.AsVector256();
}

using System.Numerics;
using MathNet.Numerics.Distributions;

namespace NativePen.Numerics;

/// <summary>What a stream is drawn for, so that one seed gives unrelated numbers to each use. The values fix users' results.</summary>
internal enum Purpose
{
    Simulation = 1,
    Folds = 2,
    Replicate = 3,
}

/// <summary>xoshiro256++ (Blackman and Vigna 2021). A seed, a purpose and an index name the stream, whichever thread reads it.</summary>
internal sealed class RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _s0,
        _s1,
        _s2,
        _s3;

    public RandomStream(long seed, Purpose purpose, int index = 0)
    {
        ulong key = Scramble(Scramble((ulong)seed + GoldenGamma) ^ (((ulong)purpose << 32) | (uint)index));
        _s0 = Scramble(key += GoldenGamma);
        _s1 = Scramble(key += GoldenGamma);
        _s2 = Scramble(key += GoldenGamma);
        _s3 = Scramble(key + GoldenGamma);
    }

    /// <summary>SplitMix64's output function (Steele, Lea and Flood 2014).</summary>
    public static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextUniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    public double NextNormal() => Normal.InvCDF(0, 1, NextUniform());

    public void Shuffle<T>(Span<T> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = (int)Math.BigMul(NextBits(), (ulong)last + 1, out _);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0;
        ulong shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }
}

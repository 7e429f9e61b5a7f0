namespace NativePen.Numerics;

/// <summary>Elementary functions that .NET computes too roughly.</summary>
internal static class Elementary
{
    /// <summary>exp(x) - 1, to about 14 digits even near 0, where double.ExpM1 just subtracts.</summary>
    public static double ExpMinusOne(double x) =>
        Math.Abs(x) < 0.01
            ? x * (1 + (x * (0.5 + (x * ((1.0 / 6) + (x * ((1.0 / 24) + (x * ((1.0 / 120) + (x / 720))))))))))
            : Math.Exp(x) - 1;
}

using CsCheck;

namespace NativePen.Tests;

internal static class Property
{
    /// <summary>
    /// Checks generated cases. CsCheck's own seed fixes only the first case, so all are drawn here from one fixed stream.
    /// </summary>
    public static void Holds<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var stream = new PCG(1, 1);
        for (int k = 0; k < count; k++)
        {
            T value = cases.Generate(stream, null, out _);
            try
            {
                check(value);
            }
            catch (Exception failure)
            {
                Assert.Fail($"Case {k}: {Check.Print(value)}\n{failure}");
            }
        }
    }
}

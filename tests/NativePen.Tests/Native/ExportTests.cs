using System.Reflection;
using System.Runtime.InteropServices;
using NativePen.Native;

namespace NativePen.Tests;

public sealed class ExportTests
{
    private static readonly MethodInfo[] Methods =
    [
        .. typeof(Exports)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(method => method.IsDefined(typeof(UnmanagedCallersOnlyAttribute))),
    ];

    [Fact]
    public void EveryExportKeepsToWhatDnneAccepts()
    {
        Assert.NotEmpty(Methods);
        Assert.All(
            Methods,
            method =>
            {
                Assert.True(method.IsPublic && !method.IsGenericMethod && !method.DeclaringType!.IsNested);
                Assert.Matches("^nativepen_[a-z_]+$", method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()!.EntryPoint);
                Assert.True(method.ReturnType == typeof(int) || method.ReturnType == typeof(void));
                Assert.All(method.GetParameters(), parameter => Assert.True(IsBlittable(parameter.ParameterType, [])));
            }
        );
    }

    [Fact]
    public void EveryExportOnlyForwards()
    {
        Assert.Null(typeof(Exports).TypeInitializer);
        Assert.All(
            Methods,
            method =>
            {
                MethodBody body = method.GetMethodBody()!;
                // Three arguments, the operation's address, one call and a return take 15 bytes.
                Assert.True(body.GetILAsByteArray()!.Length <= 15 && body.ExceptionHandlingClauses.Count == 0, method.Name);
            }
        );
    }

    private static bool IsBlittable(Type type, HashSet<Type> seen) =>
        type.IsPointer ? IsBlittable(type.GetElementType()!, seen)
        : type.IsPrimitive ? type != typeof(bool) && type != typeof(char)
        : type == typeof(void)
            || type.IsEnum
            || type.IsUnmanagedFunctionPointer
            || !seen.Add(type)
            || (
                type.IsValueType
                && type.IsLayoutSequential
                && type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                    .All(field => IsBlittable(field.FieldType, seen))
            );
}

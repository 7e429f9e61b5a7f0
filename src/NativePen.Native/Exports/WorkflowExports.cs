using System.Runtime.InteropServices;

namespace NativePen.Native;

internal static unsafe partial class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "nativepen_stability")]
    public static int Stability(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &WorkflowOperations.Stability);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_validate_fit")]
    public static int ValidateFit(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &WorkflowOperations.Validate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_imputed_fit")]
    public static int ImputedFit(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &WorkflowOperations.Imputed);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_imputed_mean")]
    public static int ImputedMean(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &WorkflowOperations.Mean);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_row_statistics")]
    public static int RowStatistics(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &WorkflowOperations.Statistics);
}

using System.Runtime.InteropServices;

namespace NativePen.Native;

/// <summary>
/// The C exports. Each is one call to an ordinary method, because an export whose own body needs a static constructor or a P/Invoke aborts
/// on entry. Blittable arguments and explicit entry points keep them within what DNNE accepts.
/// </summary>
internal static unsafe class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "nativepen_abi_version")]
    public static int AbiVersion() => Call.AbiVersion();

    [UnmanagedCallersOnly(EntryPoint = "nativepen_free")]
    public static void Free(Value* reply) => Reply.Free(reply);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_about")]
    public static int About(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &LibraryOperations.About);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_encode")]
    public static int Encode(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &SchemaOperations.Encode);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_pengroup")]
    public static int Group(Caller* caller, Value* arguments, Value** reply) => Call.Run(caller, arguments, reply, &GroupOperations.Fit);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_cv_pengroup")]
    public static int CvGroup(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GroupOperations.CrossValidate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_pengroup_splits")]
    public static int GroupSplits(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GroupOperations.Splits);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_pengroup_predict")]
    public static int GroupPredict(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GroupOperations.Predict);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_pengroup_residuals")]
    public static int GroupResiduals(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GroupOperations.Residuals);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_sim_pengroup")]
    public static int SimGroup(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GroupOperations.Simulate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_penglm")]
    public static int Glm(Caller* caller, Value* arguments, Value** reply) => Call.Run(caller, arguments, reply, &GlmOperations.Fit);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_cv_penglm")]
    public static int CvGlm(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GlmOperations.CrossValidate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_penglm_predict")]
    public static int GlmPredict(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GlmOperations.Predict);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_penglm_mfdr")]
    public static int GlmMfdr(Caller* caller, Value* arguments, Value** reply) => Call.Run(caller, arguments, reply, &GlmOperations.Mfdr);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_penglm_summary")]
    public static int GlmSummary(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GlmOperations.Summary);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_sim_penglm")]
    public static int SimGlm(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &GlmOperations.Simulate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_concordance")]
    public static int Concordance(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &SurvivalOperations.Concordance);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_penodds")]
    public static int Odds(Caller* caller, Value* arguments, Value** reply) => Call.Run(caller, arguments, reply, &OddsOperations.Fit);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_penodds_predict")]
    public static int OddsPredict(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &OddsOperations.Predict);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_sim_penodds")]
    public static int SimOdds(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &OddsOperations.Simulate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_psnr")]
    public static int Psnr(Caller* caller, Value* arguments, Value** reply) => Call.Run(caller, arguments, reply, &NestedOperations.Fit);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_cv_psnr")]
    public static int CvPsnr(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &NestedOperations.CrossValidate);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_psnr_stagewise")]
    public static int PsnrStagewise(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &NestedOperations.FitStagewise);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_psnr_coef")]
    public static int PsnrCoef(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &NestedOperations.Coefficients);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_psnr_predict")]
    public static int PsnrPredict(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &NestedOperations.Predict);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_psnr_roc")]
    public static int PsnrRoc(Caller* caller, Value* arguments, Value** reply) => Call.Run(caller, arguments, reply, &NestedOperations.Roc);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_psnr_odds")]
    public static int PsnrOdds(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &NestedOperations.Odds);

    [UnmanagedCallersOnly(EntryPoint = "nativepen_sim_psnr")]
    public static int SimPsnr(Caller* caller, Value* arguments, Value** reply) =>
        Call.Run(caller, arguments, reply, &NestedOperations.Simulate);
}

using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>What every survival model shares.</summary>
internal static class SurvivalOperations
{
    public static Fields Concordance(Job job, Arguments arguments)
    {
        Predictors y = arguments.NeedPredictors("y");
        Predictors risk = arguments.NeedPredictors("risk");
        (Variable? weights, Variable? strata) = (arguments.Vector("weights"), arguments.RowLabels("strata"));
        arguments.RefuseUnread();
        return new() { { "concordance", Tuning.Concordance.Of(job, y, risk, weights, strata) } };
    }
}

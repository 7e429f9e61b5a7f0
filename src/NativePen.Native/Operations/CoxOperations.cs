using NativePen.Estimators.Glm;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>The baseline hazard of any Cox fit as plain data, and the survival curves that follow from it.</summary>
internal static class CoxOperations
{
    /// <summary>Of a penglm fit, which does not keep its rows.</summary>
    public static Fields Baseline(Job job, Arguments arguments)
    {
        PenGlmFit fit = GlmFields.Read(job, arguments, whole: true);
        (double lambda, GridPlace place) = Locate(job, arguments, fit.Family, fit.Grid);
        SparsePath path = fit.Blend(job, arguments.Number("gamma") ?? 1).At(job, [place]);
        Predictors Training(string name) =>
            arguments.Predictors(name) ?? throw job.Refuse(name, "is needed: the baseline hazard comes from the data that made the fit.");
        (Predictors x, Observations given) = (Training("x"), GlmArguments.ReadObservations(arguments, Training("y")));
        arguments.RefuseUnread();
        GlmProblem problem = new GlmEvidence(job, fit, x, given).Problem;
        Slab<double> eta = job.Arena.Take<double>(fit.Nobs);
        path.Predict(0, problem.Design.Store, problem.Response.Offset, eta);
        return Write(CoxBaseline.Of(job, ((CoxDistribution)problem.Distribution).Outcome, problem.Response.Sample.Weights, eta), lambda);
    }

    public static Fields Curves(Job job, Arguments arguments)
    {
        CoxBaseline baseline = Read(SavedFits.Open(arguments));
        (double[]? link, Variable? strata, double[]? times) = (
            arguments.Numbers("link"),
            arguments.RowLabels("newstrata"),
            arguments.Numbers("times")
        );
        arguments.RefuseUnread();
        var curves = new CoxCurves(job, baseline, link, strata);
        (Matrix survival, Matrix hazard) = times is null ? curves.AtOwnTimes() : curves.At(times);
        return new()
        {
            { "surv", survival },
            { "cumhaz", hazard },
            { "strata", Positions.Of(curves.Strata) },
        };
    }

    /// <summary>The one fit whose baseline is wanted.</summary>
    public static (double Lambda, GridPlace Place) Locate(Job job, Arguments arguments, Family family, double[] grid)
    {
        if (family != Family.Cox)
            throw job.Refuse("fit", "is not a Cox model, so it has no survival curves.");
        int[]? which = arguments.Indices("which");
        return FittedPath.Locate(job, grid, arguments.Numbers("s"), which) is ([double lambda], [GridPlace place])
            ? (lambda, place)
            : throw job.Refuse(which is null ? "s" : "which", "must choose one lambda.");
    }

    public static Fields Write(CoxBaseline baseline, double lambda) =>
        new()
        {
            { "format.version", SavedFits.FormatVersion },
            { "lambda", lambda },
            { "centre", baseline.Centre },
            { "strata.names", baseline.StrataNames },
            { "n", baseline.Rows },
            { "lengths", baseline.Starts.Zip(baseline.Starts.Skip(1), (start, end) => end - start).ToArray() },
            { "time", baseline.Times },
            { "n.risk", baseline.AtRisk },
            { "n.event", baseline.Events },
            { "n.censor", baseline.Censored },
            { "log.cumhaz", baseline.LogHazards },
        };

    private static CoxBaseline Read(Arguments saved)
    {
        (double[] times, string[]? names) = (saved.Need("time").Numbers(), saved.Strings("strata.names"));
        double[] lengths = saved.Sized("lengths", names?.Length ?? 1);
        if (lengths.Any(length => !(length >= 0 && double.IsInteger(length))) || lengths.Sum() != times.Length)
            throw saved.Disagrees("lengths");
        int[] starts = new int[lengths.Length + 1];
        for (int stratum = 0; stratum < lengths.Length; stratum++)
            starts[stratum + 1] = starts[stratum] + (int)lengths[stratum];
        return new(saved.Single("centre"), starts, times, saved.Sized("log.cumhaz", times.Length), names);
    }
}

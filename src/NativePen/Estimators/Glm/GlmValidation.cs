using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>Cross-validates a GLM path as its convention prescribes.</summary>
internal static class GlmValidation
{
    private const int MostBlends = 101;

    public static CvPenGlmFit Run(Job job, Predictors x, Predictors y, PenGlmOptions options, CvPenGlmOptions cv)
    {
        double[] blends = Blends(job.Dialect, options, cv),
            scored = [.. blends.Union([1.0])];
        var problem = GlmProblem.Read(job, x, y, options);
        (Distribution distribution, Response response) = (problem.Distribution, problem.Response);
        bool isNcvreg = problem.Settings.Convention == Convention.Ncvreg;
        Folds[] repeats = Folds.Plan(job, cv.Folds, problem.Source, distribution, response);
        int fits = repeats.Length * repeats[0].Count;
        if (cv.FoldExclude is { Length: int given } && given != fits)
            throw job.Refuse("fold.exclude", $"has {Dialect.Count(given, "item")}, but there are {fits} folds.");
        var validation = new CrossValidation(
            job,
            problem.Design.Store,
            distribution,
            response,
            repeats,
            cv.TypeMeasure,
            cv.Grouped && !isNcvreg,
            isNcvreg
        );

        double fullShare = 1.0 / (1 + fits);
        GlmPath full;
        using (Job part = job.Part(fullShare))
            full = new GlmFitter(part, problem).Fit(problem.Settings);
        int rows = response.Sample.Rows.Total;
        Memory<double>[] heldOut = Array.ConvertAll(
            scored,
            gamma => job.NewResult<double>(cv.Keep || (cv.ReturnY && gamma == 1) ? (long)rows * response.Outputs * full.Lambda.Length : 0)
        );
        IEnumerable<SparsePath> FitFold(TrainingFold fold) =>
            GlmFolds.Fit(fold.Job, InFold(fold, problem, cv), fold.Weights, full.Lambda, cv, scored);
        CvCurve[] curves;
        using (Job part = job.Part(1 - fullShare))
            curves = validation.Run(part, full.Lambda.Length, FitFold, heldOut);

        CvCurve curve = curves[^1];
        int width = response.Outputs * curve.Means.Length;
        Matrix Links(int blend) => new(heldOut[blend][..(rows * width)], rows, width);
        PenGlmFit fit = full.ToFit(problem, job.Warnings);
        // A Cox model has no loss by row, so its first score stands in.
        double nullDeviance = distribution is CoxDistribution ? curve.Deviances[0] : 2 * full.NullLoss;
        CvPenGlmFit Summarize(int blend) =>
            new(fit, curves[blend], validation.HigherIsBetter)
            {
                TypeMeasure = validation.Measure,

                Foldid = repeats[0].Foldid(response.Sample.Rows),
                FitPreval = cv.Keep ? Links(blend) : null,
                Y = cv.ReturnY && scored[blend] == 1 ? Means(job, problem, Links(blend)) : null,
                NullDeviance = nullDeviance,
            };

        CvPenGlmFit result = Summarize(scored.Length - 1);
        result.Relaxed = options.Relax ? new(blends, [.. blends.Select((_, blend) => Summarize(blend))], validation.HigherIsBetter) : null;
        return result;
    }

    /// <summary>Rising.</summary>
    private static double[] Blends(Dialect dialect, PenGlmOptions options, CvPenGlmOptions cv)
    {
        if (!options.Relax)
            return cv.Gamma is null ? [1] : throw dialect.Refuse("gamma", $"blends need {dialect.Name("relax")}.");
        double[] blends = [.. (cv.Gamma ?? [0, 0.25, 0.5, 0.75, 1]).Distinct().Order()];
        if (blends.Length is 0 or > MostBlends)
            throw dialect.Refuse("gamma", $"must have from 1 to {MostBlends} values, but has {blends.Length}.");
        foreach (double gamma in blends)
            dialect.Require(gamma is >= 0 and <= 1, "gamma", gamma, "from 0 to 1 for a relaxed fit");
        return blends;
    }

    private static GlmProblem InFold(TrainingFold fold, GlmProblem problem, CvPenGlmOptions cv)
    {
        if (cv.FoldExclude is null)
            return problem;
        PenGlmOptions options = problem.Settings.Options;
        return problem with
        {
            Factors = PenaltyFactors.Read(
                fold.Job.Dialect,
                problem.Design,
                options.PenaltyFactor,
                options.Unpenalized,
                cv.FoldExclude[fold.Index]
            ),
        };
    }

    private static Matrix Means(Job job, GlmProblem problem, Matrix links)
    {
        Memory<double> means = job.NewResult<double>(links.Values.Length);
        links.Values.CopyTo(means);
        int size = links.Rows * problem.Response.Outputs;
        for (int start = 0; start < means.Length; start += size)
            problem.Distribution.Means(means.Span.Slice(start, size), problem.Response.Outputs);
        for (int i = 0; i < means.Length; i++)
            means.Span[i] = double.IsNaN(links.Values.Span[i]) ? double.NaN : means.Span[i];
        return new(means, links.Rows, links.Columns);
    }
}

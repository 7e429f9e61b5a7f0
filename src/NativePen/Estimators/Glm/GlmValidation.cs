using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>Cross-validates a GLM path as its convention prescribes.</summary>
internal static class GlmValidation
{
    public static CvPenGlmFit Run(Job job, Predictors x, Predictors y, PenGlmOptions options, CvPenGlmOptions cv)
    {
        var problem = GlmProblem.Read(job, x, y, options);
        Sample sample = problem.Response.Sample;
        bool grouped = cv.Grouped && problem.Settings.Convention == Convention.Glmnet;
        Folds[] repeats = Folds.Plan(job, cv.Folds, problem.Source, problem.Distribution, problem.Response);
        var validation = new CrossValidation(
            job,
            problem.Design.Matrix,
            problem.Distribution,
            problem.Response,
            repeats,
            cv.TypeMeasure,
            grouped
        );

        double fullShare = 1.0 / (1 + ((double)repeats.Length * repeats[0].Count));
        GlmPath full;
        using (Job part = job.Part(fullShare))
            full = new GlmFitter(part, problem).Fit(problem.Settings);
        Memory<double> heldOut = job.NewResult<double>(cv.Keep || cv.ReturnY ? (long)sample.Rows.Total * full.Lambda.Length : 0);
        CvCurve curve;
        using (Job part = job.Part(1 - fullShare))
            curve = validation.Run(
                part,
                full.Lambda.Length,
                (fold, weights) => GlmFolds.Fit(fold, problem, weights, full.Lambda, cv),
                heldOut
            );

        (int best, int withinOneError) = curve.Choose(higherIsBetter: validation.Measure == Measure.Auc);
        var links = new Matrix(
            heldOut[..Math.Min(heldOut.Length, sample.Rows.Total * curve.Means.Length)],
            sample.Rows.Total,
            curve.Means.Length
        );
        int[] foldid = [.. Enumerable.Repeat(-1, sample.Rows.Total)];
        for (int i = 0; i < sample.Rows.Count; i++)
            foldid[sample.Rows[i]] = repeats[0].OfRow[i];
        return new(full.ToFit(problem, job.Warnings))
        {
            Cvm = curve.Means,
            Cvsd = curve.StandardErrors,
            TypeMeasure = validation.Measure,
            IndexMin = best,
            Index1se = withinOneError,
            Foldid = foldid,
            FitPreval = cv.Keep ? links : null,
            Y = cv.ReturnY ? Means(job, problem, links) : null,
            NullDeviance = 2 * full.NullLoss,
            RSquared = Array.ConvertAll(
                curve.Deviances,
                deviance => Math.Clamp(problem.Distribution.RSquared(deviance, 2 * full.NullLoss), 0, 1)
            ),
            Sigma = options.Family == Family.Gaussian ? Array.ConvertAll(curve.Deviances, Math.Sqrt) : null,
            ErrorRate = curve.Errors,
        };
    }

    private static Matrix Means(Job job, GlmProblem problem, Matrix links)
    {
        Memory<double> means = job.NewResult<double>(links.Values.Length);
        links.Values.CopyTo(means);
        foreach (ref double value in means.Span)
            value = problem.Distribution.Mean(value);
        return new(means, links.Rows, links.Columns);
    }
}

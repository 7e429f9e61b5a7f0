using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>Fits a GLM path to a fold's training rows, lined up with the full fit's.</summary>
internal static class GlmFolds
{
    /// <summary>Under ncvreg's convention a fold takes the full fit's grid. Under glmnet's it makes its own, and is interpolated.</summary>
    public static SparsePath Fit(Job job, GlmProblem problem, Slab<double> weights, double[] lambda, CvPenGlmOptions cv)
    {
        var fitter = new GlmFitter(job, problem, weights);
        GlmSettings settings = problem.Settings;
        if (settings.Convention == Convention.Ncvreg)
            return fitter.Fit(settings with { Lambda = lambda }).Coefficients;
        double ratio = GlmRules.Ratio(settings, weights.Length, problem.Factors.Length);
        GlmPath path = fitter.Fit(cv.ShareRatio ? settings with { Options = settings.Options with { LambdaMinRatio = ratio } } : settings);
        GridPlace Place(double value, int k) =>
            cv.AlignByFraction ? new(Math.Min(k, path.Lambda.Length - 1)) : GridPlace.Of(path.Lambda, value);
        return path.Coefficients.At(job, [.. lambda.Select(Place)]);
    }
}

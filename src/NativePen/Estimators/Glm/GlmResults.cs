using System.Numerics.Tensors;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>What penglm reports of a fitted path.</summary>
internal static class GlmResults
{
    public static PenGlmFit ToFit(this GlmPath path, GlmProblem problem, IReadOnlyList<string> warnings)
    {
        (GlmSettings settings, PenGlmOptions options, var response) = (problem.Settings, problem.Settings.Options, problem.Response);
        int rows = response.Y.Length,
            others = problem.Distribution.NuisanceCount + (options.Intercept ? 1 : 0);
        double toDeviance = 2 * TensorPrimitives.Sum<double>(response.Sample.Weights);
        double[] logLikelihoods = Array.ConvertAll(path.Losses, loss => problem.Distribution.LogLikelihood(response, toDeviance * loss));
        int[] parameters = [.. Enumerable.Range(0, path.Lambda.Length).Select(k => path.Coefficients.NonZeros(k) + others)];
        double[] Criterion(double price) => [.. logLikelihoods.Select((value, k) => (price * parameters[k]) - (2 * value))];
        return new PenGlmFit(options.Family, path.Lambda, path.Coefficients, problem.Design.Schema, hasOffset: !response.Offset.IsEmpty)
        {
            Penalty = options.Penalty,
            Convention = settings.Convention,
            Alpha = options.Alpha,
            Gamma = settings.Gamma,
            Rescale = settings.Rescale,
            Standardize = options.Standardize,
            Intercept = options.Intercept,
            DevRatio = Array.ConvertAll(path.Losses, loss => path.NullLoss > 0 ? 1 - (loss / path.NullLoss) : 0),
            Deviance = Array.ConvertAll(path.Losses, loss => toDeviance * loss),
            Nulldev = toDeviance * path.NullLoss,
            LogLikelihood = logLikelihoods,
            ParameterCounts = parameters,
            Aic = Criterion(2),
            Bic = Criterion(Math.Log(rows)),
            Npasses = path.Passes,
            Nobs = rows,
            IsWeighted = response.Sample.IsWeighted,
            PenaltyFactor = path.Factors,
            ClassNames = response.ClassNames,
            ClassRows = response.ClassRows,
            ConvexMin = path.ConvexMin,
            Dropped = response.Sample.Dropped,
            Warnings = warnings,
        };
    }
}

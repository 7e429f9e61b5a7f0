using System.Numerics.Tensors;
using NativePen.Solvers;

namespace NativePen.Estimators.Glm;

/// <summary>A fitted path on the scale of the data.</summary>
/// <param name="Lambda">The part of the grid that was fitted.</param>
/// <param name="Coefficients">For each lambda.</param>
/// <param name="Losses">Half the weighted mean deviance, for each lambda.</param>
/// <param name="NullLoss">That of the offset and a refitted intercept.</param>
/// <param name="Factors">The penalty factors in force.</param>
/// <param name="Passes">The solver's.</param>
/// <param name="ConvexMin">The first fit that is not locally convex, if that was sought and found.</param>
internal sealed record GlmPath(double[] Lambda, SparsePath Coefficients, double[] Losses, double NullLoss, double[] Factors, int Passes, int? ConvexMin)
{
    public PenGlmFit ToFit(GlmProblem problem, IReadOnlyList<string> warnings)
    {
        (GlmSettings settings, PenGlmOptions options, var response) = (problem.Settings, problem.Settings.Options, problem.Response);
        int rows = response.Y.Length, others = problem.Distribution.NuisanceCount + (options.Intercept ? 1 : 0);
        double toDeviance = 2 * TensorPrimitives.Sum<double>(response.Sample.Weights);
        double[] logLikelihoods = Array.ConvertAll(Losses, loss => problem.Distribution.LogLikelihood(response, toDeviance * loss));
        int[] parameters = [.. Enumerable.Range(0, Lambda.Length).Select(k => Coefficients.NonZeros(k) + others)];
        double[] Criterion(double price) => [.. logLikelihoods.Select((value, k) => (price * parameters[k]) - (2 * value))];
        return new PenGlmFit(options.Family, Lambda, Coefficients, problem.Design.Schema, hasOffset: !response.Offset.IsEmpty)
        {
            Penalty = options.Penalty,
            Convention = settings.Convention,
            Alpha = options.Alpha,
            Gamma = settings.Gamma,
            Rescale = settings.Rescale,
            Standardize = options.Standardize,
            Intercept = options.Intercept,
            DevRatio = Array.ConvertAll(Losses, loss => NullLoss > 0 ? 1 - (loss / NullLoss) : 0),
            Deviance = Array.ConvertAll(Losses, loss => toDeviance * loss),
            Nulldev = toDeviance * NullLoss,
            LogLikelihood = logLikelihoods,
            ParameterCounts = parameters,
            Aic = Criterion(2),
            Bic = Criterion(Math.Log(rows)),
            Npasses = Passes,
            Nobs = rows,
            IsWeighted = response.Sample.IsWeighted,
            PenaltyFactor = Factors,
            ClassNames = response.ClassNames,
            ClassRows = response.ClassRows,
            ConvexMin = ConvexMin,
            Dropped = response.Sample.Dropped,
            Warnings = warnings,
        };
    }
}

using MathNet.Numerics.Distributions;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Estimators.Glm;

/// <summary>For each lambda: how many of the selected penalised columns chance alone would select (Breheny 2019).</summary>
internal sealed record MarginalRates(double[] Expected, int[] Selected)
{
    public double[] Rates => [.. Expected.Zip(Selected, (expected, selected) => selected == 0 ? 0 : expected / selected)];
}

/// <summary>One column at one lambda. Without the data, or for an unpenalised column, the last two are NaN.</summary>
internal sealed record SummaryRow(int Column, double Estimate, bool IsPenalized, double Z = double.NaN, double Mfdr = double.NaN)
{
    public int Output { get; init; }
}

/// <summary>Marginal false discovery rates: of each fit, and of each column in one (Miller and Breheny 2023).</summary>
internal static class GlmInference
{
    /// <summary>Why the fit has no such rates, or null.</summary>
    public static string? Objection(PenGlmFit fit) =>
        fit.Model.Distribution.Traits.SaturatedShare is null
            ? "has no marginal false discovery rates: they need the gaussian, binomial, poisson or cox family, by name and with no link."
        : fit.IsWeighted ? "has weights or counts, for which marginal false discovery rates are not defined."
        : fit.Limits is not null || fit.Options.Penalty == Penalty.Selo
            ? "has no marginal false discovery rates: with limits or SELO, a column does not enter when its score passes lambda."
        : null;

    public static MarginalRates Mfdr(Job job, PenGlmFit fit, GlmEvidence? evidence)
    {
        if (Objection(fit) is string objection)
            throw job.Refuse("fit", objection);
        if (evidence is null && !(fit.Family == Family.Gaussian && fit.Options is { Standardize: true, Intercept: true }))
            throw job.Refuse("x", $"is needed, with {job.Dialect.Name("y")}, for this fit's false discovery rates.");
        var rates = new MarginalRates(new double[fit.Grid.Length], new int[fit.Grid.Length]);
        int[] penalized = Penalized(fit);
        for (int k = 0; k < fit.Grid.Length; k++)
        {
            job.Checkpoint();
            if (k == 0 || fit.Family != Family.Gaussian)
                evidence?.MoveTo(fit.Path, k);
            foreach (int column in fit.Path.ColumnsAt(k))
                rates.Selected[k] += fit.PenaltyFactor[column] > 0 ? 1 : 0;
            double dispersion = Dispersion(fit, fit.Deviance[k], fit.Nobs - fit.Df[k] - 1),
                level = fit.Options.Alpha * fit.Grid[k];
            double Chance(int j) =>
                (evidence?.Informations[j] ?? 1) is double information and > 0
                    ? 2
                        * Normal.CDF(
                            0,
                            1,
                            level == 0 ? 0 : -level * fit.PenaltyFactor[j] * Math.Sqrt(fit.Nobs / (dispersion * information))
                        )
                    : 0;
            rates.Expected[k] = Math.Min(rates.Selected[k], penalized.Sum(Chance));
        }

        return rates;
    }

    public static SummaryRow[] Table(
        Job job,
        PenGlmFit fit,
        GridPlace place,
        SparsePath path,
        GlmEvidence? evidence,
        int? number,
        double? cutoff
    )
    {
        Dialect dialect = job.Dialect;
        dialect.Require(number is null or >= 1, "number", number ?? 1, "at least 1");
        dialect.RequireShare("cutoff", cutoff ?? 0);
        IEnumerable<SummaryRow> Active(int output) =>
            path.ColumnsAt(output)
                .ToArray()
                .Zip(path.ValuesAt(output).ToArray(), (j, value) => new SummaryRow(j, value, fit.PenaltyFactor[j] > 0) { Output = output });
        SummaryRow[] active = [.. Enumerable.Range(0, path.Outputs).SelectMany(Active)];
        if (evidence is null)
        {
            return number is null && cutoff is null
                ? active
                : throw dialect.Refuse(
                    number is null ? "cutoff" : "number",
                    "ranks columns by their false discovery rates, which need an unweighted fit that has them, and its data."
                );
        }

        evidence.MoveTo(path, 0, wholeHessian: true);
        double[] beta = path.Dense(0);
        double dispersion = Dispersion(fit, place.Mix([.. fit.Deviance]), fit.Nobs - active.Length + 1);
        int[] columns = Array.FindAll(Penalized(fit), j => evidence.Informations[j] > 0);
        double[] z = Array.ConvertAll(
            columns,
            j =>
                (evidence.Scores[j] + (evidence.Informations[j] * beta[j] / evidence.View.Factor(j)))
                * Math.Sqrt(fit.Nobs / (evidence.Informations[j] * dispersion))
        );
        double[] densities = KernelDensity.AtEach(z);
        IEnumerable<SummaryRow> ranked = columns
            .Select((j, i) => new SummaryRow(j, beta[j], true, z[i], Math.Min(1, Normal.PDF(0, 1, z[i]) / densities[i])))
            .Where(row => (number is not null || cutoff is not null || row.Estimate != 0) && !(row.Mfdr > cutoff))
            .OrderBy(row => row.Mfdr)
            .ThenByDescending(row => Math.Abs(row.Z));
        return [.. ranked.Take(number ?? int.MaxValue), .. active.Where(row => !row.IsPenalized)];
    }

    private static int[] Penalized(PenGlmFit fit) =>
        [.. Enumerable.Range(0, fit.PenaltyFactor.Length).Where(j => fit.PenaltyFactor[j] is > 0 and < double.PositiveInfinity)];

    /// <summary>With no degrees of freedom left nothing is known of the variance, and every selection may be false.</summary>
    private static double Dispersion(PenGlmFit fit, double deviance, int freedom) =>
        fit.Family != Family.Gaussian ? 1
        : freedom > 0 ? Math.Max(deviance, 1e-30 * fit.Nulldev) / freedom
        : double.PositiveInfinity;
}

using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>Each arm's odds ratio against the reference, overall and on either side of each selected modifier's median.</summary>
internal static class TreatmentOdds
{
    public static PsnrOdds[] Of(Job job, NestedModel model, int cell, Predictors newx)
    {
        if (model.Treatment is not Treatment treatment)
            throw job.Refuse("fit", "has no treatment, so there are no arms to compare.");
        if (model.Link != BinaryLink.Logit)
            throw job.Refuse("fit", "has the probit link, and odds ratios need the logit.");
        DenseMatrix x = model.Encode(job, Design.OpenNew(job, "x", newx, model.Schema));
        Matrix beta = model.Beta(job, cell);
        int[] stages = [.. Enumerable.Range(0, model.StageCount)],
            arms = [.. Enumerable.Range(1, treatment.Dummies)];
        double Interaction(int stage, int arm, int modifier) => beta[x.Columns + treatment.Place(modifier, arm), stage];
        int[] selected =
        [
            .. Enumerable.Range(0, treatment.Modifiers.Length).Where(k => stages.Any(m => arms.Any(arm => Interaction(m, arm, k) != 0))),
        ];

        // The contrast is linear in the modifiers, so its mean over a group is its value at their means.
        var groups = Groups(x, [.. selected.Select(k => treatment.Modifiers[k])])
            .Where(group => group.Rows.Length > 0)
            .Select(group =>
            {
                job.Checkpoint();
                double Shift(int k) => group.Rows.Average(i => x.Column(treatment.Modifiers[k])[i] - treatment.Means[k]);
                string? name = group.Column is int j ? model.Schema.Columns![j] : null;
                return (Name: name, group.Side, group.Rows.Length, Shifts: selected.Select(Shift).ToArray());
            })
            .ToArray();
        return
        [
            .. from m in stages
            from arm in arms
            from part in groups
            let contrast = beta[treatment.FirstDummy + arm - 1, m]
                + selected.Zip(part.Shifts, (k, shift) => Interaction(m, arm, k) * shift).Sum()
            select new PsnrOdds(model.Labels.Names[m], treatment.Arms[arm], part.Name, part.Side, part.Length, Math.Exp(contrast)),
        ];
    }

    private static IEnumerable<(int? Column, string Side, int[] Rows)> Groups(DenseMatrix x, int[] modifiers)
    {
        int[] all = [.. Enumerable.Range(0, x.Rows)];
        yield return (null, "all", all);
        foreach (int j in modifiers)
        {
            double[] values = x.Column(j).Span.ToArray();
            (double median, double largest) = (Quantiles.LowerMedian(values), values.Max());
            bool IsLow(int i) => median < largest ? values[i] <= median : values[i] < median;
            yield return (j, "low", Array.FindAll(all, IsLow));
            yield return (j, "high", Array.FindAll(all, i => !IsLow(i)));
        }
    }
}

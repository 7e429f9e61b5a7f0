using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>Reads a nested outcome in any of its forms: an ordered factor, a count of stages passed, or a column for each stage.</summary>
internal static class StageReader
{
    /// <param name="job">Owns the sample.</param>
    /// <param name="x">The predictors.</param>
    /// <param name="y">The outcome.</param>
    /// <param name="dropMissing">Whether to drop the rows that lack a predictor or the result of the first stage.</param>
    /// <param name="known">The stages of an earlier fit, or null to learn them.</param>
    public static (Stages Stages, Sample Sample) Read(Job job, Source x, PsnrOutcome y, bool dropMissing, StageLabels? known = null)
    {
        if (y.Columns.Variables.Sum(variable => (variable as NumericVariable)?.Width ?? 1L) is long width and > StageLabels.Most)
            throw job.Refuse("y", $"has {width} columns, and the limit is {StageLabels.Most} stages.");
        var source = Source.OpenBeside(x, "y", y.Columns, StageLabels.Most);
        bool byStage = Math.Max(source.Count, source.AllNumbers.Length) > 1;
        Source first = byStage ? FirstStage(x, source) : source;
        var sample = Sample.Choose(job, dropMissing, null, x, first);
        RowSelection rows = sample.Rows;
        if (byStage)
            return (ReadColumns(job, source, rows, known), sample);

        source.RequireComplete(0, rows);
        (StageLabels labels, int[] passed) = source.Categories(0) is CategoricalVariable factor
            ? ReadLevels(job, source, factor, y.IsOrdered, rows, known)
            : ReadCounts(source, rows, known);
        if (labels.Count < 2)
            throw job.Refuse("y", $"has {Dialect.Count(labels.Count, "stage")}, and at least 2 are needed. For one stage, use penglm.");
        return (new(labels, passed, Array.ConvertAll(passed, count => Math.Min(count + 1, labels.Count))), sample);
    }

    private static Source FirstStage(Source x, Source y)
    {
        for (int v = 0; v < y.Count; v++)
        {
            if (y.Categories(v) is CategoricalVariable labels)
                throw y.Refuse(v, $"must be 0, 1 or missing, but holds {TextChecks.Describe(labels)}.");
        }

        double[] results = [.. Enumerable.Range(0, y.Rows).Select(row => y.AllNumbers[0][row])];
        return Source.OpenBeside(x, "y", results)!;
    }

    private static (StageLabels, int[]) ReadLevels(
        Job job,
        Source y,
        CategoricalVariable factor,
        bool isOrdered,
        RowSelection rows,
        StageLabels? known
    )
    {
        if (known?.Levels is null && (factor.IsText || !isOrdered))
        {
            throw y.Refuse(
                0,
                $"holds {TextChecks.Describe(factor)} in no stated order. Make it {job.Dialect.Categorical} with ordered "
                    + "levels, from failing the first stage to passing the last, or give the number of stages passed."
            );
        }

        string[] levels = known?.Levels ?? factor.Levels;
        if (levels.Length > StageLabels.Most + 1)
            throw y.Refuse(0, $"has {levels.Length} levels, for at most {StageLabels.Most} stages.");
        if (known is not null && levels.Length != known.Count + 1)
            throw y.Refuse(0, $"has {Dialect.Count(levels.Length, "level")}, but the fit's {known.Count} stages need {known.Count + 1}.");
        int[] counts = Array.ConvertAll(factor.Levels, level => Array.IndexOf(levels, level));
        y.RefuseAny(0, rows, row => counts[factor.Codes[row]] < 0, "unknown label", "Use the levels that the fit had.");
        return (known ?? new(levels[1..], levels), [.. Enumerable.Range(0, rows.Count).Select(i => counts[factor.Codes[rows[i]]])]);
    }

    private static (StageLabels, int[]) ReadCounts(Source y, RowSelection rows, StageLabels? known)
    {
        StridedColumn counts = y.AllNumbers[0];
        int most = known?.Count ?? StageLabels.Most;
        string rule = $"Give the number of stages passed, from 0 to {(known is null ? "at most " : "")}{most}.";
        y.RefuseAny(0, rows, row => counts[row] < 0, "negative count", rule);
        y.RefuseAny(0, rows, row => !double.IsInteger(counts[row]), "fractional count", rule);
        y.RefuseAny(0, rows, row => counts[row] > most, "excessive count", rule);
        int[] passed = [.. Enumerable.Range(0, rows.Count).Select(i => (int)counts[rows[i]])];
        return (known ?? new([.. Enumerable.Range(0, passed.Max()).Select(StageLabels.DefaultName)], null), passed);
    }

    private static Stages ReadColumns(Job job, Source y, RowSelection rows, StageLabels? known)
    {
        int count = y.AllNumbers.Length;
        string[] names = NameColumns(y);
        if (known is not null && known.Count != count)
            throw job.Refuse("y", $"has {count} stages, but the fit has {known.Count}.");
        StageLabels labels = known ?? new(names, null);
        int[] places = Array.ConvertAll(labels.Names, name => Array.IndexOf(names, name));
        if (places.Contains(-1))
            places = [.. Enumerable.Range(0, count)];

        var stages = new Stages(labels, new int[rows.Count], new int[rows.Count]);
        for (int m = 0; m < count; m++)
        {
            job.Checkpoint();
            StridedColumn results = y.AllNumbers[places[m]];
            for (int i = 0; i < rows.Count; i++)
            {
                double result = results[rows[i]];
                if (Objection(stages, i, m, result, job.Dialect) is string objection)
                    throw job.Refuse("y", $"row {job.Dialect.Position(rows[i])} {objection}");
                if (stages.Passed[i] == m && !double.IsNaN(result))
                    (stages.Met[i], stages.Passed[i]) = (m + 1, m + (int)result);
            }
        }

        return stages;
    }

    /// <summary>What is wrong with a row's result, given those of the stages before it.</summary>
    private static string? Objection(Stages stages, int row, int stage, double result, Dialect dialect)
    {
        (StageLabels labels, int passed) = (stages.Labels, stages.Passed[row]);
        if (double.IsNaN(result))
            return stage > 0 ? null : $"is missing in {labels.Describe(0)}, which all must meet. Drop such rows ({dialect.DropMissing}).";
        if (result is not (0 or 1))
            return $"is {Dialect.Number(result)} in {labels.Describe(stage)}, but must be 0, 1 or missing.";
        if (passed == stage)
            return null;
        return stages.Met[row] == passed
                ? $"is not nested: it has a result in {labels.Describe(stage)}, but none in {labels.Describe(passed)}."
            : result == 1 ? $"is not nested: it passes {labels.Describe(stage)} after failing {labels.Describe(passed)}."
            : null;
    }

    private static string[] NameColumns(Source y)
    {
        int count = y.AllNumbers.Length;
        IReadOnlyList<string>? given =
            y.Count == count ? y.Names
            : y.Count == 1 ? y.InnerNames(0)
            : null;
        if (given?.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1) == true)
            given = null;
        return [.. Enumerable.Range(0, count).Select(m => given?[m] is { Length: > 0 } name ? name : StageLabels.DefaultName(m))];
    }
}

using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>Reads and checks the outcome, the ids and the offset.</summary>
internal static class SpellReader
{
    private const int MostPeriods = 5000;

    private const int UsualPeriods = 200;
    private const double MostPersonPeriods = 2e9;
    private const double WidestOffset = 100;
    private const string Rule = "Periods are counted in whole numbers, with 0 <= start < stop.";

    public static Survival ReadOutcome(Job job, Predictors y, Source source, RowSelection rows)
    {
        Survival survival;
        try
        {
            survival = Survival.Read(job, y, source, rows);
        }
        catch (InputException error)
            when (error.Message.Contains("Times", StringComparison.Ordinal) || error.Message.Contains("after", StringComparison.Ordinal))
        {
            throw new InputException($"{error.Message} {Rule}");
        }

        double total = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            (double start, double stop) = (survival.Start.IsEmpty ? 0 : survival.Start[i], survival.Time[i]);
            string? cause =
                !double.IsInteger(start) ? $"starts at {Exactly(start)}. {Rule}"
                : !double.IsInteger(stop) || stop == 0 ? $"stops at {Exactly(stop)}. {Rule} {Remedy(stop)}"
                : stop > MostPeriods
                    ? $"stops in period {Exactly(stop)}, and the limit is {MostPeriods}. Use longer periods, or a Cox model."
                : null;
            if (cause is not null)
                throw job.Refuse("y", $"row {job.Dialect.Position(rows[i])} {cause}");
            total += stop - start;
        }

        return total <= MostPersonPeriods
            ? survival
            : throw job.Refuse("y", $"has {Dialect.Number(total)} person-periods, and the limit is {Dialect.Number(MostPersonPeriods)}.");
    }

    /// <summary>Each row's label as a number, by first appearance. Without labels, every row has its own.</summary>
    public static int[] Number(Source? labels, RowSelection rows)
    {
        if (labels is null)
            return [.. Enumerable.Range(0, rows.Count)];
        labels.RequireComplete(0, rows);
        CategoricalVariable categories = labels.AsCategories(0);
        return Ordering.ByFirstAppearance(Enumerable.Range(0, rows.Count).Select(i => categories.Codes[rows[i]]));
    }

    /// <summary>In order of id, and then of start.</summary>
    public static Spells Arrange(Job job, Survival survival, int[] ids, Slab<double> offset)
    {
        Slab<int> first = job.Arena.Filled(ids.Max() + 2, 0);
        foreach (int id in ids)
            first[id + 1]++;
        for (int id = 1; id < first.Length; id++)
            first[id] += first[id - 1];
        int[] next = first.Span.ToArray();
        Slab<Spell> all = job.Arena.Take<Spell>(ids.Length);
        int periods = 0;
        for (int i = 0; i < ids.Length; i++)
        {
            all[next[ids[i]]++] = new(
                i,
                survival.Start.IsEmpty ? 0 : (int)survival.Start[i],
                (int)survival.Time[i],
                survival.Status[i] == 1
            );
            periods = Math.Max(periods, (int)survival.Time[i]);
        }

        for (int id = 0; id + 1 < first.Length; id++)
        {
            job.Checkpoint();
            all[first[id]..first[id + 1]].Span.Sort((a, b) => (a.Start, a.Row).CompareTo((b.Start, b.Row)));
        }

        return new(job.Arena, all, first, offset, periods);
    }

    public static void WarnOfManyPeriods(Job job, Spells spells)
    {
        if (spells.Periods > UsualPeriods)
        {
            job.Warn(
                $"There are {spells.Periods} periods, each with a baseline parameter, so the fit is slow. "
                    + "Such times suit a Cox model; or use longer periods."
            );
        }
    }

    /// <summary>The rows of a cluster may overlap. Those of one subject may not, and they share one id.</summary>
    public static void CheckSubjects(Job job, Spells bySubject, int[] ids, RowSelection rows)
    {
        for (int subject = 0; subject < bySubject.Ids; subject++)
        {
            Slab<Spell> own = bySubject.Of(subject);
            for (int k = 1; k < own.Length; k++)
            {
                (Spell earlier, Spell later) = (own[k - 1], own[k]);
                string? cause =
                    later.Start < earlier.Stop ? $"their spells overlap: both hold period {later.Start + 1}."
                    : ids[later.Row] != ids[earlier.Row] ? $"they differ in {job.Dialect.Name("id")}."
                    : null;
                if (cause is not null)
                {
                    (int one, int other) = (job.Dialect.Position(rows[earlier.Row]), job.Dialect.Position(rows[later.Row]));
                    throw job.Refuse("subject", $"row {one} and row {other} are of one subject, but {cause}");
                }
            }
        }
    }

    /// <summary>Centres an offset in place, and gives the mean that it had.</summary>
    public static double Centre(Job job, Slab<double> offset, RowSelection rows)
    {
        double mean = 0;
        foreach (double value in offset)
            mean += value / offset.Length;
        int farthest = 0;
        for (int i = 0; i < offset.Length; i++)
        {
            if (Math.Abs(offset[i] -= mean) > Math.Abs(offset[farthest]))
                farthest = i;
        }

        return offset.IsEmpty || Math.Abs(offset[farthest]) <= WidestOffset
            ? mean
            : throw job.Refuse(
                "offset",
                $"is {Dialect.Number(Math.Abs(offset[farthest]))} from its mean in row {job.Dialect.Position(rows[farthest])}, and the "
                    + $"limit is {WidestOffset}. It is on the scale of the link."
            );
    }

    /// <summary>Rounding up a time that only arithmetic has moved would add a period.</summary>
    private static string Remedy(double stop) =>
        stop > 0.5 && Math.Abs(stop - Math.Round(stop)) < 1e-9
            ? "This one is off by a rounding error: round it to the nearest."
            : "Round times up to the end of their period.";

    private static string Exactly(double value) => FormattableString.Invariant($"{value}");
}

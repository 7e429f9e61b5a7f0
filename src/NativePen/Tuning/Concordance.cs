using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>
/// Harrell's C: of the pairs in which one row is known to outlive the other's event, the share in which that event has the higher risk.
/// Equal risks count half. A row censored at an event's time outlives it.
/// </summary>
internal static class Concordance
{
    /// <summary>Reads and checks a caller's outcome and risks.</summary>
    public static double Of(Job job, Predictors y, Predictors risk)
    {
        var scores = Source.Open(job, "risk", risk);
        if (scores.AllNumbers.Length > 1)
            throw job.Refuse("risk", $"has {scores.AllNumbers.Length} columns, but must have 1.");
        var rows = new RowSelection(scores.Rows);
        var outcome = Survival.Read(job, y, Survival.Open(job, scores, y), rows);
        int[] order = outcome.Order(job);
        double concordance = OfSorted(outcome.Gather(job.Arena, order), job.Arena.Gather<double>(scores.Read(rows), order));
        return double.IsNaN(concordance) ? throw job.Refuse("y", "gives no ordering: no row is known to outlive an event.") : concordance;
    }

    /// <summary>For rows in the order of <see cref="Survival.Order"/>. NaN if no pair can be compared.</summary>
    public static double OfSorted(Survival outcome, ReadOnlySpan<double> risk)
    {
        int[] ranks = Rank(risk);
        // A Fenwick tree over the ranks of the rows that outlive the current ones.
        int[] tree = new int[risk.Length + 1];
        long CountBelow(int rank)
        {
            long count = 0;
            for (; rank > 0; rank &= rank - 1)
                count += tree[rank];
            return count;
        }

        long halves = 0,
            pairs = 0;
        for (int end = risk.Length, start = end; end > 0; end = start)
        {
            (double time, double status) = (outcome.Time[end - 1], outcome.Status[end - 1]);
            while (start > 0 && outcome.Time[start - 1] == time && outcome.Status[start - 1] == status)
                start--;
            for (int i = start; i < end && status == 1; i++)
                (halves, pairs) = (halves + CountBelow(ranks[i]) + CountBelow(ranks[i] + 1), pairs + risk.Length - end);
            for (int i = start; i < end; i++)
            {
                for (int at = ranks[i] + 1; at < tree.Length; at += at & -at)
                    tree[at]++;
            }
        }

        return halves / (2.0 * pairs);
    }

    /// <summary>Risks that differ only by rounding share a rank: a vector kernel may round two equal rows differently.</summary>
    private static int[] Rank(ReadOnlySpan<double> risk)
    {
        double[] sorted = risk.ToArray();
        int[] order = [.. Enumerable.Range(0, sorted.Length)],
            ranks = new int[sorted.Length];
        Array.Sort(sorted, order);
        double typical = Math.Max(Math.Abs(sorted[sorted.Length / 4]), Math.Abs(sorted[3 * (sorted.Length / 4)]));
        for (int i = 1; i < sorted.Length; i++)
            ranks[order[i]] = ranks[order[i - 1]] + (sorted[i] - sorted[i - 1] > 1e-14 * Math.Max(typical, Math.Abs(sorted[i])) ? 1 : 0);
        return ranks;
    }
}

using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>
/// Harrell's C: of the pairs in which one row is known to outlive the other's event, the share in which that event has the higher risk.
/// Equal risks count half. A row censored at an event's time outlives it.
/// </summary>
internal static class Concordance
{
    // Risks this close, as a share of their size, are tied: a vector kernel may round two equal rows differently.
    private const double Rounding = 1e-14;

    /// <summary>Reads and checks a caller's outcome and risks. Rows are compared only within a stratum.</summary>
    public static double Of(Job job, Predictors y, Predictors risk, Variable? weights = null, Variable? strata = null)
    {
        var scores = Source.Open(job, "risk", risk);
        if (scores.AllNumbers.Length > 1)
            throw job.Refuse("risk", $"has {scores.AllNumbers.Length} columns, but must have 1.");
        var sample = Sample.Choose(job, dropMissing: false, Source.OpenBeside(scores, "weights", weights), scores);
        RowSelection rows = sample.Rows;
        var outcome = Survival.Read(job, y, Survival.Open(job, scores, y, allowStart: true), rows);
        Slab<double> risks = scores.Read(rows);
        int[]? labels = Folds.Read(Source.OpenBeside(scores, "strata", strata), rows)?.OfRow;
        (double concordant, double pairs) = (0, 0);
        foreach (IGrouping<int, int> stratum in Enumerable.Range(0, rows.Count).GroupBy(i => labels?[i] ?? 0))
        {
            job.Checkpoint();
            double[] Own(Slab<double> values) => values.IsEmpty ? [] : [.. stratum.Select(i => values[i])];
            (double agreeing, double all) = Count(
                Own(outcome.Time),
                Own(outcome.Status),
                Own(risks),
                Own(sample.Weights),
                Own(outcome.Start)
            );
            (concordant, pairs) = (concordant + agreeing, pairs + all);
        }

        return pairs > 0 ? concordant / pairs : throw job.Refuse("y", "gives no ordering: no row is known to outlive an event.");
    }

    /// <summary>For rows in any order. A pair counts as the product of its weights. NaN if no pair can be compared.</summary>
    /// <param name="time">Of the event or of censoring.</param>
    /// <param name="status">1 for an event.</param>
    /// <param name="risk">Higher for earlier events.</param>
    /// <param name="weights">Empty for equal weights.</param>
    /// <param name="start">Empty, or the time after which each row is at risk.</param>
    public static double Of(
        ReadOnlySpan<double> time,
        ReadOnlySpan<double> status,
        ReadOnlySpan<double> risk,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<double> start = default
    )
    {
        (double concordant, double pairs) = Count(time, status, risk, weights, start);
        return concordant / pairs;
    }

    /// <summary>The numerator and denominator of the concordance, which add up over strata.</summary>
    public static (double Concordant, double Pairs) Count(
        ReadOnlySpan<double> time,
        ReadOnlySpan<double> status,
        ReadOnlySpan<double> risk,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<double> start = default
    )
    {
        if (risk.IsEmpty)
            return (0, 0);
        int[] ranks = Rank(risk),
            byTime = Ordering.Sort(time).Order,
            byStart = Ordering.Sort(start).Order;
        double[] exposure = new double[risk.Length];
        for (int row = 0; row < exposure.Length; row++)
            exposure[row] = start.IsEmpty || start[row] < time[row] ? WeightOf(weights, row) : 0;
        var atRisk = new RankWeights(risk.Length);
        double concordant = 0,
            pairs = 0;
        for (int end = byTime.Length, first = end, entered = byStart.Length; end > 0; end = first)
        {
            double now = time[byTime[end - 1]];
            while (first > 0 && time[byTime[first - 1]] == now)
                first--;
            ReadOnlySpan<int> tied = byTime.AsSpan(first..end);
            for (; entered > 0 && start[byStart[entered - 1]] >= now; entered--)
                atRisk.Add(ranks[byStart[entered - 1]], -exposure[byStart[entered - 1]]);
            foreach (int row in tied)
                atRisk.Add(ranks[row], status[row] == 1 ? 0 : exposure[row]);
            foreach (int row in tied)
            {
                if (status[row] != 1 || atRisk.IsEmpty)
                    continue;
                concordant += WeightOf(weights, row) * (atRisk.Below(ranks[row]) + atRisk.Below(ranks[row] + 1)) / 2;
                pairs += WeightOf(weights, row) * atRisk.Below(risk.Length);
            }

            foreach (int row in tied)
                atRisk.Add(ranks[row], status[row] == 1 ? exposure[row] : 0);
        }

        return (concordant, pairs);
    }

    private static double WeightOf(ReadOnlySpan<double> weights, int row) => weights.IsEmpty ? 1 : weights[row];

    private static int[] Rank(ReadOnlySpan<double> risk)
    {
        (double[] sorted, int[] order) = Ordering.Sort(risk);
        int[] ranks = new int[sorted.Length];
        double typical = Math.Max(Math.Abs(sorted[sorted.Length / 4]), Math.Abs(sorted[3 * (sorted.Length / 4)]));
        for (int i = 1; i < sorted.Length; i++)
            ranks[order[i]] = ranks[order[i - 1]] + (sorted[i] - sorted[i - 1] > Rounding * Math.Max(typical, Math.Abs(sorted[i])) ? 1 : 0);
        return ranks;
    }

    /// <summary>The weight of the rows at risk, by the rank of their risk, in a Fenwick tree.</summary>
    private sealed class RankWeights(int ranks)
    {
        private readonly double[] _tree = new double[ranks + 1];
        private int _rows;

        /// <summary>Counted, because weights that come and go leave rounding behind.</summary>
        public bool IsEmpty => _rows == 0;

        public void Add(int rank, double weight)
        {
            _rows += Math.Sign(weight);
            for (int at = rank + 1; at < _tree.Length && weight != 0; at += at & -at)
                _tree[at] += weight;
        }

        public double Below(int rank)
        {
            double total = 0;
            for (; rank > 0; rank &= rank - 1)
                total += _tree[rank];
            return total;
        }
    }
}

using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>Adjusted p-values from a fit's statistics and draws. It refits nothing.</summary>
internal sealed class SmrtTester
{
    private readonly Job _job;
    private readonly SmrtEvidence _evidence;
    private readonly SmrtTestOptions _options;
    private readonly Matrix? _draws;
    private readonly double[] _statistics;

    public SmrtTester(Job job, SmrtEvidence evidence, SmrtTestOptions options)
    {
        (_job, _evidence, _options) = (job, evidence, options);
        options.Check(job.Dialect, evidence.Outcomes);
        _statistics = [.. evidence.Separated.Select((isSeparated, effect) => isSeparated ? 0 : evidence.Stat.Values.Span[effect])];
        _draws = options.Reference switch
        {
            SmrtReference.Normal => null,
            SmrtReference.Resampling => Distances(evidence.NeedDraws(job, "reference", "resampling")),
            _ => evidence.Perm
                ?? throw job.Refuse(
                    "reference",
                    $"\"permutation\" needs permutations, and the fit has none. Refit with {job.Dialect.Name("nperm")} above 0."
                ),
        };
    }

    public SmrtTest Test()
    {
        (int predictors, int outcomes, int aside) = (_evidence.Predictors, _evidence.Outcomes, _options.K - 1);
        int[][] rows =
        [
            .. Enumerable.Range(0, predictors).Select(j => Rank(Enumerable.Range(0, outcomes).Select(m => (m * predictors) + j))),
        ];
        int[][] families =
            _options.Scope == SmrtScope.Global ? [Rank(rows.SelectMany(row => row.Skip(aside)))] : [.. rows.Select(row => row[aside..])];
        WarnIfPowerless(families[0].Length);

        double[] adjusted = new double[_statistics.Length];
        int[] tolerated = Array.ConvertAll(families, family => TestFamily(family, adjusted));
        foreach (int[] row in rows)
        {
            foreach (int effect in row[..aside])
                adjusted[effect] = adjusted[row[aside]];
        }

        for (int effect = 0; effect < adjusted.Length; effect++)
            adjusted[effect] = _evidence.Separated[effect] ? double.NaN : adjusted[effect];
        bool[] reject = Array.ConvertAll(adjusted, p => p <= _options.Fwer);
        return new(new(adjusted, predictors, outcomes))
        {
            Reject = reject,
            Count = Array.ConvertAll(rows, row => row.Count(effect => reject[effect])),
            Nfalse = tolerated,
            Ndraws = _draws?.Columns ?? 0,
            Warnings = _job.Warnings,
        };
    }

    private int[] Rank(IEnumerable<int> effects) => [.. effects.OrderByDescending(effect => _statistics[effect]).ThenBy(effect => effect)];

    private Matrix Distances(Matrix draws)
    {
        Memory<double> memory = _job.Arena.TakeMemory<double>(draws.Values.Length);
        ReadOnlySpan<double> beta = _evidence.Beta.Values.Span,
            errors = _evidence.SeInit.Values.Span;
        for (int b = 0; b < draws.Columns; b++)
        {
            ReadOnlySpan<double> draw = draws.Column(b);
            Span<double> distances = memory.Span.Slice(b * draws.Rows, draws.Rows);
            for (int effect = 0; effect < draw.Length; effect++)
                distances[effect] = _evidence.Separated[effect] ? 0 : Math.Abs(draw[effect] - beta[effect]) / errors[effect];
        }

        return new(memory, draws.Rows, draws.Columns);
    }

    private void WarnIfPowerless(int size)
    {
        double multiplier = _options.Adjust == SmrtAdjustment.Bonferroni ? size : 1;
        if (_draws is null || multiplier / (_draws.Columns + 1) <= _options.Fwer)
            return;
        string count = _job.Dialect.Name(_options.Reference == SmrtReference.Permutation ? "nperm" : "nperturb");
        _job.Warn(
            $"With {Dialect.Count(_draws.Columns, "draw")} no p-value can be as small as {Dialect.Number(_options.Fwer)}, so nothing "
                + $"can be rejected. Refit with {count} at least {Math.Ceiling(multiplier / _options.Fwer) - 1}."
        );
    }

    /// <summary>Writes the p-values of a ranked family, and returns the number of false rejections that they tolerate.</summary>
    private int TestFamily(int[] family, double[] adjusted)
    {
        for (int tolerated = _options.Nfalse; ; tolerated++)
        {
            double[] p = Adjust(family, tolerated);
            // Romano and Wolf's (2007) rule, with room for the rounding of a share such as 0.1.
            if (_options.Fdp is double share && (p.Count(value => value <= _options.Fwer) + 1) * share >= (tolerated + 1) * (1 - 1e-12))
                continue;
            for (int rank = 0; rank < family.Length; rank++)
                adjusted[family[rank]] = p[rank];
            return tolerated;
        }
    }

    private double[] Adjust(int[] family, int tolerated)
    {
        SmrtAdjustment adjustment = _options.Adjust;
        int[]? exceeding = _draws is null ? null : CountExceeding(_draws, family, tolerated);
        double multiplier = adjustment == SmrtAdjustment.Bonferroni ? family.Length : 1;
        double[] p = new double[family.Length];
        foreach ((int rank, int effect) in family.Index())
        {
            double value = exceeding is null
                ? multiplier * Wald.PValue(_statistics[effect])
                : multiplier * (exceeding[rank] + 1) / (_draws!.Columns + 1);
            if (_options.Method == SmrtMethod.Guarded)
                value = Math.Max(value, Guard(effect, rank, family.Length, tolerated));
            if (adjustment == SmrtAdjustment.Stepdown && rank > 0)
                value = Math.Max(value, p[rank - 1]);
            p[rank] = Math.Min(value, 1);
        }

        return p;
    }

    /// <summary>
    /// Holm's multiple of the unpenalised Wald p-value. Shrinking an active predictor inflates a null one that is correlated with it,
    /// which no permutation shows; these multipliers bound the error in any order of testing.
    /// </summary>
    private double Guard(int effect, int rank, int size, int tolerated)
    {
        if (_evidence.Separated[effect])
            return 1;
        int rivals = _options.Adjust switch
        {
            SmrtAdjustment.Stepdown => size - Math.Max(rank - tolerated, 0),
            SmrtAdjustment.None => 1,
            _ => size,
        };
        return rivals * Wald.PValue(_evidence.BetaInit.Values.Span[effect] / _evidence.SeInit.Values.Span[effect]) / (tolerated + 1.0);
    }

    /// <summary>For each rank, the number of draws that reach its statistic.</summary>
    private int[] CountExceeding(Matrix draws, int[] family, int tolerated)
    {
        int[] counts = new int[family.Length];
        double[] references = new double[family.Length],
            largest = new double[Math.Min(tolerated, family.Length) + 1];
        ReadOnlySpan<double> values = draws.Values.Span;
        for (int b = 0; b < draws.Columns; b++)
        {
            if (b % 16 == 0)
                _job.Checkpoint();
            ReadOnlySpan<double> draw = values.Slice(b * draws.Rows, draws.Rows);
            bool isJoint = _options.Adjust is SmrtAdjustment.Stepdown or SmrtAdjustment.Sup;
            Array.Clear(largest);
            for (int rank = family.Length - 1; rank >= 0; rank--)
                references[rank] = isJoint ? Admit(largest, draw[family[rank]]) : draw[family[rank]];
            for (int rank = 0; rank < family.Length; rank++)
            {
                int from = _options.Adjust == SmrtAdjustment.Sup ? 0 : Math.Max(rank - tolerated, 0);
                counts[rank] += references[from] >= _statistics[family[rank]] ? 1 : 0;
            }
        }

        return counts;
    }

    /// <summary>Keeps the largest values so far in rising order, and returns the least of them.</summary>
    private static double Admit(double[] largest, double value)
    {
        if (value <= largest[0])
            return largest[0];
        int place = 0;
        for (; place + 1 < largest.Length && largest[place + 1] < value; place++)
            largest[place] = largest[place + 1];
        largest[place] = value;
        return largest[0];
    }
}

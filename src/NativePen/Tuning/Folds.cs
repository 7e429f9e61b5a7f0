using System.Numerics;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>One split of a sample's rows.</summary>
/// <param name="OfRow">Each row's fold, from 0.</param>
/// <param name="Labels">What messages call each fold.</param>
internal sealed record Folds(int[] OfRow, string[] Labels)
{
    private const int Fewest = 3;
    private const int MostRepeats = 10_000;

    public int Count => Labels.Length;

    /// <summary>A split for each repeat, in which every training set can be fitted.</summary>
    public static Folds[] Plan(Job job, FoldOptions options, Source x, IFoldRules rules, Response response)
    {
        Dialect dialect = job.Dialect;
        RowSelection rows = response.Sample.Rows;
        dialect.RequireCount("repeats", options.Repeats, 1, MostRepeats);
        long seed = Replicates.SeedOrDraw(dialect, options.Seed);
        Folds? units = Read(Source.OpenBeside(x, "id", options.Id), rows);
        if (rules is CoxDistribution { Outcome.Start.IsEmpty: false } && units is null && (options.Foldid is null || options.Redraw))
            job.Warn($"Each start-stop row goes to a fold alone. If a subject has several rows, give {dialect.Name("id")}.");
        int count = options.Nfolds;
        if (!options.Redraw || options.Foldid is null)
            dialect.Require(count >= Fewest, "nfolds", count, $"at least {Fewest}");
        if (Read(Source.OpenBeside(x, "foldid", options.Foldid), rows) is Folds given)
        {
            dialect.Require(options.Repeats == 1, "repeats", options.Repeats, $"1 when {dialect.Name("foldid")} is given");
            if (given.Count < Fewest)
                throw dialect.Refuse(options.Redraw ? "nfolds" : "foldid", $"must give at least {Fewest} folds, but gives {given.Count}.");
            if (units is not null)
                given.RequireWhole(dialect, "foldid", units);
            if (given.Objection(job, rules, response) is not string objection)
                return [given];
            if (!options.Redraw)
                throw dialect.Refuse("foldid", objection);
            job.Warn($"The folds were drawn again, with each class spread evenly: {objection}");
            (count, seed) = (given.Count, options.Seed ?? given.Fingerprint());
        }

        int[] strata = [.. Enumerable.Range(0, rows.Count).Select(i => rules.Stratum(response.Y[i]))];
        int available = units?.Count ?? rows.Count;
        dialect.Require(
            count <= available,
            "nfolds",
            count,
            $"at most the number of {(units is null ? "rows used" : "ids")} ({available})"
        );
        return
        [
            .. Enumerable
                .Range(0, options.Repeats)
                .Select(repeat =>
                {
                    Folds folds = Draw(dialect, count, new RandomStream(seed, Purpose.Folds, repeat), units, strata);
                    return folds.Objection(job, rules, response) is string objection ? throw dialect.Refuse("nfolds", objection) : folds;
                }),
        ];
    }

    /// <summary>What starts the warnings of one fold.</summary>
    public static string Prefix(Dialect dialect, Folds[] repeats, int repeat, int fold) =>
        $"Fold {repeats[repeat].Labels[fold]}{(repeats.Length > 1 ? $" of repeat {dialect.Position(repeat)}" : "")}. ";

    /// <summary>The weights with a fold's rows at 0, which is all that fitting without it takes: no row of x is copied.</summary>
    public void TrainingWeights(int fold, ReadOnlySpan<double> weights, Span<double> training)
    {
        for (int i = 0; i < OfRow.Length; i++)
            training[i] = OfRow[i] == fold ? 0 : weights[i];
    }

    public int[] Rows(int fold) => [.. Enumerable.Range(0, OfRow.Length).Where(i => OfRow[i] == fold)];

    /// <summary>The fold of each of the caller's rows, or -1 for a row that was not used.</summary>
    public int[] Foldid(RowSelection rows)
    {
        int[] foldid = new int[rows.Total];
        rows.Scatter(OfRow, foldid, -1);
        return foldid;
    }

    /// <summary>Groups rows by their labels.</summary>
    public static Folds? Read(Source? source, RowSelection rows)
    {
        if (source is null)
            return null;
        source.RequireComplete(0, rows);
        CategoricalVariable labels = source.AsCategories(0);
        int[] used = labels.UsedLevels(rows);
        return new(
            [.. Enumerable.Range(0, rows.Count).Select(i => Array.BinarySearch(used, labels.Codes[rows[i]]))],
            Array.ConvertAll(
                used,
                level => TextChecks.IsPlainNumber(labels.Levels[level]) ? labels.Levels[level] : Dialect.Quote(labels.Levels[level])
            )
        );
    }

    /// <summary>
    /// Shuffles the units, sorts them by stratum and deals them out, so sizes and each stratum's counts differ by at most 1.
    /// </summary>
    public static Folds Draw(Dialect dialect, int count, RandomStream random, Folds? units, int[] strataOfRows)
    {
        int rows = strataOfRows.Length;
        int[] unitOf = units is null ? [.. Enumerable.Range(0, rows)] : Ordering.ByFirstAppearance(units.OfRow);
        // A unit's stratum is the set of its rows' strata, of which there may be any number.
        var strata = new BigInteger[units?.Count ?? rows];
        var members = new Dictionary<int, BigInteger>();
        int[] order = [.. Enumerable.Range(0, strata.Length)],
            foldOf = new int[strata.Length];
        for (int i = 0; i < rows; i++)
        {
            if (!members.TryGetValue(strataOfRows[i], out BigInteger member))
                members[strataOfRows[i]] = member = BigInteger.One << strataOfRows[i];
            strata[unitOf[i]] |= member;
        }

        random.Shuffle<int>(order);
        foreach ((int place, int unit) in order.OrderBy(unit => strata[unit]).Index())
            foldOf[unit] = place % count;
        return new(
            Array.ConvertAll(unitOf, unit => foldOf[unit]),
            [.. Enumerable.Range(0, count).Select(fold => $"{dialect.Position(fold)}")]
        );
    }

    private string? Objection(Job job, IFoldRules rules, Response response)
    {
        using var arena = new Arena();
        Slab<double> weights = arena.Take<double>(OfRow.Length);
        for (int fold = 0; fold < Count; fold++)
        {
            job.Checkpoint();
            TrainingWeights(fold, response.Sample.Weights, weights);
            if (rules.Objection(response, weights) is string objection)
                return $"without fold {Labels[fold]}, {job.Dialect.Name("y")} {objection}";
        }

        return null;
    }

    public void RequireWhole(Dialect dialect, string argument, Folds units)
    {
        int[] foldOf = [.. Enumerable.Repeat(-1, units.Count)];
        foreach ((int i, int unit) in units.OfRow.Index())
        {
            if (foldOf[unit] >= 0 && foldOf[unit] != OfRow[i])
                throw dialect.Refuse(
                    argument,
                    $"splits id {units.Labels[unit]} between folds {Labels[foldOf[unit]]} and {Labels[OfRow[i]]}."
                );
            foldOf[unit] = OfRow[i];
        }
    }

    /// <summary>A seed that follows from the folds, so that drawing again takes nothing more from the caller's generator.</summary>
    private long Fingerprint() => (long)(OfRow.Aggregate(0UL, (hash, fold) => RandomStream.Scramble(hash + (ulong)fold + 1)) >> 11);
}

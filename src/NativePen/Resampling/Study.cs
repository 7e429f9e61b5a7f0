using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>
/// An estimator's fit to all its rows, and the means to fit it again to some of them. Rows are drawn by unit: a subject if there are ids,
/// else a row.
/// </summary>
internal sealed class Study : IDisposable
{
    private readonly Estimator _estimator;
    private readonly Job _whole;
    private readonly Cases _cases;
    private readonly int[][] _rowsOfUnit;

    /// <param name="job">Of the call.</param>
    /// <param name="estimator">With its data.</param>
    /// <param name="id">Stands in for the estimator's own, if given.</param>
    /// <param name="seed">The fit to all rows takes it as it is.</param>
    /// <param name="replicates">How many fits will follow, for the progress bar.</param>
    public Study(Job job, Estimator estimator, Variable? id, long seed, int replicates)
    {
        (_estimator, Seed, _whole) = (estimator, seed, job.Part(1.0 / (replicates + 1)));
        try
        {
            Cases given = estimator.Data with { Id = id ?? estimator.Data.Id, Seed = seed };
            Fit = estimator.Fit(_whole, given);
            Outcomes = estimator.ReadOutcomes(_whole);
            X = Source.Open(_whole, "x", given.X);
            Units = Folds.Read(Source.OpenBeside(X, "id", given.Id), Rows);
            if (Units is { Count: < 2 })
                throw job.Refuse("id", "is the same in every row, so there is nothing to resample.");
            _cases = given with { X = RowTaker.FixLevels(given.X, Rows), Z = given.Z is null ? null : RowTaker.FixLevels(given.Z, Rows) };
        }
        catch
        {
            _whole.Dispose();
            throw;
        }

        // In order of first appearance, so that the type of the ids does not matter.
        _rowsOfUnit = [.. AllRows.GroupBy(i => Units?.OfRow[i] ?? i).Select(rows => rows.ToArray())];
        if (Units is null && Outcomes.Targets.Any(target => target.Start is not null))
            job.Warn($"Each start-stop row is resampled alone. If a subject has several rows, give {job.Dialect.Name("id")}.");
    }

    public long Seed { get; }

    public TunedFit Fit { get; }

    public Outcomes Outcomes { get; }

    public Source X { get; }

    /// <summary>The rows by id, or null.</summary>
    public Folds? Units { get; }

    public RowSelection Rows => Outcomes.Sample.Rows;

    /// <summary>Here, as in every method, rows are counted among those used.</summary>
    public int[] AllRows => [.. Enumerable.Range(0, Rows.Count)];

    public int UnitCount => _rowsOfUnit.Length;

    /// <summary>How often each unit is drawn.</summary>
    public int[] Draw(ResamplingMethod method, RandomStream random)
    {
        int[] counts = new int[UnitCount];
        if (method == ResamplingMethod.Half)
        {
            counts.AsSpan(..(UnitCount / 2)).Fill(1);
            random.Shuffle<int>(counts);
            return counts;
        }

        for (int draw = 0; draw < counts.Length; draw++)
            counts[Math.Min((int)(random.NextUniform() * counts.Length), counts.Length - 1)]++;
        return counts;
    }

    /// <summary>Each unit once, but those of a fold.</summary>
    public int[] Without(Folds folds, int fold) => Array.ConvertAll(_rowsOfUnit, rows => folds.OfRow[rows[0]] == fold ? 0 : 1);

    public int[] ByRow(int[] counts)
    {
        int[] byRow = new int[Rows.Count];
        foreach ((int unit, int[] rows) in _rowsOfUnit.Index())
            Array.ForEach(rows, i => byRow[i] = counts[unit]);
        return byRow;
    }

    /// <summary>Tunes and fits again, with each unit as often as it is counted.</summary>
    public TunedFit Refit(Job job, int[] counts, long seed)
    {
        TunedFit fit = _estimator.Fit(job, Resample(job, counts) with { Seed = seed });
        return fit.Beta.Columns == Fit.Beta.Columns && fit.Beta.Rows == Fit.Beta.Rows
            ? fit
            : throw job.Refuse("y", "lacks one of its classes or stages in these rows.");
    }

    public Forecast[] Predict(Job job, TunedFit fit, int[] rows) => fit.Predict(job, rows.Length == Rows.Total ? _cases : Take(job, rows));

    /// <summary>Runs the replicates, whose streams give their seeds first and then their rows.</summary>
    public Attempts Run(Job job, int count, Func<Job, int, Packer, long, RandomStream, Packer> fit)
    {
        using Job rest = job.Part(count / (count + 1.0));
        return Attempts.Run(
            rest,
            new(count, Seed, Attempts.Work(Rows.Count, Fit.Beta.Rows)),
            "replicate",
            (part, replicate, packer) => fit(part, replicate.Index, packer, SeedOf(replicate.Random), replicate.Random)
        );
    }

    public long[] Seeds(int count) => [.. Enumerable.Range(0, count).Select(k => SeedOf(new(Seed, Purpose.Replicate, k)))];

    /// <summary>
    /// How often each of the caller's rows is in each replicate. They are drawn again, so that no replicate need keep them.
    /// </summary>
    public Matrix Counts(Job job, ResamplingMethod method, int count)
    {
        Memory<double> counts = job.NewResult<double>((long)Rows.Total * count);
        for (int k = 0; k < count; k++)
        {
            job.Checkpoint();
            var random = new RandomStream(Seed, Purpose.Replicate, k);
            SeedOf(random);
            Rows.Scatter(Array.ConvertAll(ByRow(Draw(method, random)), c => (double)c), counts.Span.Slice(k * Rows.Total, Rows.Total), 0);
        }

        return new(counts, Rows.Total, count);
    }

    public void Dispose() => _whole.Dispose();

    private static long SeedOf(RandomStream random) => (long)(random.NextUniform() * int.MaxValue);

    private Cases Take(Job job, int[] rows) => new RowTaker(job, Array.ConvertAll(rows, i => Rows[i])).Take(_cases);

    private Cases Resample(Job job, int[] counts)
    {
        int[] byRow = ByRow(counts);
        if (counts.Max() <= 1 || _estimator.TakesCounts)
        {
            int[] kept = Array.FindAll(AllRows, i => byRow[i] > 0);
            Cases cases = Take(job, kept);
            if (counts.Max() <= 1)
                return cases;
            StridedColumn? weights = (cases.Weights as NumericVariable)?.Open(job.Arena)[0];
            return cases with { Weights = kept.Select((i, place) => byRow[i] * (weights?[place] ?? 1)).ToArray() };
        }

        int[] rows = [.. AllRows.SelectMany(i => Enumerable.Repeat(i, byRow[i]))];
        double[] origins = Array.ConvertAll(rows, i => (double)(Units?.OfRow[i] ?? i));
        double[] subjects =
        [
            .. AllRows.SelectMany(i => Enumerable.Range(0, byRow[i]).Select(copy => ((double)copy * UnitCount) + (Units?.OfRow[i] ?? i))),
        ];
        return Take(job, rows) with { Origin = origins, Id = Units is null ? null : Variable.Numbers(subjects) };
    }
}

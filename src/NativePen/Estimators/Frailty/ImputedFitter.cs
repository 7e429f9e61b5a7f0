using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Frailty;

/// <summary>Tunes on each imputed set, keeps what most of them select, refits that on each, and pools by Rubin's rules.</summary>
internal static class ImputedFitter
{
    public static DiscnetImputedFit Fit(Job job, IReadOnlyList<Predictors> sets, Predictors y, DiscnetOptions options, double minShare)
    {
        options.Check(job.Dialect);
        job.Dialect.RequireShare("min.share", minShare);
        FrailtyProblem[] problems = Read(job, sets, y, options);
        var plan = new Replicates(problems.Length, 0, 100 * problems[0].Work);
        using Job tuning = job.Part(0.6);
        double[][] cells = plan.Run(tuning, set => Pack(FrailtyTuner.Tune(Named(set), problems[set.Index])));

        // In this process, since their results are as large as the data.
        using Job fitting = job.Part(0.4);
        DiscnetFit[] fits = plan.Run(
            fitting,
            ..,
            set => new FrailtyFitter(Named(set), job, problems[set.Index]).Finish(Unpack(cells[set.Index]))
        );
        job.MarkReported();
        int[] counts = new int[problems[0].Design.Matrix.Columns];
        foreach (int j in fits.SelectMany(fit => fit.Refit.Selected))
            counts[j]++;
        double nuS = Quantiles.LowerMedian(fits.Select(fit => fit.NuS));
        int[] kept = [.. Enumerable.Range(0, counts.Length).Where(j => Pooling.Keeps(counts[j], fits.Length, minShare))];
        return new(fits, RefitAlike(job, plan, problems, nuS, kept), counts, nuS) { MinShare = minShare, Warnings = job.Warnings };
    }

    private static FrailtyProblem[] Read(Job job, IReadOnlyList<Predictors> sets, Predictors y, DiscnetOptions options)
    {
        if (sets.Count < 2)
            throw job.Refuse("x", $"needs at least 2 imputed data sets, but has {sets.Count}.");
        Source[] sources = [.. sets.Select((set, index) => InSet(job, index, () => Source.Open(job, "x", set)))];
        if (Array.FindIndex(sources, source => (source.Rows, source.Count) != (sources[0].Rows, sources[0].Count)) is int odd and >= 0)
        {
            throw job.Refuse(
                "x",
                $"the imputed sets must be of one size, but the first is {sources[0].Rows} by {sources[0].Count}, and set "
                    + $"{job.Dialect.Position(odd)} is {sources[odd].Rows} by {sources[odd].Count}."
            );
        }

        var data = new FrailtyData(job, sources, y, options);
        Schema schema = InSet(job, 0, () => Schema.Learn(job, sources[0], data.Sample.Rows));
        return
        [
            .. sources.Select(
                (set, index) => InSet(job, index, () => FrailtyProblem.Of(job, data, Design.Apply(job, set, data.Sample.Rows, schema)))
            ),
        ];
    }

    /// <summary>Only what every set can estimate is pooled: a group that is constant or collinear in one leaves them all.</summary>
    private static DiscnetRefit[] RefitAlike(Job job, Replicates plan, FrailtyProblem[] problems, double nuS, int[] columns)
    {
        int[] groupOf = problems[0].Groups.OfColumn;
        int[] groups = [.. columns.Select(j => groupOf[j]).Distinct().Order()];
        while (true)
        {
            using Job refitting = job.Part(0);
            DiscnetRefit[] refits = plan.Run(
                refitting,
                ..,
                set =>
                {
                    FrailtyProblem problem = problems[set.Index];
                    return new FrailtyFitter(Named(set), job, problem).RefitAt(
                        nuS,
                        [.. groups.Where(group => problem.Scaling.Width(group) > 0)]
                    );
                }
            );
            int[] partial =
            [
                .. refits
                    .SelectMany(refit => refit.Selected)
                    .CountBy(j => j)
                    .Where(count => count.Value < refits.Length)
                    .Select(count => count.Key),
            ];
            if (partial.Length == 0)
                return refits;
            job.Warn(
                $"The pooled model leaves out {problems[0].Design.Describe(partial[0])} and its like: some imputed sets cannot estimate it."
            );
            groups = [.. groups.Except(partial.Select(j => groupOf[j]))];
        }
    }

    private static string Prefix(Job job, int index) => $"In imputed set {job.Dialect.Position(index)}: ";

    private static Job Named(Replicate set)
    {
        set.Job.WarningPrefix = Prefix(set.Job, set.Index);
        return set.Job;
    }

    private static T InSet<T>(Job job, int index, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} (This is imputed set {job.Dialect.Position(index)}.)");
        }
    }

    private static double[] Pack(DiscnetCell[] cells)
    {
        var packer = new Packer();
        foreach (DiscnetCell cell in cells)
        {
            packer.Add(cell.Alpha).Add(cell.NuS).Add(cell.Lambda).Add(cell.Df).Add(cell.Sigma2).Add(cell.Bic);
            packer.Add(cell.Cvm is double cvm ? [cvm] : ReadOnlySpan<double>.Empty).Add(cell.Converged);
        }

        return packer.ToArray();
    }

    private static DiscnetCell[] Unpack(double[] packed)
    {
        var cells = new List<DiscnetCell>();
        for (var from = new Unpacker(packed); !from.IsDone;)
        {
            cells.Add(
                new(
                    from.Number(),
                    from.Number(),
                    from.Number(),
                    from.Integer(),
                    from.Number(),
                    from.Number(),
                    from.Numbers() is [double cvm] ? cvm : null,
                    from.Flag()
                )
            );
        }

        return [.. cells];
    }
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>Cross-validation of any estimator that gives a path of linear predictors.</summary>
internal sealed class CrossValidation
{
    private const int FewestRowsForAuc = 10;
    private const int FewestRowsForGrouping = 3;

    private readonly DenseMatrix _x;
    private readonly Distribution _distribution;
    private readonly Response _response;
    private readonly bool _grouped;

    /// <summary>
    /// Settles the measure and the kind of standard error, with a warning where the folds are too small for what was asked.
    /// </summary>
    public CrossValidation(
        Job job,
        DenseMatrix x,
        Distribution distribution,
        Response response,
        Folds[] repeats,
        Measure measure,
        bool grouped
    )
    {
        (_x, _distribution, _response, Repeats) = (x, distribution, response, repeats);
        double rowsPerFold = (double)x.Rows / repeats[0].Count;
        Measure usual = distribution.Measures[0];
        string? objection =
            measure != Measure.Default && !distribution.Measures.Contains(measure) ? "does not suit this family"
            : measure == Measure.Auc && rowsPerFold < FewestRowsForAuc ? $"needs at least {FewestRowsForAuc} rows in a fold"
            : null;
        if (objection is not null)
            job.Warn($"{job.Dialect.Name("type.measure")}: \"{Label(measure)}\" {objection}, so \"{Label(usual)}\" is used.");
        Measure = measure == Measure.Default || objection is not null ? usual : measure;
        _grouped = Measure == Measure.Auc || (grouped && rowsPerFold >= FewestRowsForGrouping);
        if (grouped && !_grouped)
            job.Warn($"With fewer than {FewestRowsForGrouping} rows in a fold, standard errors are taken over rows, not folds.");
    }

    public Measure Measure { get; }

    public Folds[] Repeats { get; }

    /// <param name="job">Runs the folds.</param>
    /// <param name="fitCount">The number of fits in the full path.</param>
    /// <param name="fit">Fits with the given weights, and returns a path that lines up with the full one, though it may end sooner.</param>
    /// <param name="heldOut">If not empty, gets the first repeat's linear predictors, as the caller's rows by fits.</param>
    public CvCurve Run(Job job, int fitCount, Func<Job, Slab<double>, SparsePath> fit, Memory<double> heldOut) =>
        Run(job, fitCount, (part, weights) => [fit(part, weights)], [heldOut])[0];

    /// <summary>
    /// The same for several paths a fold, one for each entry of <paramref name="heldOut"/>. Each is scored before the next.
    /// </summary>
    public CvCurve[] Run(Job job, int fitCount, Func<Job, Slab<double>, IEnumerable<SparsePath>> fit, Memory<double>[] heldOut)
    {
        int folds = Repeats[0].Count;
        RowSelection sample = _response.Sample.Rows;
        foreach (Memory<double> links in heldOut)
            links.Span.Fill(double.NaN);
        var plan = new Replicates(checked(Repeats.Length * folds), 0, fitCount * (((double)_x.Rows * _x.Columns) + 2000));
        FoldScore[][] scores = plan.Run<FoldScore[]>(
            job,
            ..,
            replicate =>
            {
                (int repeat, int fold) = Math.DivRem(replicate.Index, folds);
                Job part = replicate.Job;
                part.WarningPrefix = Folds.Prefix(job.Dialect, Repeats, repeat, fold);
                Slab<double> weights = part.Arena.Take<double>(_x.Rows);
                Repeats[repeat].TrainingWeights(fold, _response.Sample.Weights, weights);
                int[] rows = Repeats[repeat].Rows(fold);
                FoldScore.Sink? Keeper(Memory<double> links) =>
                    repeat > 0 || links.IsEmpty
                        ? null
                        : (k, eta) =>
                        {
                            Span<double> column = links.Span.Slice(k * sample.Total, sample.Total);
                            for (int i = 0; i < rows.Length; i++)
                                column[sample[rows[i]]] = eta[i];
                        };

                return
                [
                    .. fit(part, weights)
                        .Select((path, k) => FoldScore.Of(part, path, _x, _distribution, _response, rows, Measure, Keeper(heldOut[k]))),
                ];
            }
        );

        FoldScore[][] ByRepeat(int path) => [.. scores.Select(fold => fold[path]).Chunk(folds)];
        int scored = ByRepeat(0).Min(repeat => CvCurve.Scored(repeat).Length);
        if (scored < 2)
            throw job.Refuse(
                "type.measure",
                $"\"{Label(Measure)}\" needs both classes in at least 2 folds. Use other folds or another measure."
            );
        if (scored < folds)
            job.Warn($"The {_distribution.NameOf(Measure)} leaves out {Dialect.Count(folds - scored, "fold")} that held only one class.");
        return [.. Enumerable.Range(0, heldOut.Length).Select(path => CvCurve.Pool(ByRepeat(path), _x.Rows, _grouped))];
    }

    private static string Label(Measure measure) => measure.ToString().ToLowerInvariant();
}

using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Odds;

/// <summary>
/// A call's data, checked, sorted and standardised. Rows are sorted by all that they hold before anything is summed, so their order as
/// given changes no bit of the result.
/// </summary>
internal sealed class OddsProblem
{
    private const int MostRowsForExact = 500;
    private const int MostLaplaceSteps = 50;

    public OddsProblem(Job job, Predictors x, Predictors y, PenOddsOptions options)
    {
        (Options = options).Check(job.Dialect);
        (Source source, Source? given, Sample, Survival survival) = Observe(job, x, y, options);
        Slab<double> offset = given?.Read(Sample.Rows) ?? job.Arena.Filled(Rows, 0.0);
        Sample.WarnOfDropped(job);
        Design = Design.Learn(job, source, Sample.Rows);

        // Made here, since a sort would turn a refusal to make it into another kind of exception.
        DenseMatrix matrix = Design.Matrix;
        int[] order = survival.Order(job, (a, b) => offset[a] != offset[b] ? offset[a].CompareTo(offset[b]) : CompareRows(matrix, a, b));
        Outcome = survival.Gather(job.Arena, order);
        Nodes = new(job.Arena, Outcome.Time, Outcome.Status);
        if (Nodes.Count == 0)
            throw job.Refuse("y", "gives no ordering: no row is known to outlive an event.");
        Offset = job.Arena.Gather<double>(offset, order);
        OffsetMean = TensorPrimitives.Sum<double>(Offset) / Rows;
        TensorPrimitives.Subtract<double>(Offset, OffsetMean, Offset);

        X = matrix.Gather(job, order, [.. Enumerable.Range(0, Width)]);
        var moments = Moments.Measure(job, X, Sample.Shares(job.Arena, Sample.Weights));
        moments.Check(Design);
        View = new(job, X, moments, intercept: true, scale: true);
        Factors = PenaltyFactors.Scaled(
            PenaltyFactors.Read(job.Dialect, Design, options.PenaltyFactor, options.Unpenalized, options.Exclude)
        );
        Columns = [.. Enumerable.Range(0, Width).Where(j => moments.Varies(j) && double.IsFinite(Factors[j]))];
        Method =
            options.Method != OddsMethod.Auto ? options.Method
            : Rows <= MostRowsForExact ? OddsMethod.Exact
            : OddsMethod.Laplace;
        Likelihood = Method switch
        {
            OddsMethod.Exact => new ExactLikelihood(job, Nodes),
            OddsMethod.Laplace => new LaplaceLikelihood(job, Nodes),
            _ => new SampledLikelihood(job, Nodes, options.Nsim, Replicates.SeedOrDraw(job.Dialect, options.Seed)),
        };
    }

    public PenOddsOptions Options { get; }

    public Sample Sample { get; }

    /// <summary>In the caller's order, for names and messages.</summary>
    public Design Design { get; }

    public Survival Outcome { get; }

    public Nodes Nodes { get; }

    public DenseMatrix X { get; }

    /// <summary>Coefficients are on this view's scale until they are reported.</summary>
    public StandardizedColumns View { get; }

    /// <summary>Centred.</summary>
    public Slab<double> Offset { get; }

    public double OffsetMean { get; }

    /// <summary>The penalty factors, scaled.</summary>
    public double[] Factors { get; }

    /// <summary>Those that may enter: neither constant nor excluded.</summary>
    public int[] Columns { get; }

    public OddsMethod Method { get; }

    public RankLikelihood Likelihood { get; private set; }

    public int Rows => Sample.Rows.Count;

    public int Width => Design.Schema.ColumnCount;

    /// <summary>Whether there are no fewer columns than events.</summary>
    public bool IsWide => Columns.Length >= Outcome.Events;

    /// <summary>
    /// Far along a monotone likelihood, Laplace's approximation has a false maximum, which more steps than this can reach.
    /// </summary>
    public int MostUnpenalizedSteps => Likelihood is LaplaceLikelihood ? Math.Min(Options.Maxit, MostLaplaceSteps) : Options.Maxit;

    /// <summary>The rows used and their outcome, in the caller's order.</summary>
    public static (Source X, Source? Offset, Sample Sample, Survival Outcome) Observe(
        Job job,
        Predictors x,
        Predictors y,
        PenOddsOptions options
    )
    {
        var source = Source.Open(job, "x", x);
        Source outcome = Survival.Open(job, source, y);
        var offset = Source.OpenBeside(source, "offset", options.Offset);
        var sample = Sample.Choose(job, options.DropMissing, null, source, outcome, offset);
        return (source, offset, sample, Survival.Read(job, y, outcome, sample.Rows));
    }

    /// <summary>The same data under another likelihood.</summary>
    public OddsProblem With(RankLikelihood likelihood)
    {
        var problem = (OddsProblem)MemberwiseClone();
        problem.Likelihood = likelihood;
        return problem;
    }

    public void Predict(Slab<int> columns, Slab<double> b, Slab<double> eta)
    {
        Offset.CopyTo(eta);
        View.AddCombination(columns, b, eta);
    }

    /// <summary>
    /// The size of a change in eta as the likelihood sees it: not in rows censored before the first event, and not in the mean.
    /// </summary>
    public double Extent(Slab<double> change)
    {
        Slab<double> seen = change[Nodes.Start(0)..];
        double mean = TensorPrimitives.Sum<double>(seen) / seen.Length;
        return Math.Max(TensorPrimitives.Max<double>(seen) - mean, mean - TensorPrimitives.Min<double>(seen));
    }

    public void Standardized(int column, Slab<double> values)
    {
        values.Span.Clear();
        Kernels.Add(View.Factor(column), X.Column(column), View.Centre(column), values);
    }

    private static int CompareRows(DenseMatrix x, int a, int b)
    {
        for (int j = 0; j < x.Columns; j++)
        {
            if (x.Column(j)[a].CompareTo(x.Column(j)[b]) is int sign and not 0)
                return sign;
        }

        return 0;
    }
}

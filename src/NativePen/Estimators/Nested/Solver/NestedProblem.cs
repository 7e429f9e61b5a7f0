using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>What the chains of one fit share: the rows that it trains on, and how each column varies among each stage's subjects.</summary>
internal sealed class NestedProblem
{
    private readonly Moments _moments;
    private readonly NestedData _data;

    public NestedProblem(Job job, NestedData data, NestedSettings settings, StageRows rows)
    {
        (_data, Settings, Rows, X) = (data, settings, rows, data.Design.Matrix);
        Penalty = new(settings.Options.A, settings.Options.Tau);
        Slab<double> shares = rows.Shares(job.Arena, 0, X.Rows);
        Treatment = settings.Treatment?.CentredOn(X, shares);
        if (Treatment is { Interactions: > 0 })
            X = Treatment.Extend(job, X);
        _moments = X == data.Design.Matrix && rows.Order.Length == X.Rows ? data.Moments : Moments.Measure(job, X, shares);
        View = NewView(job);

        FreeStages = new int[X.Columns];
        Norms = new Slab<double>[StageCount];
        for (int m = 0; m < StageCount; m++)
        {
            Moments own = m == 0 ? _moments : Moments.Measure(job, X, rows.Shares(job.Arena, m, X.Rows));
            Norms[m] = job.Arena.Take<double>(X.Columns);
            for (int j = 0; j < X.Columns; j++)
            {
                if (FreeStages[j] == m && own.Varies(j) && double.IsFinite(Factors[j]))
                    FreeStages[j]++;
                double spread = own.Deviations[j] * View.Factor(j),
                    shift = (own.Means[j] - View.Centre(j)) * View.Factor(j);
                Norms[m][j] = Math.Sqrt(rows.Met[m] * ((spread * spread) + (shift * shift)));
            }
        }

        int[] free = [.. Enumerable.Range(0, X.Columns).Where(j => FreeStages[j] > 0)];
        foreach (int j in ColumnCopies.Redundant(job, View, free, Factors))
            FreeStages[j] = 0;
        NullIntercepts = [.. rows.Passes.Zip(rows.Met, (passes, met) => settings.Distribution.Link((double)passes / met))];
        Noise = [.. NullIntercepts.Select((eta, m) => Math.Sqrt(rows.Met[m] * settings.Distribution.Information(eta)) / Count)];
        Gates = [.. Noise.Select((noise, m) => Math.Sqrt(StageCount - m) * noise / Noise[^1])];
    }

    public NestedSettings Settings { get; }

    public StageRows Rows { get; }

    public NestingPenalty Penalty { get; }

    /// <summary>Centred on these rows, or null.</summary>
    public Treatment? Treatment { get; }

    /// <summary>All the rows of the sample, in place and in the caller's order, with any interactions.</summary>
    public DenseMatrix X { get; }

    /// <summary>For centres and scales. A thread that takes products needs a <see cref="NewView"/>.</summary>
    public StandardizedColumns View { get; }

    /// <summary>For each column, how many stages it may enter. It is constant among the subjects of the later ones.</summary>
    public int[] FreeStages { get; }

    /// <summary>For each stage, the length of each column of the view among its subjects.</summary>
    public Slab<double>[] Norms { get; }

    public double[] NullIntercepts { get; }

    /// <summary>For each stage, the standard deviation of a standardised column's score under the null model.</summary>
    public double[] Noise { get; }

    /// <summary>For each stage, the pull beyond lambda1 at which a variable may jump the barrier, in kappas.</summary>
    public double[] Gates { get; }

    public StageLabels Labels => _data.Stages.Labels;

    public double[] Factors => Settings.Factors;

    /// <summary>The number of rows trained on.</summary>
    public int Count => Rows.Order.Length;

    public int StageCount => Rows.Met.Length;

    public StandardizedColumns NewView(Job job) => new(job, X, _moments, intercept: true, Settings.Options.Standardize);

    public double Gate(int stage, double lambda2) => lambda2 * Penalty.KappaPerLambda2 * Gates[stage];

    /// <summary>The pull beyond lambda1 at which a variable that is in no stage is tried in this one, in kappas.</summary>
    public double Entry(int stage) => Math.Min(Gates[stage], Penalty.EarlyBarrier);

    /// <summary>Whether no zero follows a non-zero, among the stages that the column may enter.</summary>
    public bool IsNested(int column, ReadOnlySpan<double> row) => !row[..FreeStages[column]].TrimStart(0.0).Contains(0);

    public string Describe(int column)
    {
        Schema schema = _data.Design.Schema;
        return column < schema.ColumnCount
            ? _data.Design.Describe(column)
            : $"column {Dialect.Quote(Treatment!.Names(schema.Columns!).ElementAt(column - schema.ColumnCount))}";
    }
}

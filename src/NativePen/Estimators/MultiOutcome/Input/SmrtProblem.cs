using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>The checked data of a fit. Its columns are the covariates and then the predictors.</summary>
internal sealed class SmrtProblem
{
    public const int MostColumns = 5000;
    public const int MostOutcomes = 1000;

    // Resamples come back as managed arrays, and the managed heap is capped.
    private const long MostKept = 50_000_000;

    private readonly Dialect _dialect;

    public SmrtProblem(Job job, Predictors x, IReadOnlyList<SmrtOutcome> y, SmrtOptions options)
    {
        (Options, _dialect) = (options, job.Dialect);
        options.Check(job.Dialect);
        (Source predictors, Source? covariates, Sample) = Open(job, x, options.Z, options.DropMissing);
        Sample.WarnOfDropped(job);
        X = Design.Learn(job, predictors, Sample.Rows);
        Z = covariates is null ? null : Design.Learn(job, covariates, Sample.Rows);
        if (Columns > MostColumns)
            throw job.Refuse("x", $"makes {Columns} columns with the covariates, and the limit is {MostColumns}. Screen them first.");
        Scales = [.. MeasureScales(job, Z), .. MeasureScales(job, X)];
        Outcomes = ReadOutcomes(job, y, predictors, Sample.Rows);
        if (Array.Find(Outcomes, outcome => outcome.Count <= Columns + 1) is RankedOutcome rare)
        {
            throw rare.Refuse(
                $"is seen in {Dialect.Count(rare.Count, "row")}, which is too few for {Dialect.Count(Columns, "column")}: its "
                    + $"unpenalised fit needs more than {Columns + 1}."
            );
        }

        GivenWeights = options.PerturbWeights is null ? null : GivenDraws.OfWeights(job, predictors, Sample.Rows, options.PerturbWeights);
        GivenPermutations = options.PermIndex is null ? null : GivenDraws.OfPermutations(job, predictors, Sample.Rows, options.PermIndex);
        RequireRoom(job, GivenWeights is null ? "nperturb" : "perturb.weights", Perturbations);
        RequireRoom(job, GivenPermutations is null ? "nperm" : "perm.index", Permutations);
        RequireRoom(job, "lambda", options.Lambda?.Count ?? 0);
    }

    public SmrtOptions Options { get; }

    public Sample Sample { get; }

    public Design X { get; }

    public Design? Z { get; }

    public RankedOutcome[] Outcomes { get; }

    /// <summary>Each column's standard deviation.</summary>
    public double[] Scales { get; }

    public GivenDraws? GivenWeights { get; }

    public GivenDraws? GivenPermutations { get; }

    public int Subjects => Sample.Rows.Count;

    public int Predictors => X.Schema.ColumnCount;

    public int Covariates => Z?.Schema.ColumnCount ?? 0;

    public int Columns => Covariates + Predictors;

    public int Perturbations => GivenWeights?.Count ?? Options.Nperturb;

    public int Permutations => GivenPermutations?.Count ?? Options.Nperm;

    /// <summary>A missing outcome drops no subject: it only leaves that outcome's fit.</summary>
    public static (Source X, Source? Z, Sample Sample) Open(Job job, Predictors x, Predictors? z, bool dropMissing)
    {
        var predictors = Source.Open(job, "x", x);
        Source? covariates = z is null ? null : Source.Open(job, "z", z);
        if (covariates is not null && covariates.Rows != x.Rows)
            throw job.Refuse("z", $"has {Dialect.Count(covariates.Rows, "row")}, but {job.Dialect.Name("x")} has {x.Rows}.");
        return (predictors, covariates, Sample.Choose(job, dropMissing, null, predictors, covariates));
    }

    public static RankedOutcome[] ReadOutcomes(Job job, IReadOnlyList<SmrtOutcome> y, Source x, RowSelection rows)
    {
        if (y.Count is 0 or > MostOutcomes)
            throw job.Refuse("y", $"must have from 1 to {MostOutcomes} outcomes, but has {y.Count}.");
        foreach (SmrtOutcome outcome in y)
            job.Dialect.RequireDefined("link", outcome.Link);
        RankedOutcome[] outcomes = [.. y.Select((outcome, m) => new RankedOutcome(job, new(job, outcome, m, x, rows)))];
        return outcomes.GroupBy(outcome => outcome.Name).FirstOrDefault(group => group.Count() > 1) is { } repeated
            ? throw job.Refuse("y", $"several outcomes are named {Dialect.Quote(repeated.Key)}. Give each its own name.")
            : outcomes;
    }

    public Slab<double> Column(int column) => column < Covariates ? Z!.Matrix.Column(column) : X.Matrix.Column(column - Covariates);

    public string Describe(int column) => column < Covariates ? Z!.Describe(column) : X.Describe(column - Covariates);

    /// <summary>Names the column itself, where <see cref="Design.Refuse"/> would name the factor that it is a dummy of.</summary>
    public InputException Refuse(int column, string cause) =>
        _dialect.Refuse(column < Covariates ? "z" : "x", $"{Describe(column)} {cause}");

    private double[] MeasureScales(Job job, Design? design)
    {
        if (design is null)
            return [];
        var moments = Moments.Measure(job, design.Matrix, Sample.Shares(job.Arena, Sample.Weights));
        moments.Check(design);
        return moments.Deviations.Span.ToArray();
    }

    private void RequireRoom(Job job, string argument, int count)
    {
        long effects = (long)Predictors * Outcomes.Length;
        if (effects * count > MostKept)
            throw job.Refuse(
                argument,
                $"would keep {count} fits of {effects} effects, and the limit is {MostKept} numbers. Ask for fewer."
            );
    }
}

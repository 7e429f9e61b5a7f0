using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Estimators.Nested;

/// <summary>A variable that is selected in some stage.</summary>
/// <param name="Column">Its position.</param>
/// <param name="Estimates">Its coefficient in each stage.</param>
internal sealed record SelectedRow(int Column, double[] Estimates)
{
    public int Enters => Array.FindIndex(Estimates, b => b != 0);

    /// <summary>The first later stage without it, or -1.</summary>
    public int Drops => Array.FindIndex(Estimates, Enters, b => b == 0);
}

/// <summary>All that prediction needs of a fit.</summary>
/// <param name="Link">That of every stage.</param>
/// <param name="Labels">The stages.</param>
/// <param name="Schema">The caller's columns.</param>
/// <param name="Treatment">What adds interactions to them, or null.</param>
/// <param name="Path">A fit for each stage of each cell in turn.</param>
internal sealed record NestedModel(BinaryLink Link, StageLabels Labels, Schema Schema, Treatment? Treatment, SparsePath Path)
{
    public int StageCount => Labels.Count;

    public IReadOnlyList<string>? Terms => Treatment is null ? Schema.Columns : [.. Schema.Columns!, .. Treatment.Names(Schema.Columns!)];

    public int CheckCell(Dialect dialect, int cell)
    {
        dialect.RequirePosition("which", cell, Path.Count / StageCount);
        return cell;
    }

    public double[] Intercepts(int cell) => Path.Intercepts[(cell * StageCount)..((cell + 1) * StageCount)];

    public Matrix Beta(Job job, int cell)
    {
        int columns = Path.ColumnCount;
        Memory<double> values = job.NewResult<double>((long)columns * StageCount);
        for (int m = 0; m < StageCount; m++)
            Path.Dense((cell * StageCount) + m).CopyTo(values[(m * columns)..]);
        return new(values, columns, StageCount);
    }

    /// <summary>In the order of the stages where they enter, then of the columns.</summary>
    public SelectedRow[] Selected(Job job, int cell)
    {
        Matrix beta = Beta(job, cell);
        return
        [
            .. Enumerable
                .Range(0, StageCount)
                .SelectMany(m => Enumerable.Range(0, beta.Rows).Where(j => beta[j, m] != 0))
                .Distinct()
                .Select(j => new SelectedRow(j, [.. Enumerable.Range(0, StageCount).Select(m => beta[j, m])])),
        ];
    }

    public DenseMatrix Encode(Job job, Source x, RowSelection? rows = null) => Design.Apply(job, x, rows ?? new(x.Rows), Schema).Matrix;

    public Matrix Predict(Job job, int cell, Predictors newx, PsnrPredictionType type)
    {
        job.Dialect.RequireDefined("type", type);
        if (type == PsnrPredictionType.Treatment && Treatment is null)
            throw job.Refuse("type", "\"treatment\" needs a fit with a treatment.");
        DenseMatrix x = Encode(job, Design.OpenNew(job, "newx", newx, Schema));
        return type switch
        {
            PsnrPredictionType.Prob => Exactly(job, Links(job, cell, x)),
            PsnrPredictionType.Class => Likeliest(job, Exactly(job, Links(job, cell, x)), 0),
            PsnrPredictionType.Treatment => Likeliest(job, ChancesByArm(job, cell, x), job.Dialect.IndexBase),
            PsnrPredictionType.Link => Links(job, cell, x),
            _ => Chances(job, Links(job, cell, x), cumulative: type == PsnrPredictionType.Cumulative),
        };
    }

    /// <summary>Rows by stages, for the arms as observed or as if every row had one.</summary>
    public Matrix Links(Job job, int cell, DenseMatrix x, int? arm = null)
    {
        using Job part = job.Part(0);
        DenseMatrix all = Treatment?.Extend(part, x, arm) ?? x;
        Memory<double> links = job.NewResult<double>((long)x.Rows * StageCount);
        for (int m = 0; m < StageCount; m++)
        {
            job.Checkpoint();
            Path.Predict((cell * StageCount) + m, all, default, links.Span.Slice(m * x.Rows, x.Rows));
        }

        LinearPredictor.RequireFinite(job, links.Span);

        return new(links, x.Rows, StageCount);
    }

    /// <summary>Of passing each stage once it is met, or of passing it and all before it.</summary>
    public Matrix Chances(Job job, Matrix links, bool cumulative)
    {
        var distribution = BinomialDistribution.With(Link);
        Memory<double> chances = job.NewResult<double>(links.Values.Length);
        ReadOnlySpan<double> eta = links.Values.Span;
        Span<double> values = chances.Span;
        for (int i = 0; i < eta.Length; i++)
            values[i] = distribution.Mean(eta[i]) * (cumulative && i >= links.Rows ? values[i - links.Rows] : 1);
        return new(chances, links.Rows, links.Columns);
    }

    /// <summary>The position of each row's first largest entry, counted from <paramref name="first"/>.</summary>
    private static Matrix Likeliest(Job job, Matrix chances, int first)
    {
        Memory<double> choices = job.NewResult<double>(chances.Rows);
        for (int i = 0; i < chances.Rows; i++)
        {
            int best = 0;
            for (int k = 1; k < chances.Columns; k++)
                best = chances[i, k] > chances[i, best] ? k : best;
            choices.Span[i] = first + best;
        }

        return new(choices, chances.Rows, 1);
    }

    /// <summary>Of passing exactly 0 to M stages: products, since differences of cumulative chances would cancel.</summary>
    private Matrix Exactly(Job job, Matrix links)
    {
        var distribution = BinomialDistribution.With(Link);
        int rows = links.Rows;
        Memory<double> chances = job.NewResult<double>((long)rows * (StageCount + 1));
        Span<double> reached = chances.Span[(StageCount * rows)..];
        reached.Fill(1);
        for (int m = 0; m < StageCount; m++)
        {
            job.Checkpoint();
            ReadOnlySpan<double> eta = links.Column(m);
            Span<double> stopped = chances.Span[(m * rows)..];
            for (int i = 0; i < rows; i++)
                (stopped[i], reached[i]) = (reached[i] * distribution.Mean(-eta[i]), reached[i] * distribution.Mean(eta[i]));
        }

        return new(chances, rows, StageCount + 1);
    }

    /// <summary>Of passing every stage, as rows by arms.</summary>
    private Matrix ChancesByArm(Job job, int cell, DenseMatrix x)
    {
        int arms = Treatment!.Arms.Length;
        Memory<double> chances = job.NewResult<double>((long)x.Rows * arms);
        for (int arm = 0; arm < arms; arm++)
        {
            using Job scratch = job.Worker(0);
            Chances(scratch, Links(scratch, cell, x, arm), cumulative: true).Column(StageCount - 1).CopyTo(chances.Span[(arm * x.Rows)..]);
        }

        return new(chances, x.Rows, arms);
    }
}

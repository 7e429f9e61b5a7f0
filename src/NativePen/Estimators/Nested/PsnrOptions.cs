namespace NativePen;

/// <summary>What chooses a cell of the grid.</summary>
public enum PsnrCriterion
{
    /// <summary>The extended BIC (Chen and Chen 2008), which is BIC unless p exceeds the root of n.</summary>
    Ebic,

    /// <summary>Minus twice the log-likelihood, plus log n for each non-zero slope.</summary>
    Bic,
}

/// <summary>How <see cref="Psnr.Stagewise"/> fits each stage.</summary>
public enum PsnrMethod
{
    /// <summary>The lasso.</summary>
    Lasso,

    /// <summary>The lasso with factors of 1 over the standardised maximum likelihood estimates.</summary>
    Adaptive,

    /// <summary>SCAD with gamma 3.7.</summary>
    Scad,

    /// <summary>Maximum likelihood, with Wald tests.</summary>
    Mle,
}

/// <summary>The settings of <see cref="Psnr.Fit"/>.</summary>
public sealed record PsnrOptions
{
    /// <summary>The strengths of the lasso, one for each chain. By default four, about the size of a null score.</summary>
    public IReadOnlyList<double>? Lambda1 { get; init; }

    /// <summary>The strengths of the nesting penalty. With 0 alone, each stage is a lasso.</summary>
    public IReadOnlyList<double>? Lambda2 { get; init; }

    /// <summary>The most values in the default <see cref="Lambda2"/>.</summary>
    public int Nlambda2 { get; init; } = 40;

    /// <summary>Above 1. The nearer to 1, the more it costs to drop a variable beside what it costs to add one.</summary>
    public double A { get; init; } = 1.1;

    /// <summary>The size below which a standardised coefficient counts as about zero.</summary>
    public double Tau { get; init; } = 0.005;

    /// <summary>That of every stage.</summary>
    public BinaryLink Link { get; init; }

    /// <summary>What chooses a cell.</summary>
    public PsnrCriterion Criterion { get; init; }

    /// <summary>Whether a selected variable must stay in every later stage.</summary>
    public bool Nested { get; init; }

    /// <summary>The name of a factor or a 0/1 column, which is not penalised.</summary>
    public string? Treatment { get; init; }

    /// <summary>The names of columns whose interactions with the treatment are added, centred and penalised.</summary>
    public IReadOnlyList<string>? Modifiers { get; init; }

    /// <summary>Multiplies both penalties of each column: 0 leaves it unpenalised and infinity leaves it out.</summary>
    public ColumnValues? PenaltyFactor { get; init; }

    /// <summary>Columns whose factor is 0.</summary>
    public ColumnSet? Unpenalized { get; init; }

    /// <summary>Columns to leave out.</summary>
    public ColumnSet? Exclude { get; init; }

    /// <summary>Whether to penalise the coefficients of columns scaled to variance 1 over all rows.</summary>
    public bool Standardize { get; init; } = true;

    /// <summary>The largest miss of the stationarity conditions that is allowed.</summary>
    public double Thresh { get; init; } = 1e-7;

    /// <summary>The most Newton steps in one cell.</summary>
    public int Maxit { get; init; } = 500;

    /// <summary>Whether to drop, with a warning, the rows that lack a predictor or the result of the first stage.</summary>
    public bool DropMissing { get; init; }
}

/// <summary>The settings that <see cref="Psnr.CrossValidate"/> adds.</summary>
public sealed record CvPsnrOptions
{
    /// <summary>How rows are split.</summary>
    public FoldOptions Folds { get; init; } = new();
}

/// <summary>The settings of <see cref="Psnr.Stagewise"/>.</summary>
public sealed record PsnrStagewiseOptions
{
    /// <summary>How each stage is fitted.</summary>
    public PsnrMethod Method { get; init; }

    /// <summary>For each stage, the columns that it may use, interactions included. By default all.</summary>
    public IReadOnlyList<ColumnSet>? Support { get; init; }

    /// <summary>That of every stage.</summary>
    public BinaryLink Link { get; init; }

    /// <inheritdoc cref="PsnrOptions.Treatment"/>
    public string? Treatment { get; init; }

    /// <inheritdoc cref="PsnrOptions.Modifiers"/>
    public IReadOnlyList<string>? Modifiers { get; init; }

    /// <summary>Multiplies the penalty of each column: 0 leaves it unpenalised and infinity leaves it out.</summary>
    public ColumnValues? PenaltyFactor { get; init; }

    /// <inheritdoc cref="PsnrOptions.Unpenalized"/>
    public ColumnSet? Unpenalized { get; init; }

    /// <inheritdoc cref="PsnrOptions.Exclude"/>
    public ColumnSet? Exclude { get; init; }

    /// <summary>How rows are split. Each stage takes its own subjects from these folds.</summary>
    public FoldOptions Folds { get; init; } = new();

    /// <summary>Whether to drop, with a warning, the rows that lack a predictor or the result of the first stage.</summary>
    public bool DropMissing { get; init; }
}

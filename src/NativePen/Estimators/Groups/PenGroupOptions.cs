namespace NativePen;

/// <summary>The penalty on each group.</summary>
public enum GroupPenalty
{
    /// <summary>The group lasso (Yuan and Lin 2006).</summary>
    Lasso,

    /// <summary>Group MCP (Breheny and Huang 2015).</summary>
    Mcp,

    /// <summary>Group SCAD (Breheny and Huang 2015).</summary>
    Scad,

    /// <summary>The group exponential lasso, which also selects within groups (Breheny 2015).</summary>
    Gel,

    /// <summary>Composite MCP, which also selects within groups (Breheny and Huang 2009).</summary>
    CompositeMcp,
}

/// <summary>The settings of <see cref="PenGroup"/>. Names, defaults and meanings are grpreg's where it has them.</summary>
public sealed record PenGroupOptions : PathOptions
{
    /// <summary>A label for each column, or for each variable of a frame; 0 is unpenalised. By default each variable is a group.</summary>
    public Variable? Group { get; init; }

    /// <summary>The penalty on each group.</summary>
    public GroupPenalty Penalty { get; init; }

    /// <summary>One structure for all groups, or one for each group but 0, in the order of their labels.</summary>
    public IReadOnlyList<GroupStructure> Structure { get; init; } = [GroupStructure.None];

    /// <summary>The strength of smoothing: one value for a fit, and in cross-validation the values to choose among.</summary>
    public IReadOnlyList<double>? Lambda2 { get; init; }

    /// <summary>Where each column lies along its group's curve. By default a group's columns are evenly spaced, in their order.</summary>
    public ColumnValues? Position { get; init; }

    /// <summary>The concavity: by default 3 for MCP and composite MCP, and 4 for SCAD.</summary>
    public double? Gamma { get; init; }

    /// <summary>The rate at which the group exponential lasso's penalty decays.</summary>
    public double Tau { get; init; } = 1.0 / 3;

    /// <summary>Whether the default grid is even in log lambda, and not in lambda.</summary>
    public bool LogLambda { get; init; } = true;

    /// <summary>
    /// Multiplies the penalty of each group but 0. By default the root of its rank; 1 for penalties that select within groups.
    /// </summary>
    public IReadOnlyList<double>? GroupMultiplier { get; init; }

    /// <summary>Whether a group's roughness is multiplied by the mean variance of its columns, which frees it of their units.</summary>
    public bool Standardize { get; init; } = true;

    /// <summary>Each fit loses the penalised groups whose norm is below this share of the largest.</summary>
    public double Threshold { get; init; }

    /// <summary>Ends the path after a fit with more penalised columns than this.</summary>
    public int? Dfmax { get; init; }

    /// <summary>Ends the path after a fit with more penalised groups than this.</summary>
    public int? Gmax { get; init; }

    /// <summary>The convergence threshold.</summary>
    public double Thresh { get; init; } = 1e-10;

    /// <summary>The most steps for one lambda.</summary>
    public int Maxit { get; init; } = 1000;

    /// <summary>Whether to warn when the path ends at saturation or separation.</summary>
    public bool Warn { get; init; } = true;

    /// <summary>What a message about the multipliers blames.</summary>
    internal string MultiplierArgument =>
        Unpenalized is not null ? "unpenalized" : (GroupMultiplier is null ? "exclude" : "group.multiplier");

    /// <summary>The column that each entry of <see cref="Group"/> is for, if the caller named them.</summary>
    internal string[]? GroupColumns { get; init; }

    /// <summary>The group that each entry of <see cref="Structure"/> is for, if the caller named them.</summary>
    internal string[]? StructureNames { get; init; }

    /// <summary>The group that each entry of <see cref="GroupMultiplier"/> is for, if the caller named them.</summary>
    internal string[]? MultiplierNames { get; init; }
}

/// <summary>The settings that <see cref="PenGroup.CrossValidate"/> adds.</summary>
public sealed record CvPenGroupOptions
{
    /// <summary>How rows are split.</summary>
    public FoldOptions Folds { get; init; } = new();

    /// <summary>How held-out predictions are scored.</summary>
    public Measure TypeMeasure { get; init; } = Measure.Deviance;

    /// <summary>The length of the default grid of lambda2.</summary>
    public int Nlambda2 { get; init; } = 7;

    /// <summary>Whether to keep the held-out means.</summary>
    public bool ReturnY { get; init; }
}

/// <summary>The settings that <see cref="PenGroup.Splits"/> adds. The seed of the folds fixes the splits too.</summary>
public sealed record PenGroupSplitOptions
{
    /// <summary>The number of splits.</summary>
    public int Nsplits { get; init; } = 100;

    /// <summary>The number of test rows in each: by default a fifth of the rows.</summary>
    public int? Ntest { get; init; }

    /// <summary>Whether to predict at the largest lambda within one standard error of the best, and not at the best.</summary>
    public bool OneStandardError { get; init; }

    /// <summary>A row is called an event if its probability is above this.</summary>
    public double Cutoff { get; init; } = 0.5;

    /// <summary>The splits to run, counted from 0; by default all.</summary>
    public IReadOnlyList<int>? Replicates { get; init; }
}

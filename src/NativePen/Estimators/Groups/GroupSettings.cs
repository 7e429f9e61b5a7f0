using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Groups;

/// <summary>The options once checked.</summary>
/// <param name="Options">As given.</param>
/// <param name="Gamma">Null if the penalty has none.</param>
/// <param name="Lambda">The caller's grid, falling, or null.</param>
/// <param name="Lambda2">The caller's strengths of smoothing, falling; 0 without structure; else null.</param>
internal sealed record GroupSettings(PenGroupOptions Options, double? Gamma, double[]? Lambda, double[]? Lambda2)
{
    private const double LargestLambda2 = 1e100;

    public bool SelectsWithin => Options.Penalty is GroupPenalty.Gel or GroupPenalty.CompositeMcp;

    public bool IsCox => Options.Family == Family.Cox;

    public static GroupSettings From(Dialect dialect, PenGroupOptions options)
    {
        CheckFamily(dialect, options);
        if (!Enum.IsDefined(options.Penalty))
            throw dialect.Refuse("penalty", $"{options.Penalty} is not a penalty.");
        double? gamma = options.Penalty is GroupPenalty.Lasso or GroupPenalty.Gel
            ? null
            : options.Gamma ?? (options.Penalty == GroupPenalty.Scad ? 4 : 3);
        if (gamma is double concavity)
        {
            (int least, string name) = options.Penalty == GroupPenalty.Scad ? (2, "SCAD") : (1, "MCP");
            dialect.Require(concavity > least && double.IsFinite(concavity), "gamma", concavity, $"finite and above {least} for {name}");
        }

        dialect.Require(options.Alpha is > 0 and <= 1, "alpha", options.Alpha, "above 0 and at most 1");
        dialect.Require(options.Tau is >= 0 and < double.PositiveInfinity, "tau", options.Tau, "finite and 0 or more");
        dialect.Require(options.Threshold is >= 0 and <= 1, "threshold", options.Threshold, "from 0 to 1");
        dialect.Require(options.Thresh is > 0 and < 1, "thresh", options.Thresh, "above 0 and below 1");
        dialect.Require(options.Maxit >= 1, "maxit", options.Maxit, "at least 1");
        dialect.Require(options.Dfmax is null or >= 0, "dfmax", options.Dfmax ?? 0, "0 or more");
        dialect.Require(options.Gmax is null or >= 0, "gmax", options.Gmax ?? 0, "0 or more");
        Grids.RequireLength(dialect, options.Nlambda);
        double ratio = options.LambdaMinRatio ?? 0;
        dialect.Require(ratio is >= 0 and < 1, "lambda.min.ratio", ratio, "at least 0 and below 1");

        return new GroupSettings(
            options,
            gamma,
            Grids.Falling(dialect, "lambda", options.Lambda),
            Grids.Falling(dialect, "lambda2", options.Lambda2)
        ).WithSmoothing(dialect);
    }

    /// <summary>The strength of smoothing for a fit that is not tuned.</summary>
    public double OneLambda2(Dialect dialect) =>
        Lambda2 switch
        {
            [double value] => value,
            null => throw dialect.Refuse(
                "lambda2",
                $"is needed with a {dialect.Name("structure")}. Give it, or choose it by cross-validation."
            ),
            _ => throw dialect.Refuse("lambda2", $"must be one number, but has {Lambda2.Length}. Cross-validation chooses among several."),
        };

    public double[] DefaultGrid(double top, bool isTall)
    {
        (double ratio, int count) = (
            Options.LambdaMinRatio
                ?? (
                    !isTall ? 0.05
                    : IsCox ? 0.001
                    : 1e-4
                ),
            Options.Nlambda
        );
        if (count == 1)
            return [top];
        if (!Options.LogLambda)
            return [.. Enumerable.Range(0, count).Select(k => top * (1 - ((1 - ratio) * k / (count - 1))))];
        return ratio > 0 ? Grids.LogSpaced(top, ratio, count) : [.. Grids.LogSpaced(top, 0.001, count - 1), 0];
    }

    private static void CheckFamily(Dialect dialect, PenGroupOptions options)
    {
        if (options.Family is not (Family.Gaussian or Family.Binomial or Family.Poisson or Family.Cox))
            throw dialect.Refuse("family", $"must be gaussian, binomial, poisson or Cox, but is {options.Family}.");
        if (options is { Family: Family.Cox, Penalty: GroupPenalty.Gel or GroupPenalty.CompositeMcp })
            throw dialect.Refuse("penalty", "gel and cMCP are not supported for a Cox model. Use the group lasso, MCP or SCAD.");
        if (options.Family != Family.Cox && (options.Strata is not null || options.CoxTies != CoxTies.Breslow))
            throw dialect.Refuse(options.Strata is null ? "cox.ties" : "strata", $"needs {dialect.Name("family")} \"cox\".");
    }

    private GroupSettings WithSmoothing(Dialect dialect)
    {
        bool hasStructure = Options.Structure.Any(structure => !structure.IsNone);
        double strongest = Lambda2?[0] ?? 0;
        dialect.Require(strongest <= LargestLambda2, "lambda2", strongest, $"at most {Dialect.Number(LargestLambda2)}");
        if (SelectsWithin && (strongest > 0 || (hasStructure && Lambda2 is null)))
            throw dialect.Refuse(
                strongest > 0 ? "lambda2" : "structure",
                "gel and cMCP cannot be smoothed. Use the group lasso, MCP or SCAD."
            );
        if (strongest > 0 && !hasStructure)
            throw dialect.Refuse("lambda2", $"is above 0, but there is no {dialect.Name("structure")} to smooth by, such as \"smooth\".");
        return hasStructure ? this : this with { Lambda2 = [0] };
    }
}

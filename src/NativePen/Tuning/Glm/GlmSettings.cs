using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>The options once checked, with every default that depends on another option filled in.</summary>
/// <param name="Options">As given.</param>
/// <param name="Convention">The one in force.</param>
/// <param name="Gamma">Null for a convex penalty.</param>
/// <param name="Rescale">Whether adaptive rescaling is in force.</param>
/// <param name="Lambda">The caller's grid, falling, or null.</param>
internal sealed record GlmSettings(PenGlmOptions Options, Convention Convention, double? Gamma, bool Rescale, double[]? Lambda)
{
    public static GlmSettings From(Dialect dialect, PenGlmOptions options)
    {
        if (!Enum.IsDefined(options.Penalty))
            throw dialect.Refuse("penalty", $"{options.Penalty} is not a penalty.");
        if (options.Family == Family.Poisson)
            throw dialect.Refuse("family", "poisson is not supported here yet. PenGroup fits it.");
        bool isConvex = options.Penalty is Penalty.Lasso or Penalty.Adaptive;
        Convention convention = options.Convention ?? (isConvex ? Convention.Glmnet : Convention.Ncvreg);
        double? gamma = isConvex ? null : options.Gamma ?? (options.Penalty == Penalty.Mcp ? 3 : 3.7);
        if (gamma is double concavity)
        {
            (int least, string name) = options.Penalty == Penalty.Mcp ? (1, "MCP") : (2, "SCAD");
            dialect.Require(concavity > least && double.IsFinite(concavity), "gamma", concavity, $"finite and above {least} for {name}");
            dialect.Require(options.Alpha != 0, "alpha", 0, $"above 0 for {name} (0 is ridge regression: use the lasso penalty for it)");
        }

        dialect.Require(options.Alpha is >= 0 and <= 1, "alpha", options.Alpha, "from 0 to 1");
        dialect.Require(options.Thresh is > 0 and < 1, "thresh", options.Thresh, "above 0 and below 1");
        dialect.Require(options.Maxit >= 1, "maxit", options.Maxit, "at least 1");
        dialect.Require(options.Dfmax is null or >= 0, "dfmax", options.Dfmax ?? 0, "0 or more");
        dialect.Require(options.Pmax is null or >= 0, "pmax", options.Pmax ?? 0, "0 or more");
        CheckGrid(dialect, options, convention);
        CheckAdaptive(dialect, options);
        double[]? lambda = options.Lambda is null ? null : [.. Grids.Check(dialect, "lambda", options.Lambda).OrderDescending()];
        return new(options, convention, gamma, options.Rescale ?? convention == Convention.Ncvreg, lambda);
    }

    private static void CheckGrid(Dialect dialect, PenGlmOptions options, Convention convention)
    {
        dialect.Require(options.Nlambda is >= 1 and <= Grids.MostPoints, "nlambda", options.Nlambda, $"from 1 to {Grids.MostPoints}");
        dialect.Require(
            options.LambdaMinRatio is null or (>= 0 and < 1),
            "lambda.min.ratio",
            options.LambdaMinRatio ?? 0,
            "at least 0 and below 1"
        );
        dialect.Require(options.Fdev is >= 0 and <= 1, "fdev", options.Fdev, "from 0 to 1");
        dialect.Require(options.Devmax is > 0 and <= 1, "devmax", options.Devmax, "above 0 and at most 1");
        dialect.Require(options.Mnlam >= 1, "mnlam", options.Mnlam, "at least 1");
        if (convention == Convention.Ncvreg && options.Lambda is null)
            dialect.Require(
                options.Alpha > 0,
                "alpha",
                options.Alpha,
                $"above 0 under ncvreg's convention, unless {dialect.Name("lambda")} is given"
            );
    }

    private static void CheckAdaptive(Dialect dialect, PenGlmOptions options)
    {
        dialect.Require(options.Power is > 0 and <= 10, "power", options.Power, "above 0 and at most 10");
        if (options.Penalty != Penalty.Adaptive && (options.Init is not null || options.Power != 1))
            throw dialect.Refuse(options.Init is null ? "power" : "init", "applies only to the adaptive penalty.");
    }
}

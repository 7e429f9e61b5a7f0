using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>The options once checked, with every default that depends on another option filled in.</summary>
/// <param name="Options">As given.</param>
/// <param name="Family">With its link filled in.</param>
/// <param name="Convention">The one in force.</param>
/// <param name="Penalty">With its shape.</param>
/// <param name="Rescale">Whether adaptive rescaling is in force.</param>
/// <param name="Lambda">The caller's grid, falling, or null.</param>
internal sealed record GlmSettings(
    PenGlmOptions Options,
    FamilyChoice Family,
    Convention Convention,
    PathPenalty Penalty,
    bool Rescale,
    double[]? Lambda
)
{
    public PathTraits Traits { get; } = Family.Distribution.Traits;

    public bool HasIntercept => Options.Intercept && Traits.HasIntercept;

    public bool IsCentred => Options.Intercept || !Traits.HasIntercept;

    public bool IsGrouped => Options.GroupClasses || Traits.IsAlwaysGrouped;

    public static GlmSettings From(Dialect dialect, PenGlmOptions options)
    {
        FamilyChoice family = options.FamilyChoice.Checked(dialect);
        var penalty = PathPenalty.From(dialect, options);
        bool ncvregHasFamily = family.Distribution.Traits.SaturatedShare is not null;
        Convention convention =
            options.Convention ?? (penalty.Gamma is not null && ncvregHasFamily ? Convention.Ncvreg : Convention.Glmnet);
        if (!ncvregHasFamily && (convention == Convention.Ncvreg || options.Rescale == true))
        {
            throw dialect.Refuse(
                options.Rescale == true ? "rescale" : "convention",
                "ncvreg's rules apply only to the gaussian, binomial, poisson and cox families, given by name and with no link."
            );
        }

        if (options.GroupClasses && !family.Distribution.HasSeveralOutputs)
            throw dialect.Refuse("type.multinomial", "applies only to the multinomial family.");
        if (options.Relax && !penalty.IsConvex)
            throw dialect.Refuse("relax", "needs a convex penalty. The others leave large coefficients unpenalised already.");
        if (options.Rescale == true && !penalty.CanRescale)
            throw dialect.Refuse("rescale", "does not apply to this penalty.");
        dialect.Require(options.Alpha is >= 0 and <= 1, "alpha", options.Alpha, "from 0 to 1");
        dialect.Require(options.Thresh is > 0 and < 1, "thresh", options.Thresh, "above 0 and below 1");
        dialect.Require(options.Maxit >= 1, "maxit", options.Maxit, "at least 1");
        dialect.Require(options.Dfmax is null or >= 0, "dfmax", options.Dfmax ?? 0, "0 or more");
        dialect.Require(options.Pmax is null or >= 0, "pmax", options.Pmax ?? 0, "0 or more");
        CheckGrid(dialect, options, convention);
        CheckAdaptive(dialect, options);
        double[]? lambda = Grids.Falling(dialect, "lambda", options.Lambda);
        return new(
            options,
            family,
            convention,
            penalty,
            options.Rescale ?? (convention == Convention.Ncvreg && penalty.CanRescale),
            lambda
        );
    }

    /// <summary>Names the options that were changed, and that this penalty or convention does not read.</summary>
    public void WarnOfIdleOptions(Job job)
    {
        Dialect dialect = job.Dialect;
        // ncvreg's scripts pass gamma with the lasso too. In glmnet's it asks for the relaxed fit.
        if (Options.Gamma is not null && Penalty.Gamma is null && Convention == Convention.Glmnet)
            job.Warn($"{dialect.Name("gamma")}: is the concavity of MCP and SCAD, and has no effect on this penalty.");
        var usual = new PenGlmOptions();
        // An fdev of 0 asks that small gains end nothing, and here they do not.
        bool hasFdev = Options.Fdev != usual.Fdev && Options.Fdev > 0;
        string? stopRule =
            hasFdev ? "fdev"
            : Options.Devmax != usual.Devmax ? "devmax"
            : Options.Mnlam != usual.Mnlam ? "mnlam"
            : null;
        string remedy = $"To end the path sooner, use {dialect.Name("dfmax")} or {dialect.Name("lambda.min.ratio")}.";
        if (Convention == Convention.Ncvreg && stopRule is not null)
            job.Warn($"{dialect.Name(stopRule)}: has no effect under ncvreg's convention. {remedy}");
        else if (hasFdev && !Penalty.IsConvex)
            job.Warn($"{dialect.Name("fdev")}: has no effect on a penalty that is not convex, whose path has flat stretches. {remedy}");
    }

    private static void CheckGrid(Dialect dialect, PenGlmOptions options, Convention convention)
    {
        Grids.RequireLength(dialect, options.Nlambda);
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
        if (options.Penalty != NativePen.Penalty.Adaptive && (options.Init is not null || options.Power != 1))
            throw dialect.Refuse(options.Init is null ? "power" : "init", "applies only to the adaptive penalty.");
    }
}

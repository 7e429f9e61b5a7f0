using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Tuning;

/// <summary>A call's data and settings, read and checked once, and shared by the full fit and every fold.</summary>
/// <param name="Settings">The options.</param>
/// <param name="Source">The predictors as given.</param>
/// <param name="Design">The predictors as numbers.</param>
/// <param name="Distribution">The family.</param>
/// <param name="Response">The outcome, the rows used and their weights.</param>
/// <param name="Moments">Of all the rows used.</param>
/// <param name="Factors">The caller's, before any scaling; infinite for an excluded column.</param>
/// <param name="Init">The caller's pilot coefficients, or null.</param>
internal sealed record GlmProblem(
    GlmSettings Settings,
    Source Source,
    Design Design,
    Distribution Distribution,
    Response Response,
    Moments Moments,
    double[] Factors,
    double[]? Init
)
{
    public static GlmProblem Read(Job job, Predictors x, Predictors y, PenGlmOptions options)
    {
        Dialect dialect = job.Dialect;
        var settings = GlmSettings.From(dialect, options);
        var distribution = Distribution.Of(options.Family);
        var source = Source.Open(job, "x", x);
        Response response = ReadResponse(job, distribution, source, y, options);
        response.Sample.WarnOfDropped(job);
        var design = Design.Learn(job, source, response.Sample.Rows);
        var moments = Moments.Measure(job, design.Matrix, Sample.Shares(job.Arena, response.Sample.Weights));
        moments.Check(design);
        if (!options.Intercept)
            moments.CheckUncentred(design);
        // ncvreg's scripts pass gamma with the lasso too. In glmnet's it asks for the relaxed fit.
        if (options.Gamma is not null && settings is { Gamma: null, Convention: Convention.Glmnet })
            job.Warn($"{dialect.Name("gamma")}: is the concavity of MCP and SCAD, and has no effect on this penalty.");

        double[] factors = PenaltyFactors.Read(dialect, design, options.PenaltyFactor, options.Unpenalized, options.Exclude);
        double[]? init = options.Init?.Resolve(dialect, "init", design, null);
        if (Array.FindIndex(init ?? [], double.IsInfinity) is int column and >= 0)
            throw dialect.Refuse("init", $"the value for {design.Describe(column)} is infinite.");
        if (!Enumerable.Range(0, factors.Length).Any(moments.Varies))
            throw dialect.Refuse("x", "every column is constant, so there is nothing to fit.");
        if (
            !Enumerable
                .Range(0, factors.Length)
                .Any(j => moments.Varies(j) && factors[j] is > 0 and < double.PositiveInfinity && init?[j] != 0)
        )
        {
            string argument =
                options.PenaltyFactor is not null ? "penalty.factor"
                : options.Unpenalized is not null ? "unpenalized"
                : options.Exclude is not null ? "exclude"
                : "init";
            throw dialect.Refuse(
                argument,
                $"leaves no penalised column that varies. For an unpenalised fit, set {dialect.Name("lambda")} to 0."
            );
        }

        return new(settings, source, design, distribution, response, moments, factors, init);
    }

    public static Response ReadResponse(Job job, Distribution distribution, Source x, Predictors y, PenGlmOptions options)
    {
        var outcome = Source.OpenBeside(x, "y", y, distribution.Width);
        Source? weights = Source.OpenBeside(x, "weights", options.Weights),
            offset = Source.OpenBeside(x, "offset", options.Offset);
        return distribution.Read(job, outcome, offset, Sample.Choose(job, options.DropMissing, weights, x, outcome, offset));
    }
}

using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>Reads the arguments that penglm and pengroup share.</summary>
internal static class PathArguments
{
    private static readonly Choices<Output> Outputs = new(
        ("link", Output.Link),
        ("response", Output.Response),
        ("class", Output.Class),
        ("coefficients", Output.Coefficients)
    );

    private enum Output
    {
        Link,
        Response,
        Class,
        Coefficients,
    }

    /// <summary>Adds the shared options of a call to an estimator's own.</summary>
    public static T Read<T>(Arguments arguments, T own)
        where T : PathOptions =>
        own with
        {
            CoxTies = arguments.Choice("cox.ties", Words.Ties) ?? own.CoxTies,
            Weights = arguments.Vector("weights"),
            Strata = arguments.RowLabels("strata"),
            Alpha = arguments.Number("alpha") ?? own.Alpha,
            Lambda = arguments.Numbers("lambda"),
            Nlambda = arguments.Integer("nlambda") ?? own.Nlambda,
            LambdaMinRatio = arguments.Number("lambda.min.ratio"),
            Unpenalized = arguments.Columns("unpenalized"),
            Exclude = arguments.Columns("exclude"),
            DropMissing = arguments.DropMissing(),
        };

    /// <summary>The lambdas <c>s</c>, the positions <c>which</c>, or the whole grid.</summary>
    public static (double[] Lambda, GridPlace[] Places) Locate(Job job, Arguments arguments, double[] grid) =>
        FittedPath.Locate(job, grid, arguments.Numbers("s"), arguments.Indices("which"));

    /// <summary>Null if the coefficients are wanted.</summary>
    public static PredictionType? ReadType(Arguments arguments) =>
        arguments.Choice("type", Outputs) switch
        {
            null or Output.Link => PredictionType.Link,
            Output.Response => PredictionType.Response,
            Output.Class => PredictionType.Class,
            _ => null,
        };
}

using NativePen.Numerics;
using NativePen.Resampling;
using NativePen.Tuning;

namespace NativePen.Native;

/// <summary>
/// The operations that take any estimator. Each reads its own arguments beside the estimator's, and refuses any left over.
/// </summary>
internal static class WorkflowOperations
{
    private static readonly Choices<ResamplingMethod> Samples = new(
        ("bootstrap", ResamplingMethod.Bootstrap),
        ("half", ResamplingMethod.Half)
    );

    private static readonly Choices<ResamplingMethod> Validations = new(
        ("cv", ResamplingMethod.CrossValidation),
        ("bootstrap", ResamplingMethod.Bootstrap)
    );

    public static Fields Stability(Job job, Arguments arguments)
    {
        Estimator estimator = EstimatorOperation.Find(arguments).Read(arguments, ReadChoice(arguments));
        var usual = new StabilityOptions();
        var options = new StabilityOptions
        {
            Replicates = arguments.Integer("replicates") ?? usual.Replicates,
            Resampling = arguments.Choice("resampling", Samples) ?? usual.Resampling,
            Level = arguments.Number("level") ?? usual.Level,
            Id = arguments.RowLabels("id"),
            Keep = arguments.Flag("keep") ?? usual.Keep,
            Seed = arguments.Seed(),
        };
        arguments.RefuseUnread();
        return WorkflowFields.Write(StabilityRun.Run(job, estimator, options), Samples.WordFor(options.Resampling), options.Level);
    }

    public static Fields Validate(Job job, Arguments arguments)
    {
        Estimator estimator = EstimatorOperation.Find(arguments).Read(arguments, ReadChoice(arguments));
        var usual = new ValidationOptions();
        var options = new ValidationOptions
        {
            Resampling = arguments.Choice("resampling", Validations) ?? usual.Resampling,
            OuterFolds = arguments.Integer("outer.folds"),
            OuterRepeats = arguments.Integer("outer.repeats"),
            OuterFoldid = arguments.RowLabels("outer.foldid"),
            Replicates = arguments.Integer("replicates"),
            Times = arguments.Numbers("times"),
            Bins = arguments.Integer("bins") ?? usual.Bins,
            Id = arguments.RowLabels("id"),
            Keep = arguments.Flag("keep") ?? usual.Keep,
            Seed = arguments.Seed(),
        };
        arguments.RefuseUnread();
        return WorkflowFields.Write(ValidationRun.Run(job, estimator, options), Validations.WordFor(options.Resampling));
    }

    public static Fields Imputed(Job job, Arguments arguments)
    {
        (var operation, LambdaChoice? s) = (EstimatorOperation.Find(arguments), ReadChoice(arguments));
        var options = new ImputedOptions { Level = arguments.Number("level") ?? new ImputedOptions().Level, Seed = arguments.Seed() };
        Argument[] lists = arguments.Need("sets").Items();
        arguments.RefuseUnread();
        Estimator ReadSet(Argument list)
        {
            var given = Arguments.OfCall(list);
            Estimator set = operation.Read(given, s);
            given.RefuseUnread();
            return set;
        }

        ImputedFit fit = ImputedRun.Run(
            job,
            Array.ConvertAll(lists, ReadSet),
            options,
            (part, one) => PackedValues.Pack(part, new() { { "fit", operation.Write(part, one.Whole) }, { "lambda", one.Lambda } })
        );
        return WorkflowFields.Write(job, fit, options.Level);
    }

    public static Fields Mean(Job job, Arguments arguments)
    {
        double[][] values = Array.ConvertAll(arguments.Need("values").Items(), item => item.Numbers());
        arguments.RefuseUnread();
        return values.Length > 0 && values.All(one => one.Length == values[0].Length)
            ? new() { { "mean", Pooling.Mean(values) } }
            : throw job.Refuse("values", "must be one or more vectors of one length.");
    }

    public static Fields Statistics(Job job, Arguments arguments)
    {
        Argument values = arguments.Need("values");
        arguments.RefuseUnread();
        var rows = RowStatistics.Of(job, values.ReadMatrix(job.Arena, values.Rows, values.Columns));
        return new()
        {
            { "mean", rows.Mean },
            { "sd", rows.Deviation },
            { "quartiles", rows.Quartiles },
        };
    }

    private static LambdaChoice? ReadChoice(Arguments arguments) =>
        arguments.Find("s") switch
        {
            null => null,
            { IsNumeric: true } => LambdaChoice.At(arguments.Number("s")!.Value),
            Argument words => words.Strings() is [string word] ? LambdaChoice.Named(word) : throw words.Refuse("must be one string."),
        };
}

using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>An operation that fits, as the workflow operations see it.</summary>
/// <param name="Name">The operation's.</param>
/// <param name="Read">Reads the operation's own arguments, without refusing others, and fits nothing.</param>
/// <param name="Write">Lays a fit out as the operation would.</param>
internal sealed record EstimatorOperation(string Name, Func<Arguments, LambdaChoice?, Estimator> Read, Func<Job, object, Fields> Write)
{
    public static readonly EstimatorOperation[] All =
    [
        new("penglm", GlmOperations.AsEstimator, (job, fit) => GlmFields.Write(job, (PenGlmFit)fit)),
        new("cv_penglm", GlmOperations.AsCrossValidated, (job, fit) => GlmFields.Write(job, (CvPenGlmFit)fit)),
        new("pengroup", GroupOperations.AsEstimator, (_, fit) => GroupFields.Write((PenGroupFit)fit)),
        new("cv_pengroup", GroupOperations.AsCrossValidated, (_, fit) => GroupFields.Write((CvPenGroupFit)fit)),
        new("smrt", MultiOutcomeOperations.AsEstimator, (job, fit) => MultiOutcomeFields.Write(job, (SmrtFit)fit)),
        new("psnr", NestedOperations.AsEstimator, (job, fit) => NestedFields.Write(job, (PsnrFit)fit)),
        new("cv_psnr", NestedOperations.AsCrossValidated, (job, fit) => NestedFields.Write(job, (CvPsnrFit)fit)),
        new("psnr_stagewise", NestedOperations.AsStagewise, (job, fit) => NestedFields.Write(job, (PsnrStagewiseFit)fit)),
        new("penodds", OddsOperations.AsEstimator, (_, fit) => OddsFields.Write((PenOddsFit)fit)),
        new("discnet", FrailtyOperations.AsEstimator, (_, fit) => FrailtyFields.Write((DiscnetFit)fit)),
    ];

    public static EstimatorOperation Find(Arguments arguments)
    {
        string[] given = arguments.Strings("estimator") ?? throw arguments.Missing("estimator");
        return Array.Find(All, operation => given is [string name] && name == operation.Name)
            ?? throw arguments.Dialect.Refuse(
                "estimator",
                $"must be one of {string.Join(", ", All.Select(one => Dialect.Quote(one.Name)))}."
            );
    }
}

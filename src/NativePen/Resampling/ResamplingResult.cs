using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen;

/// <summary>What every study of an estimator over resamples reports.</summary>
public abstract class ResamplingResult
{
    private protected ResamplingResult(Job job, Study study, Attempts attempts)
    {
        (OutcomeNames, Nobs, Units, Seed) = (study.Outcomes.Names, study.Rows.Count, study.UnitCount, study.Seed);
        (Problems, Seeds, Warnings) = (attempts.Problems, study.Seeds(attempts.Results.Length), job.Warnings);
    }

    /// <summary>The names of the linear predictors, or null if there is one.</summary>
    public IReadOnlyList<string>? OutcomeNames { get; }

    /// <summary>The replicates that failed or warned.</summary>
    public IReadOnlyList<ReplicateProblem> Problems { get; }

    /// <summary>If kept, how often each row is in each bootstrap or half sample.</summary>
    public Matrix? Counts { get; internal init; }

    /// <summary>The seed with which each replicate was tuned.</summary>
    public IReadOnlyList<long> Seeds { get; }

    /// <summary>The number of rows used.</summary>
    public int Nobs { get; }

    /// <summary>The number of subjects among them, or of rows if there are no ids.</summary>
    public int Units { get; }

    /// <summary>The seed that was used.</summary>
    public long Seed { get; }

    /// <summary>What the call had to say, such as that replicates failed. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

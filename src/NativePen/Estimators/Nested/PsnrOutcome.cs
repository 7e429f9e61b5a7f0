namespace NativePen;

/// <summary>An outcome in stages, each met only by those who passed the one before.</summary>
public sealed class PsnrOutcome
{
    internal PsnrOutcome(Predictors columns, bool isOrdered) => (Columns, IsOrdered) = (columns, isOrdered);

    internal Predictors Columns { get; }

    /// <summary>Whether a factor's levels are known to be in order.</summary>
    internal bool IsOrdered { get; }

    /// <summary>Each row's count of stages passed, or a factor whose levels run from failing the first to passing the last.</summary>
    public static PsnrOutcome Passed(Variable counts) => new(new([counts], isFrame: false), isOrdered: true);

    /// <summary>A column of 0, 1 or NaN for each stage. NaN after a 1 is a loss to follow-up; after a 0, either is "not met".</summary>
    public static PsnrOutcome ByStage(Predictors results) => new(results, isOrdered: false);
}

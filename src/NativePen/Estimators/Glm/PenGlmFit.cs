using NativePen.Data;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen;

/// <summary>A fitted path of <see cref="PenGlm"/>. Every list has one value for each lambda, unless it says otherwise.</summary>
public sealed class PenGlmFit : PathFit
{
    internal PenGlmFit(PenGlmOptions options, double[] lambda, SparsePath path, Schema schema, bool hasOffset)
        : base(new(options.Family, lambda, path, schema, hasOffset) { Distribution = options.FamilyChoice.Distribution }) =>
        Options = options;

    /// <summary>The numbers of columns that are non-zero in any output.</summary>
    public IReadOnlyList<int> Df => field ??= [.. Enumerable.Range(0, Path.Lambdas).Select(Path.Df)];

    /// <summary>Akaike's criterion, counting the non-zero coefficients. Empty if there is no likelihood.</summary>
    public IReadOnlyList<double> Aic { get; internal init; } = [];

    /// <summary>Schwarz's criterion, likewise.</summary>
    public IReadOnlyList<double> Bic { get; internal init; } = [];

    /// <summary>The position of the first fit that is not locally convex, or null.</summary>
    public int? ConvexMin { get; internal init; }

    /// <summary>If they were asked for, the unpenalised refits, at the lambdas that have one.</summary>
    public PenGlmFit? Relaxed { get; internal init; }

    internal double[] Grid => Model.Grid;

    internal SparsePath Path => Model.Path;

    internal Schema Schema => Model.Schema;

    internal bool HasOffset => Model.HasOffset;

    /// <summary>As they were in force, without the data.</summary>
    internal PenGlmOptions Options { get; }

    internal Limits? Limits { get; init; }

    internal bool IsStratified { get; init; }

    internal bool IsWeighted { get; init; }

    internal int Npasses { get; init; }

    internal int[] ParameterCounts { get; init; } = [];

    internal double[] PenaltyFactor { get; init; } = [];

    /// <summary>The mix in which each penalised fit has the share <paramref name="gamma"/>, and its unpenalised refit the rest.</summary>
    /// <exception cref="ArgumentException">The share is not from 0 to 1, or is below 1 and the fit is not relaxed.</exception>
    public PathModel Blend(double gamma)
    {
        using var job = Job.Start(null);
        return new(Model with { Path = Blend(job, gamma) });
    }

    internal SparsePath Blend(Job job, double gamma)
    {
        job.Dialect.RequireShare("gamma", gamma);
        return gamma == 1 ? Path
            : Relaxed is null ? throw job.Refuse("gamma", $"needs a relaxed fit. Fit again with {job.Dialect.Name("relax")}.")
            : RelaxedFits.Blend(job, Grid, Path, Relaxed.Grid, Relaxed.Path, gamma);
    }
}

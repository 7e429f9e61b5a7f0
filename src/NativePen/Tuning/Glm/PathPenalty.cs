using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>A penalty with its type hidden. <see cref="From"/> is the one list of the penalties that penglm fits.</summary>
internal abstract class PathPenalty
{
    public static readonly PathPenalty Convex = new Typed<Lasso>(default);

    /// <summary>The caller's gamma, for the penalties that have one.</summary>
    public double? Gamma { get; private init; }

    /// <summary>Likewise.</summary>
    public double? Tau { get; private init; }

    public abstract double Concavity { get; }

    public bool IsConvex => Concavity == 0;

    public bool CanRescale => Tau is null;

    public static PathPenalty From(Dialect dialect, PenGlmOptions options)
    {
        double Gamma(string name, double least, double usual)
        {
            double gamma = options.Gamma ?? usual;
            dialect.Require(gamma > least && double.IsFinite(gamma), "gamma", gamma, $"finite and above {least} for {name}");
            dialect.Require(options.Alpha != 0, "alpha", 0, $"above 0 for {name} (0 is ridge regression: use the lasso penalty for it)");
            return gamma;
        }

        if (options.Penalty != Penalty.Selo && options.Tau != new PenGlmOptions().Tau)
            throw dialect.Refuse("tau", "applies only to the SELO penalty.");
        dialect.Require(options.Tau is >= 1e-8 and <= 1e8, "tau", options.Tau, "from 1e-8 to 1e8");
        dialect.Require(options.Penalty != Penalty.Selo || options.Alpha == 1, "alpha", options.Alpha, "1 for SELO");
        return options.Penalty switch
        {
            Penalty.Lasso or Penalty.Adaptive => Convex,
            Penalty.Mcp when Gamma("MCP", 1, 3) is double gamma => new Typed<Mcp>(new(gamma)) { Gamma = gamma },
            Penalty.Scad when Gamma("SCAD", 2, 3.7) is double gamma => new Typed<Scad>(new(gamma)) { Gamma = gamma },
            Penalty.Selo => new Typed<Selo>(new(options.Tau)) { Tau = options.Tau },
            _ => throw dialect.Refuse("penalty", $"{options.Penalty} is not a penalty."),
        };
    }

    /// <summary>The solver lives as long as the job.</summary>
    public abstract IPathSolver Solver(Job job, GlmModel model, PenaltyPlan plan, PenGlmOptions options);

    /// <summary>The path up to its first fit with no finite optimum.</summary>
    public abstract SolvedPath FinitePart(Job job, GlmModel model, PenaltyPlan plan, SolvedPath path);

    private sealed class Typed<TPenalty>(TPenalty penalty) : PathPenalty
        where TPenalty : struct, IPenalty
    {
        public override double Concavity => penalty.Concavity;

        public override IPathSolver Solver(Job job, GlmModel model, PenaltyPlan plan, PenGlmOptions options) =>
            model.Bind(job, new SolverFactory<TPenalty>(job, model.Columns, model.Offset, penalty, plan, model.Precision(options)));

        public override SolvedPath FinitePart(Job job, GlmModel model, PenaltyPlan plan, SolvedPath path)
        {
            Distribution own = model.Problem.Distribution;
            if (!own.CanSeparate)
                return path;
            using var arena = new Arena();
            // Rescaling makes the penalty depend on the family's own curvatures.
            (Distribution family, Posed outcome) =
                (plan.Rescale ? null : own.StandInForSeparation(arena, model.Posed, model.Weights)) ?? (own, model.Posed);
            return family.Bind(
                arena,
                outcome.Y,
                model.Weights,
                new SeparatedFits<TPenalty>(job, model.Columns, outcome.Offset, plan, penalty, path)
            );
        }
    }
}

using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>Makes the solver that was compiled for a family and a penalty.</summary>
internal sealed class SolverFactory<TPenalty>(
    Job job,
    IColumns design,
    Slab<double> offset,
    TPenalty penalty,
    PenaltyPlan plan,
    Precision precision
) : IFamilyUser<IPathSolver>
    where TPenalty : struct, IPenalty
{
    public IPathSolver Use<TFamily>(TFamily family)
        where TFamily : struct, IFamily => new PathSolver<TFamily, TPenalty>(job, design, family, offset, penalty, plan, precision);
}

using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>Rows in the order that makes each stage a prefix of them, with its passes first.</summary>
internal sealed class StageRows
{
    public StageRows(Stages stages, IEnumerable<int> rows)
    {
        Order = [.. rows.OrderByDescending(i => stages.Passed[i] + stages.Met[i])];
        Met = [.. Enumerable.Range(0, stages.Count).Select(m => Order.Count(i => stages.Met[i] > m))];
        Passes = [.. Enumerable.Range(0, stages.Count).Select(m => Order.Count(i => stages.Passed[i] > m))];
    }

    /// <summary>As <see cref="IFamily.Evaluate"/>.</summary>
    public delegate double Loss(ReadOnlySpan<double> eta, Span<double> residuals, Span<double> curvatures);

    public int[] Order { get; }

    /// <summary>The number of subjects of each stage.</summary>
    public int[] Met { get; }

    public int[] Passes { get; }

    /// <summary>A stage's negative log-likelihood. Every stage is divided by the number of all rows.</summary>
    public Loss LossOf(Arena arena, Distribution distribution, int stage)
    {
        Slab<double> y = arena.Filled(Met[stage], 0.0);
        y[..Passes[stage]].Span.Fill(1);
        return distribution.Bind(y, arena.Filled(Met[stage], 1.0 / Order.Length), new LossTaker());
    }

    /// <summary>Weights over all <paramref name="total"/> rows that are equal among a stage's subjects, and sum to 1.</summary>
    public Slab<double> Shares(Arena arena, int stage, int total)
    {
        Slab<double> shares = arena.Filled(total, 0.0);
        foreach (int row in Order.AsSpan(0, Met[stage]))
            shares[row] = 1.0 / Met[stage];
        return shares;
    }

    private sealed class LossTaker : IFamilyUser<Loss>
    {
        public Loss Use<TFamily>(TFamily family)
            where TFamily : struct, IFamily => family.Evaluate;
    }
}

using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>What the stages of an outcome are called.</summary>
/// <param name="Names">One for each stage.</param>
/// <param name="Levels">If the outcome was a factor, its levels: one more than the stages.</param>
internal sealed record StageLabels(string[] Names, string[]? Levels)
{
    public const int Most = 100;

    public int Count => Names.Length;

    /// <summary>Stages are numbered from 1 in every language, so that a stage's number is the count of stages passed.</summary>
    public static string DefaultName(int stage) => $"stage{stage + 1}";

    public string Describe(int stage) =>
        $"stage {stage + 1}{(Names[stage] == DefaultName(stage) ? "" : $" ({Dialect.Quote(Names[stage])})")}";
}

/// <summary>A nested outcome, for the rows of a sample.</summary>
/// <param name="Labels">The stages.</param>
/// <param name="Passed">How many stages each row passed.</param>
/// <param name="Met">At how many its result is known: one more, unless it passed them all or was lost to follow-up.</param>
internal sealed record Stages(StageLabels Labels, int[] Passed, int[] Met) : IFoldRules
{
    public int Count => Labels.Count;

    public int Stratum(double y) => (int)y;

    public string? Objection(Response response, ReadOnlySpan<double> weights)
    {
        int[] failures = new int[Count + 1];
        int furthest = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            furthest = Math.Max(furthest, Passed[i]);
            if (Met[i] > Passed[i])
                failures[Passed[i]]++;
        }

        for (int m = 0; m < Count; m++)
        {
            if (furthest > m && failures[m] > 0)
                continue;
            string lack =
                furthest > m ? "no failures in"
                : failures[m] > 0 ? "no passes in"
                : "nobody who reached";
            return $"has {lack} {Labels.Describe(m)}. Leave that stage out, or merge it with a neighbour.";
        }

        return null;
    }
}

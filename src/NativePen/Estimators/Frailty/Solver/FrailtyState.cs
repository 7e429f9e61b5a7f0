using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// A point on the solver's scale. Its arrays are never changed, but its frailties lie in a buffer that its solver reuses.
/// </summary>
/// <param name="Baseline">The intercept plus gamma, for centred columns.</param>
/// <param name="Groups">Those that <paramref name="Beta"/> covers.</param>
/// <param name="Beta">Group after group.</param>
/// <param name="Frailty">For each id.</param>
/// <param name="Sigma2">Their variance.</param>
internal sealed record FrailtyState(double[] Baseline, int[] Groups, double[] Beta, Slab<double> Frailty, double Sigma2)
{
    public bool Converged { get; init; } = true;

    /// <summary>Whether the variance would have risen past its limit.</summary>
    public bool IsCapped { get; init; }

    /// <summary>Coefficients that were on their way to infinity, and are held where they were.</summary>
    public (int Group, int Index)[] Held { get; init; } = [];

    /// <summary>The design's columns that separate the events from the survivors.</summary>
    public int[] Separating { get; init; } = [];

    /// <summary>No columns, no frailty, and the same hazard in every period.</summary>
    public static FrailtyState Flat(Spells spells, HazardLink link)
    {
        double odds = (double)spells.Events / (spells.PersonPeriods - spells.Events),
            level = Math.Log(link == HazardLink.Logit ? odds : Math.Log(1 + odds));
        return new([.. Enumerable.Repeat(level, spells.Periods)], [], [], default, 0);
    }

    /// <summary>nu.s |a - mean(a)|^2 / 2.</summary>
    public static double Roughness(double[] baseline, double nuS)
    {
        double mean = baseline.Average(),
            squares = 0;
        foreach (double value in baseline)
            squares += (value - mean) * (value - mean);
        return nuS * squares / 2;
    }

    public FrailtyState StoredIn(Slab<double> buffer)
    {
        if (Frailty.IsEmpty)
            buffer.Span.Clear();
        else
            Frailty.CopyTo(buffer);
        return this with { Frailty = buffer };
    }

    /// <summary>The same coefficients laid out for other groups. New ones are 0.</summary>
    public FrailtyState Over(int[] groups, GroupScaling scaling)
    {
        var known = new Dictionary<int, int>();
        for (int place = 0, start = 0; place < Groups.Length; start += scaling.Width(Groups[place++]))
            known[Groups[place]] = start;
        double[] beta = new double[groups.Sum(scaling.Width)];
        for (int place = 0, start = 0; place < groups.Length; start += scaling.Width(groups[place++]))
        {
            if (known.TryGetValue(groups[place], out int from))
                Array.Copy(Beta, from, beta, start, scaling.Width(groups[place]));
        }

        return this with
        {
            Groups = groups,
            Beta = beta,
        };
    }

    /// <summary>The groups that are not zero or pay no penalty, rising.</summary>
    public int[] Selected(GroupScaling scaling)
    {
        var selected = new List<int>();
        for (int place = 0, start = 0; place < Groups.Length; start += scaling.Width(Groups[place++]))
        {
            if (!scaling.IsPenalized(Groups[place]) || Beta.AsSpan(start, scaling.Width(Groups[place])).ContainsAnyExcept(0.0))
                selected.Add(Groups[place]);
        }

        selected.Sort();
        return [.. selected];
    }
}

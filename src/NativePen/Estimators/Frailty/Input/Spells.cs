using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// One row of the data: at risk in the periods from <paramref name="Start"/> up to, not including, <paramref name="Stop"/>.
/// </summary>
/// <param name="Row">Of the design.</param>
/// <param name="Start">Periods count from 0 here.</param>
/// <param name="Stop">Above the start.</param>
/// <param name="IsEvent">Whether its last period ends in the event.</param>
internal readonly record struct Spell(int Row, int Start, int Stop, bool IsEvent)
{
    public int Length => Stop - Start;
}

/// <summary>Spells with those of each id side by side. Person-periods are numbered in the same order, and never stored.</summary>
internal sealed class Spells
{
    /// <param name="arena">Owns the result.</param>
    /// <param name="all">In order of id.</param>
    /// <param name="firstOfId">With one more entry than there are ids.</param>
    /// <param name="offset">For each row of the design, centred; or empty.</param>
    /// <param name="periods">Of the whole data, which a fold keeps.</param>
    public Spells(Arena arena, Slab<Spell> all, Slab<int> firstOfId, Slab<double> offset, int periods)
    {
        (All, FirstOfId, Offset, Periods) = (all, firstOfId, offset, periods);
        FirstPersonPeriod = arena.Take<int>(all.Length + 1);
        for (int k = 0; k < all.Length; k++)
        {
            FirstPersonPeriod[k] = PersonPeriods;
            PersonPeriods += all[k].Length;
            Events += all[k].IsEvent ? 1 : 0;
        }

        FirstPersonPeriod[all.Length] = PersonPeriods;
    }

    public Slab<Spell> All { get; }

    public Slab<int> FirstOfId { get; }

    public Slab<int> FirstPersonPeriod { get; }

    public Slab<double> Offset { get; }

    public int Count => All.Length;

    public int Ids => FirstOfId.Length - 1;

    public int Periods { get; }

    public int PersonPeriods { get; }

    public int Events { get; }

    public Slab<Spell> Of(int id) => All[FirstOfId[id]..FirstOfId[id + 1]];

    /// <summary>The ids whose first row passes.</summary>
    public Spells Where(Arena arena, Func<int, bool> keepsRow)
    {
        Slab<Spell> kept = arena.Take<Spell>(Count);
        Slab<int> first = arena.Take<int>(Ids + 1);
        int ids = first[0] = 0;
        for (int id = 0; id < Ids; id++)
        {
            Slab<Spell> own = Of(id);
            if (!keepsRow(own[0].Row))
                continue;
            own.CopyTo(kept[first[ids]..]);
            first[ids + 1] = first[ids++] + own.Length;
        }

        return new(arena, kept[..first[ids]], first[..(ids + 1)], Offset, Periods);
    }

    /// <summary>The number of spells at risk in each period, and of events in it.</summary>
    public (int[] AtRisk, int[] Events) LifeTable()
    {
        int[] atRisk = new int[Periods + 1],
            events = new int[Periods];
        foreach (Spell spell in All)
        {
            atRisk[spell.Start]++;
            atRisk[spell.Stop]--;
            events[spell.Stop - 1] += spell.IsEvent ? 1 : 0;
        }

        for (int period = 1; period < Periods; period++)
            atRisk[period] += atRisk[period - 1];
        return (atRisk[..Periods], events);
    }

    /// <summary>Why the baseline has no finite estimate, or null.</summary>
    public string? Objection(Dialect dialect, bool isBaselineFree)
    {
        if (Events == 0)
            return "has no events.";
        if (Events == PersonPeriods)
            return "has no survivors: every spell ends in the event in its first period.";
        (int[] atRisk, int[] events) = LifeTable();
        for (int period = 0; period < Periods && isBaselineFree; period++)
        {
            if (events[period] == 0 || events[period] == atRisk[period])
            {
                return $"has no {(events[period] == 0 ? "event" : "survivor")} in period {period + 1}, whose baseline is then infinite "
                    + $"at {dialect.Name("nu.s")} = 0. Use a positive {dialect.Name("nu.s")}, or merge periods.";
            }
        }

        return null;
    }
}

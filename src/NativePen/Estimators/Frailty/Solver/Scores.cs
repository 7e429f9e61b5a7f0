using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>The log-likelihood at one point, with its scores and weights summed by spell, period and id.</summary>
internal sealed class Scores(Arena arena, Spells spells, HazardLink link)
{
    /// <summary>Beyond these, eta is cut, which leaves room to multiply exp(eta) by a frailty's exponential.</summary>
    public const double HighestEta = 200,
        LowestEta = -400;

    private const double SafeToSplit = HighestEta / 2;

    private readonly Slab<double> _baselineOdds = arena.Take<double>(spells.Periods);

    /// <summary>One for each person-period: the only thing of that size that a fit keeps.</summary>
    public Slab<double> Weights { get; } = arena.Take<double>(spells.PersonPeriods);

    public Slab<double> SpellScores { get; } = arena.Take<double>(spells.Count);

    public Slab<double> SpellWeights { get; } = arena.Take<double>(spells.Count);

    public Slab<double> PeriodScores { get; } = arena.Take<double>(spells.Periods);

    public Slab<double> IdScores { get; } = arena.Take<double>(spells.Ids);

    public Slab<double> IdWeights { get; } = arena.Take<double>(spells.Ids);

    public double LogLikelihood { get; private set; }

    /// <summary>At eta = a[period] + rest[spell], with observed weights or Fisher's.</summary>
    public void Evaluate(ReadOnlySpan<double> a, ReadOnlySpan<double> rest, bool fisher = false)
    {
        double cut = FillOdds(a, rest);
        LogLikelihood = (link == HazardLink.Logit ? Sum<LogitHazard>(a, rest, false) : Sum<CloglogHazard>(a, rest, fisher)) - cut;
    }

    /// <summary>Writes the score of every person-period, so many places apart. The weights are lost.</summary>
    public unsafe void WriteEach(ReadOnlySpan<double> a, ReadOnlySpan<double> rest, double* scores, int stride)
    {
        FillOdds(a, rest);
        if (link == HazardLink.Logit)
            WriteEach<LogitHazard>(scores, stride);
        else
            WriteEach<CloglogHazard>(scores, stride);
    }

    /// <summary>
    /// Puts exp(eta) in <see cref="Weights"/>, as a product of the period's and the spell's exponentials where neither can overflow. Gives
    /// what survivors' eta lost by being cut.
    /// </summary>
    public double FillOdds(ReadOnlySpan<double> a, ReadOnlySpan<double> rest)
    {
        Span<double> odds = Weights,
            ofSpell = SpellWeights,
            ofPeriod = _baselineOdds;
        TensorPrimitives.Exp(a, ofPeriod);
        TensorPrimitives.Exp(rest, ofSpell);
        bool isModerate = Norms.Largest(a) <= SafeToSplit;
        ReadOnlySpan<Spell> all = spells.All;
        double cut = 0;
        for (int k = 0, at = 0; k < all.Length; k++)
        {
            Spell spell = all[k];
            if (isModerate && Math.Abs(rest[k]) <= SafeToSplit)
            {
                for (int period = spell.Start; period < spell.Stop; period++)
                    odds[at++] = ofPeriod[period] * ofSpell[k];
                continue;
            }

            for (int period = spell.Start; period < spell.Stop; period++)
            {
                odds[at++] = Math.Exp(Math.Clamp(a[period] + rest[k], LowestEta, HighestEta));
                cut += spell.IsEvent && period == spell.Stop - 1 ? 0 : Math.Max(a[period] + rest[k] - HighestEta, 0);
            }
        }

        return cut;
    }

    private double Sum<THazard>(ReadOnlySpan<double> a, ReadOnlySpan<double> rest, bool fisher)
        where THazard : struct, IHazard
    {
        Span<double> weights = Weights,
            byPeriod = PeriodScores;
        byPeriod.Clear();
        THazard total = default;
        for (int id = 0, k = 0, at = 0; id < spells.Ids; id++)
        {
            double idScore = 0,
                idWeight = 0;
            for (int end = spells.FirstOfId[id + 1]; k < end; k++)
            {
                Spell spell = spells.All[k];
                int eventPeriod = spell.IsEvent ? spell.Stop - 1 : -1;
                double spellScore = 0,
                    spellWeight = 0;
                for (int period = spell.Start; period < spell.Stop; period++, at++)
                {
                    double e = weights[at];
                    (double score, double weight) =
                        period == eventPeriod ? total.AddEvent(e, Math.Min(a[period] + rest[k], HighestEta)) : total.AddSurvival(e);
                    spellWeight += weights[at] = fisher ? THazard.Fisher(e) : weight;
                    spellScore += score;
                    byPeriod[period] += score;
                }

                idScore += SpellScores[k] = spellScore;
                idWeight += SpellWeights[k] = spellWeight;
            }

            (IdScores[id], IdWeights[id]) = (idScore, idWeight);
        }

        return total.LogLikelihood;
    }

    private unsafe void WriteEach<THazard>(double* scores, int stride)
        where THazard : struct, IHazard
    {
        THazard total = default;
        int at = 0;
        foreach (Spell spell in spells.All)
        {
            for (int left = spell.Length; left > 0; left--, at++)
                scores[(long)at * stride] = (
                    spell.IsEvent && left == 1 ? total.AddEvent(Weights[at], 0) : total.AddSurvival(Weights[at])
                ).Score;
        }
    }
}

using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// The quadratic model of the penalised likelihood at one point. The frailties' block is diagonal, so a Schur complement removes it:
/// H = F - sigma2 sum c z z', with c = 1 / (1 + sigma2 w) for each id.
/// </summary>
internal sealed class NewtonSystem(Job job, Spells spells, Scores scores, WorkingColumns working, double nuS)
{
    // Of a pivot to its diagonal entry: the column is then a combination of others to five digits.
    private const double Collinear = 1e-10;

    private readonly Information _information = new(job, spells, scores, working);
    private readonly SubsetCholesky _factor = new(job);
    private readonly GroupDescent _descent = new(job);
    private readonly ResizableSquare _matrix = new(job.Arena),
        _solved = new(job.Arena),
        _reduced = new(job.Arena);
    private readonly Slab<double> _byId = job.Arena.Take<double>(spells.Ids),
        _bySpell = job.Arena.Take<double>(spells.Count);
    private readonly int _periods = spells.Periods;

    /// <summary>Forms H from the scores' weights, with a ridge for each working column.</summary>
    public void Assemble(double sigma2, ReadOnlySpan<double> ridges)
    {
        _information.SetOverPersonPeriods(_matrix);
        if (sigma2 > 0)
        {
            for (int id = 0; id < spells.Ids; id++)
                _byId[id] = -sigma2 / (1 + (sigma2 * scores.IdWeights[id]));
            _information.AddOverIds(_matrix, _byId);
        }

        Information.AddRidge(_matrix, _periods, nuS);
        for (int j = 0; j < ridges.Length; j++)
            _matrix[_periods + j][_periods + j] += ridges[j];
    }

    /// <summary>The step in the baseline, and the coefficients after theirs. The baseline is removed first, having no L1 term.</summary>
    public (double[] BaselineStep, double[] Beta) Solve(FrailtyState at, double[] ridges, NormBlock[] blocks, double tolerance)
    {
        (double[] step, double[] gradient) = Gradient(at, ridges);
        int count = working.Count;
        _factor.Start(_matrix, _periods);
        _factor.Solve(step);
        _solved.Resize(_matrix.Size);
        _reduced.Resize(count);
        for (int j = 0; j < count; j++)
        {
            job.Checkpoint();
            Span<double> column = _matrix[_periods + j],
                solved = _solved[j][.._periods];
            column[.._periods].CopyTo(solved);
            _factor.Solve(solved);
            gradient[j] -= Kernels.Dot(column[.._periods], step);
            for (int i = 0; i <= j; i++)
                _reduced[i][j] = _reduced[j][i] = column[_periods + i] - Kernels.Dot(_matrix[_periods + i][.._periods], solved);
        }

        // A column that only tells periods apart has nothing left to fit.
        bool HasOwnPart(int j) => _reduced[j][j] > SubsetCholesky.Rounding * _matrix[_periods + j][_periods + j];
        double[] beta = [.. at.Beta];
        _descent.Minimise(_reduced, Array.FindAll(blocks, block => block.Width > 1 || HasOwnPart(block.Start)), gradient, beta, tolerance);
        for (int j = 0; j < count; j++)
            Kernels.Add(at.Beta[j] - beta[j], _solved[j][.._periods], step);
        return (step, beta);
    }

    /// <summary>The frailties' step, given the baseline's and the step in each spell's X beta.</summary>
    public void SolveFrailties(FrailtyState at, ReadOnlySpan<double> baselineStep, ReadOnlySpan<double> spellStep, Span<double> step)
    {
        ReadOnlySpan<double> weights = scores.Weights;
        for (int id = 0, k = 0, next = 0; id < spells.Ids; id++)
        {
            double score = scores.IdScores[id];
            for (int end = spells.FirstOfId[id + 1]; k < end; k++)
            {
                Spell spell = spells.All[k];
                score -= scores.SpellWeights[k] * spellStep[k];
                for (int period = spell.Start; period < spell.Stop; period++)
                    score -= weights[next++] * baselineStep[period];
            }

            step[id] = ((at.Sigma2 * score) - at.Frailty[id]) / (1 + (at.Sigma2 * scores.IdWeights[id]));
        }
    }

    /// <summary>The inverse of H over the baseline and some working columns, with zeros elsewhere. It lasts until the next call.</summary>
    public ResizableSquare Invert(IEnumerable<int> columns)
    {
        _factor.Start(_matrix, _periods);
        foreach (int j in columns)
            _factor.TryAdd(_periods + j);
        _factor.Invert(_solved);
        return _solved;
    }

    /// <summary>D, which has the sign of an EM step's change to sigma2, and does not vanish with sigma2 as that change does.</summary>
    public double VarianceExcess(double sigma2, IEnumerable<int> columns)
    {
        ResizableSquare inverse = Invert(columns),
            outer = _reduced.Zero(_matrix.Size);
        double expected = 0;
        for (int id = 0; id < spells.Ids; id++)
        {
            double share = 1 / (1 + (sigma2 * scores.IdWeights[id]));
            expected += scores.IdWeights[id] * share;
            _byId[id] = share * share;
        }

        double whole = expected;
        _information.AddOverIds(outer, _byId);
        for (int j = 0; j < outer.Size; j++)
            expected -= Kernels.Dot(inverse[j], outer[j]);
        // With one id, or a column for each, the other parameters leave the frailties nothing to explain.
        return expected > 1e-9 * whole ? (Kernels.Dot(scores.IdScores, scores.IdScores) / expected) - 1 : -1;
    }

    /// <summary>The working groups that do not depend linearly on the baseline and on those before them.</summary>
    public int[] IndependentGroups()
    {
        _factor.Start(_matrix, _periods);
        var kept = new List<int>();
        foreach ((int place, int group) in working.Groups.Index())
        {
            (int before, int start) = (_factor.Count, working.Starts[place]);
            if (Enumerable.Range(start, working.Starts[place + 1] - start).All(j => _factor.TryAdd(_periods + j, Collinear)))
                kept.Add(group);
            else
                _factor.Truncate(before);
        }

        return [.. kept];
    }

    /// <summary>
    /// For each of these working columns that adds less than a share of its information to those before it, the change in beta that the
    /// likelihood does not feel.
    /// </summary>
    public Dictionary<int, double[]> FlatDirections(IEnumerable<int> columns, double share)
    {
        _factor.Start(_matrix, _periods);
        var directions = new Dictionary<int, double[]>();
        foreach (int j in columns.Where(j => !_factor.TryAdd(_periods + j, share)))
        {
            double[] direction = [.. _matrix[_periods + j]];
            _factor.Solve(direction);
            direction[_periods + j] = -1;
            directions[j] = direction[_periods..];
        }

        return directions;
    }

    private (double[] Baseline, double[] Beta) Gradient(FrailtyState at, double[] ridges)
    {
        double[] baseline = scores.PeriodScores.Span.ToArray(),
            beta = new double[working.Count];
        Kernels.Add(-nuS, at.Baseline, TensorPrimitives.Sum(at.Baseline) / _periods, baseline);
        ReadOnlySpan<double> weights = scores.Weights;
        for (int id = 0, k = 0, next = 0; id < spells.Ids && at.Sigma2 > 0; id++)
        {
            double move = ((at.Sigma2 * scores.IdScores[id]) - at.Frailty[id]) / (1 + (at.Sigma2 * scores.IdWeights[id]));
            for (int end = spells.FirstOfId[id + 1]; k < end; k++)
            {
                Spell spell = spells.All[k];
                _bySpell[k] = scores.SpellScores[k] - (move * scores.SpellWeights[k]);
                for (int period = spell.Start; period < spell.Stop; period++)
                    baseline[period] -= move * weights[next++];
            }
        }

        for (int j = 0; j < beta.Length; j++)
            beta[j] = Kernels.Dot(working.Columns[j], at.Sigma2 > 0 ? _bySpell : scores.SpellScores) - (ridges[j] * at.Beta[j]);
        return (baseline, beta);
    }
}

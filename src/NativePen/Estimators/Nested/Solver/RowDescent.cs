using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>Coordinate descent on the stages' quadratic models: variables in order of entry, and the stages of each in turn.</summary>
internal sealed class RowDescent(Job job, NestedProblem problem, WorkingRows set, StageModel[] stages)
{
    private const int MostSweeps = 1000;
    private const double Reduction = 0.01;

    // How a gap in a row is filled: from this many taus, with this many passes from the last stage down.
    private const double FillInTaus = 4;
    private const int FillPasses = 3;

    private readonly NestingPenalty _penalty = problem.Penalty;

    // The stages' losses are separate, so these stay fixed while one variable's row moves.
    private readonly double[] _pulls = new double[stages.Length],
        _curvatures = new double[stages.Length];
    private readonly double[] _before = new double[stages.Length],
        _filled = new double[stages.Length];

    /// <summary>Sweeps until the largest move is a small share of the first sweep's.</summary>
    public void Run(Strength strength, bool fillGaps)
    {
        double first = Sweep(strength, fillGaps),
            last = first;
        for (int sweeps = 1; sweeps < MostSweeps && last > Reduction * first; sweeps++)
            last = Sweep(strength, fillGaps);
    }

    /// <summary>Whether some zero would jump its barrier. Stationarity cannot tell.</summary>
    public bool WouldJump(Strength strength)
    {
        for (int member = 0; member < set.Count; member++)
        {
            int column = set.Column(member);
            Strength own = strength.Times(problem.Factors[column]);
            Span<double> row = set.Row(member);
            for (int m = 0; m < problem.FreeStages[column] && own.Lambda2 > 0; m++)
            {
                double gate = problem.Gate(m, own.Lambda2);
                if (row[m] != 0 || Math.Abs(stages[m].Scores[member]) - own.Lambda1 <= gate)
                    continue;
                (_pulls[m], _curvatures[m]) = stages[m].Probe(member);
                if (At(row, m, own).Update(0, gate) != 0)
                    return true;
            }
        }

        return false;
    }

    private double Sweep(Strength strength, bool fillGaps)
    {
        job.Checkpoint();
        double largest = 0;
        for (int member = 0; member < set.Count; member++)
        {
            int column = set.Column(member),
                free = problem.FreeStages[column];
            Strength own = strength.Times(problem.Factors[column]);
            Span<double> row = set.Row(member);
            for (int m = 0; m < free; m++)
            {
                (_before[m], _curvatures[m]) = (row[m], stages[m].Curvature(member));
                _pulls[m] = stages[m].Gradient(member) + (_curvatures[m] * row[m]);
                row[m] = Signed(At(row, m, own).Update(Math.Abs(row[m]), problem.Gate(m, own.Lambda2)), m);
            }

            if (fillGaps && own.Lambda2 > 0 && !problem.IsNested(column, row))
                FillGaps(column, row, own);
            for (int m = 0; m < free; m++)
            {
                double change = row[m] - _before[m];
                if (change == 0)
                    continue;
                stages[m].Move(member, change);
                largest = Math.Max(largest, _curvatures[m] * Math.Abs(change) / problem.View.Spread(column));
            }
        }

        return largest;
    }

    /// <summary>Carries a variable through every later stage if that beats its row before the sweep, and else keeps a nested row.</summary>
    private void FillGaps(int column, Span<double> row, Strength strength)
    {
        int first = row.IndexOfAnyExcept(0.0),
            free = problem.FreeStages[column];
        row.CopyTo(_filled);
        _before.AsSpan(free).Clear();
        for (int m = first; m < free; m++)
        {
            if (row[m] == 0)
                _filled[m] = Signed(FillInTaus * _penalty.Tau, m);
        }

        for (int pass = 0; pass < FillPasses; pass++)
        {
            for (int m = free - 1; m >= first; m--)
            {
                if (_filled[m] != 0)
                    _filled[m] = Signed(At(_filled, m, strength).Slide(Math.Abs(_filled[m])), m);
            }
        }

        bool isBetter = Value(_filled, free, strength) < Value(_before, free, strength);
        if (isBetter && problem.IsNested(column, _filled))
            _filled.CopyTo(row);
        else if (!isBetter && problem.IsNested(column, _before))
            _before.CopyTo(row);
    }

    private double Value(ReadOnlySpan<double> row, int free, Strength strength)
    {
        double value = _penalty.Value(row, strength);
        for (int m = 0; m < free; m++)
            value += ((_curvatures[m] * row[m] / 2) - _pulls[m]) * row[m];
        return value;
    }

    private Coordinate At(ReadOnlySpan<double> row, int stage, Strength strength) =>
        new(_penalty, Neighbours.Of(row, stage), _curvatures[stage], Math.Abs(_pulls[stage]) - strength.Lambda1, strength.Lambda2);

    private double Signed(double size, int stage) => size > 0 && _pulls[stage] < 0 ? -size : size;
}

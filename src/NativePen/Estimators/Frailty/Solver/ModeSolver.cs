using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Maximises the penalised likelihood over the baseline, beta and the frailties at a given variance, by proximal Newton steps.
/// </summary>
internal sealed class ModeSolver
{
    public const int MostSteps = 200;

    private const int FewestAdmitted = 10;

    // Shares of a column's information: what is left of it once separation has set in, and of a collinear column's at any point.
    private const double LostShare = 1e-10;
    private const double CollinearShare = 1e-6;

    // Newton's steps shrink fast near a finite optimum. Steps that gain nothing and do not shrink lead to infinity.
    private const int MostIdleSteps = 3;
    private const double IdleGain = 1e-8;
    private const double IdleShrinkage = 0.7;
    private const double IdleReach = 1e-3;

    private readonly Job _job;
    private readonly FrailtyProblem _problem;
    private readonly Spells _spells;
    private readonly GroupScaling _scaling;
    private readonly double _nuS;
    private readonly Slab<double> _rest,
        _spellStep,
        _frailtyStep;
    private Slab<double> _spareFrailty,
        _rowScores,
        _products,
        _levels;
    private double _normLevel,
        _ridgeLevel;
    private double[] _ridges = [];
    private NormBlock[] _blocks = [];

    public ModeSolver(Job job, FrailtyProblem problem, double nuS)
    {
        (_job, _problem, _spells, _scaling, _nuS) = (job, problem, problem.Spells, problem.Scaling, nuS);
        Scores = new(job.Arena, _spells, problem.Options.Link);
        Working = new(job, _scaling, _spells);
        System = new(job, _spells, Scores, Working, nuS);
        (_rest, _spellStep) = (job.Arena.Take<double>(_spells.Count), job.Arena.Take<double>(_spells.Count));
        (_frailtyStep, _spareFrailty) = (job.Arena.Take<double>(_spells.Ids), job.Arena.Take<double>(_spells.Ids));
        State = FrailtyState.Flat(_spells, problem.Options.Link).StoredIn(job.Arena.Take<double>(_spells.Ids));
    }

    public FrailtyState State { get; private set; }

    public Scores Scores { get; }

    public WorkingColumns Working { get; }

    public NewtonSystem System { get; }

    public void SetPenalty(double nu, double alpha)
    {
        (_normLevel, _ridgeLevel) = (nu * alpha, nu * (1 - alpha));
        Use(State);
    }

    /// <summary>Goes to a point, whose groups become the working set.</summary>
    public void MoveTo(FrailtyState state) => Use(state.StoredIn(State.Frailty));

    /// <summary>Finds the optimum from the present point. Under an L1 penalty, groups join until none outside is wanted.</summary>
    public void Optimise(double sigma2)
    {
        if (sigma2 == 0)
            State.Frailty.Span.Clear();
        State = State with { Sigma2 = sigma2 };
        Evaluate(State);
        do
        {
            bool converged = Converge();
            State = State with { Converged = converged };
        } while (_normLevel > 0 && Admit());
    }

    /// <summary>See <see cref="NewtonSystem.VarianceExcess"/>. It follows <see cref="Optimise"/>.</summary>
    public double VarianceExcess()
    {
        // The logit's observed weights are Fisher's, and the last step was too small to change them.
        if (_problem.Options.Link != HazardLink.Logit)
            AssembleFisher();
        IEnumerable<int> active = _blocks
            .Where(block => block.Level == 0 || State.Beta.AsSpan(block.Start, block.Width).ContainsAnyExcept(0.0))
            .SelectMany(block => Enumerable.Range(block.Start, block.Width));
        return System.VarianceExcess(State.Sigma2, active);
    }

    public void AssembleFisher()
    {
        Evaluate(State, fisher: true);
        System.Assemble(State.Sigma2, _ridges);
    }

    /// <summary>
    /// One step can carry separated rows so far that their weights vanish, which looks like convergence. It shows as a direction that has
    /// lost the information it had under equal hazards.
    /// </summary>
    public void HoldSaturated()
    {
        while (FreeColumns() is { Length: > 0 } free)
        {
            AssembleFisher();
            Dictionary<int, double[]> lost = System.FlatDirections(free, LostShare);
            if (lost.Count == 0)
                return;
            Evaluate(FrailtyState.Flat(_spells, _problem.Options.Link).Over(State.Groups, _scaling), fisher: true);
            System.Assemble(0, _ridges);
            foreach (int collinear in System.FlatDirections(free, CollinearShare).Keys)
                lost.Remove(collinear);
            if (lost.Count == 0 || !HoldRunaway(lost[lost.Keys.Min()]))
                return;
        }
    }

    /// <summary>The least nu * alpha at which no penalised group would leave 0 from the present point.</summary>
    public double HighestEntryLevel()
    {
        Evaluate(State);
        return TensorPrimitives.Max<double>(EntryLevels());
    }

    public unsafe void WriteScores(double* scores, int stride)
    {
        Evaluate(State);
        Scores.WriteEach(State.Baseline, _rest, scores, stride);
    }

    private void Use(FrailtyState state)
    {
        State = state;
        Working.Set(state.Groups);
        _ridges = new double[Working.Count];
        var blocks = new List<NormBlock>();
        foreach ((int place, int group) in state.Groups.Index())
        {
            (int start, int width, double level) = (Working.Starts[place], _scaling.Width(group), _normLevel * _scaling.NormWeight(group));
            _ridges.AsSpan(start, width).Fill(_ridgeLevel * _scaling.RidgeWeight(group));
            if (level > 0)
                blocks.Add(new(start, width, level));
            for (int index = 0; index < width && level == 0; index++)
            {
                if (!state.Held.Contains((group, index)))
                    blocks.Add(new(start + index, 1, 0));
            }
        }

        _blocks = [.. blocks];
    }

    private void Evaluate(FrailtyState at, bool fisher = false)
    {
        _job.Checkpoint();
        Working.Predict(at.Beta, _rest);
        for (int id = 0, k = 0; id < _spells.Ids && at.Sigma2 > 0; id++)
        {
            for (int end = _spells.FirstOfId[id + 1]; k < end; k++)
                _rest[k] += at.Frailty[id];
        }

        Scores.Evaluate(at.Baseline, _rest, fisher);
    }

    /// <summary>At the point that was evaluated last.</summary>
    private double Objective(FrailtyState at)
    {
        double penalty = FrailtyState.Roughness(at.Baseline, _nuS) + (Kernels.Square(at.Beta, 0, _ridges) / 2);
        if (at.Sigma2 > 0)
            penalty += Kernels.Dot(at.Frailty, at.Frailty) / (2 * at.Sigma2);
        foreach (NormBlock block in _blocks)
            penalty += block.Level * Norms.Euclidean(at.Beta.AsSpan(block.Start, block.Width));

        return Scores.LogLikelihood - penalty;
    }

    private bool Converge()
    {
        double thresh = _problem.Options.Thresh,
            objective = Objective(State),
            lastReach = 0;
        for (int step = 0, idle = 0; step < MostSteps; step++)
        {
            System.Assemble(State.Sigma2, _ridges);
            (double[] baselineStep, double[] target) = System.Solve(State, _ridges, _blocks, thresh / 10);
            double[] betaStep = [.. target];
            Kernels.Add(-1, State.Beta, betaStep);
            Working.Combine(betaStep, _spellStep);
            if (State.Sigma2 > 0)
                System.SolveFrailties(State, baselineStep, _spellStep, _frailtyStep);
            double others = Math.Max(Norms.Largest(baselineStep), State.Sigma2 > 0 ? Norms.Largest(_frailtyStep) : 0),
                reach = Math.Max(others, Norms.Largest(_spellStep)),
                before = objective;
            // Nearly collinear coefficients keep moving by rounding error, which cancels in the linear predictor.
            bool isLast = Math.Max(others, Norms.Largest(betaStep)) < thresh || reach < thresh / 100;
            if (!Advance(baselineStep, betaStep, target, reach, ref objective) || isLast)
                return isLast;

            idle =
                objective - before < IdleGain * (1 + Math.Abs(objective)) && reach > Math.Max(IdleShrinkage * lastReach, IdleReach)
                    ? idle + 1
                    : 0;
            lastReach = reach;
            if (idle >= MostIdleSteps && HoldRunaway(betaStep))
                idle = 0;
        }

        return false;
    }

    private int[] FreeColumns() => [.. _blocks.Where(block => block.Level == 0).Select(block => block.Start)];

    /// <summary>Halves the step until the objective does not fall.</summary>
    private bool Advance(double[] baselineStep, double[] betaStep, double[] target, double reach, ref double objective)
    {
        for (double length = Math.Min(1, 1e6 / reach); length == 1 || length * reach > 1e-10; length /= 2)
        {
            FrailtyState trial = State with
            {
                Baseline = [.. State.Baseline],
                Beta = length == 1 ? target : [.. State.Beta],
                Frailty = _spareFrailty,
            };
            Kernels.Add(length, baselineStep, trial.Baseline);
            if (length < 1)
                Kernels.Add(length, betaStep, trial.Beta);
            State.Frailty.CopyTo(trial.Frailty);
            if (State.Sigma2 > 0)
                Kernels.Add(length, _frailtyStep, trial.Frailty);
            Evaluate(trial);
            double value = Objective(trial);
            if (value >= objective - (1e-12 * (1 + Math.Abs(objective))))
            {
                (_spareFrailty, State, objective) = (State.Frailty, trial, value);
                return true;
            }
        }

        Evaluate(State);
        return false;
    }

    /// <summary>Holds the unpenalised coefficient that is running away fastest, which gives the others a finite optimum.</summary>
    private bool HoldRunaway(double[] betaStep)
    {
        int[] free = FreeColumns();
        if (free.Length == 0 || free.Max(j => Math.Abs(betaStep[j])) < Norms.Largest(betaStep) / 2 || Norms.Largest(betaStep) == 0)
            return false;
        int fastest = free.MaxBy(j => Math.Abs(betaStep[j])),
            place = Array.FindLastIndex(Working.Starts, start => start <= fastest);
        double[] speeds = [.. _scaling.Unscale(State.Groups, betaStep).Select((change, j) => Math.Abs(change) * _scaling.Deviation(j))];
        double notable = speeds.Max() / 4;
        Use(
            State with
            {
                Held = [.. State.Held, (State.Groups[place], fastest - Working.Starts[place])],
                Separating = [.. State.Separating.Union(Enumerable.Range(0, speeds.Length).Where(j => speeds[j] >= notable))],
            }
        );
        return true;
    }

    /// <summary>Takes in the groups that want most to leave 0, at most doubling the working set.</summary>
    private bool Admit()
    {
        Slab<double> levels = EntryLevels();
        var wanted = new List<int>();
        for (int group = 0; group < levels.Length; group++)
        {
            if (levels[group] > _normLevel * (1 + GroupDescent.Slack) && !Working.Holds(group))
                wanted.Add(group);
        }

        if (wanted.Count == 0)
            return false;
        IEnumerable<int> joining = wanted.OrderByDescending(group => levels[group]).Take(Math.Max(FewestAdmitted, State.Groups.Length));
        Use(State.Over([.. State.Groups, .. joining], _scaling));
        return true;
    }

    private Slab<double> EntryLevels()
    {
        if (_levels.IsEmpty)
        {
            _rowScores = _job.Arena.Filled(_problem.Design.Matrix.Rows, 0.0);
            (_products, _levels) = (_job.Arena.Take<double>(_problem.Design.Matrix.Columns), _job.Arena.Take<double>(_scaling.Count));
        }

        for (int k = 0; k < _spells.Count; k++)
            _rowScores[_spells.All[k].Row] = Scores.SpellScores[k];
        _scaling.EntryLevels(_job, _rowScores, _products, _levels);
        return _levels;
    }
}

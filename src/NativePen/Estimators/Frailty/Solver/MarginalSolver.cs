using NativePen.Numerics;

namespace NativePen.Estimators.Frailty;

/// <summary>
/// Maximises the marginal log-likelihood less the baseline's ridge, by Newton's method. It is concave at any one sigma, but not in sigma,
/// so that step is taken along the profile, and kept short.
/// </summary>
internal sealed class MarginalSolver
{
    private const double LongestStep = 5;
    private const double NoFrailty = 1e-5;

    // Sigma = 0 is always a stationary point, so the search starts away from it.
    private const double LeastFirstSigma = 0.3;

    // A step that promises less than this gains less than the quadrature's error, and is judged by its slope.
    private const double NearTop = 0.1;

    private readonly Job _job;
    private readonly FrailtyProblem _problem;
    private readonly WorkingColumns _working;
    private readonly SubsetCholesky _factor;
    private readonly Slab<double> _rest;
    private readonly double _nuS;
    private readonly int _periods;
    private readonly bool _movesBeta,
        _movesSigma;
    private readonly int[] _free;
    private double[] _parameters,
        _gradient = [];
    private double _objective;
    private MarginalLikelihood _likelihood;

    /// <param name="job">Owns the working memory.</param>
    /// <param name="problem">The data.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="nuS">The ridge.</param>
    /// <param name="isBaselineAlone">Whether beta and sigma are held.</param>
    public MarginalSolver(Job job, FrailtyProblem problem, FrailtyState start, double nuS, bool isBaselineAlone)
    {
        (_job, _problem, _nuS, _periods) = (job, problem, nuS, problem.Spells.Periods);
        (_movesBeta, _movesSigma) = (!isBaselineAlone, !isBaselineAlone && problem.Options.Sigma2 is null);
        _working = new(job, problem.Scaling, problem.Spells);
        _working.Set(start.Groups);
        _working.Predict(start.Beta, _rest = job.Arena.Take<double>(problem.Spells.Count));
        if (isBaselineAlone)
            _working.Set([]);
        int[] held = isBaselineAlone
            ? []
            : [.. start.Held.Select(entry => _working.Starts[Array.IndexOf(start.Groups, entry.Group)] + entry.Index)];
        _free = [.. Enumerable.Range(0, _working.Count).Except(held)];

        double sigma = Math.Max(Math.Sqrt(start.Sigma2), _movesSigma ? LeastFirstSigma : 0);
        _parameters = [.. start.Baseline, .. isBaselineAlone ? [] : start.Beta, sigma];
        (_likelihood, _factor) = (NewLikelihood(), new(job));
    }

    public double[] Baseline => _parameters[.._periods];

    public double[] Beta => _parameters[_periods..^1];

    public double Sigma2 => Math.Abs(Sigma) < NoFrailty ? 0 : Sigma * Sigma;

    public bool IsCapped => _movesSigma && Math.Abs(Sigma) >= MostSigma;

    /// <summary>Without the ridge.</summary>
    public double LogLikelihood => _objective + FrailtyState.Roughness(Baseline, _nuS);

    private static double MostSigma => Math.Sqrt(VarianceSearch.Cap);

    private double Sigma => _parameters[^1];

    /// <summary>Whether it converged.</summary>
    public bool Maximise()
    {
        double thresh = _problem.Options.Thresh;
        (_objective, _gradient) = Evaluate(_parameters);
        for (int count = 0; count < ModeSolver.MostSteps; count++)
        {
            if (Math.Abs(Sigma) > _likelihood.WidestSigma)
            {
                _likelihood = NewLikelihood();
                (_objective, _gradient) = Evaluate(_parameters);
            }

            double[] step = Direction();
            double size = step.Max(Math.Abs),
                slope = Kernels.Dot(_gradient, step);
            if (size < thresh || slope < 1e-4 * thresh * thresh)
                return true;
            if (!Advance(step, size, slope))
                return false;
        }

        return false;
    }

    /// <summary>Of the baseline and beta, from the observed information, allowing for sigma where that has an interior maximum.</summary>
    public ResizableSquare Covariance()
    {
        Factorise(withHeld: true);
        if (_movesSigma && !IsCapped)
            _factor.TryAdd(_parameters.Length - 1, 1e-8);
        var inverse = new ResizableSquare(_job.Arena);
        _factor.Invert(inverse);
        return inverse;
    }

    private MarginalLikelihood NewLikelihood() => new(_job, _problem.Spells, _problem.Options.Link, _working, Math.Abs(Sigma));

    private (double Objective, double[] Gradient) Evaluate(double[] parameters)
    {
        double[] baseline = parameters[.._periods],
            gradient = new double[parameters.Length];
        if (_movesBeta)
            _working.Predict(parameters.AsSpan(_periods..^1), _rest);
        double value = _likelihood.Evaluate(baseline, _rest, parameters[^1], gradient);
        Kernels.Add(-_nuS, baseline, baseline.Average(), gradient.AsSpan(0, _periods));
        Information.AddRidge(_likelihood.Matrix, _periods, _nuS);
        return (value - FrailtyState.Roughness(baseline, _nuS), gradient);
    }

    private void Factorise(bool withHeld)
    {
        _factor.Start(_likelihood.Matrix, _periods);
        foreach (int j in withHeld ? Enumerable.Range(0, _working.Count) : _free)
            _factor.TryAdd(_periods + j);
    }

    private double[] Direction()
    {
        Factorise(withHeld: false);
        double[] step = [.. _gradient];
        _factor.Solve(step);
        if (!_movesSigma)
            return step;
        ReadOnlySpan<double> cross = _likelihood.Matrix[step.Length - 1];
        double[] drift = [.. cross];
        _factor.Solve(drift);
        double curvature = Math.Abs(cross[^1] - Kernels.Dot(cross, drift)),
            slope = _gradient[^1] - Kernels.Dot(cross, step),
            reach = Math.Max(0.5, Math.Abs(Sigma) / 2),
            move = Math.Clamp(slope / Math.Max(curvature, 1e-12), Math.Max(-reach, -MostSigma - Sigma), Math.Min(reach, MostSigma - Sigma));
        Kernels.Add(-move, drift, step);
        step[^1] = move;
        return step;
    }

    private bool Advance(double[] step, double size, double slope)
    {
        for (double length = Math.Min(1, LongestStep / size); length * size > 1e-14; length /= 2)
        {
            double[] trial = [.. _parameters];
            Kernels.Add(length, step, trial);
            (double objective, double[] gradient) = Evaluate(trial);

            if (objective > _objective || (slope < NearTop && objective > _objective - NearTop && Kernels.Dot(gradient, step) > -slope / 2))
            {
                (_parameters, _objective, _gradient) = (trial, objective, gradient);
                return true;
            }
        }

        (_objective, _gradient) = Evaluate(_parameters);
        return false;
    }
}

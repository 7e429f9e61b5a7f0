using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using NativePen.Families;
using NativePen.Numerics;
using static NativePen.Numerics.Kernels;

namespace NativePen.Estimators.Exposures;

/// <summary>
/// A Cox model of one B-spline curve, with the penalty on second differences that leaves it so many degrees of freedom, as in the survival
/// package's pspline. The first coefficient is held at 0, since the likelihood ignores a constant.
/// </summary>
internal sealed class CoxSpline
{
    private const int MostSteps = 50;
    private const int MostPenalties = 80;
    private const int PenaltiesBeforeBisection = 12;

    // The penalty is sought within this factor, as a logarithm, of one as large as the information.
    private const double Reach = 18;
    private const double DfTolerance = 1e-7;

    // Toward an infinite optimum the gain vanishes too, but the steps do not.
    private const double LeastGain = 1e-14;
    private const double SmallMove = 1e-3;

    private readonly Job _job;
    private readonly PartialLikelihood _likelihood;
    private readonly CubicBasis _basis;
    private readonly Slab<double> _eta,
        _residuals,
        _image,
        _solution;
    private readonly SquareMatrix _precision;
    private readonly Cholesky _factor;
    private readonly double[][] _roughness,
        _information;
    private readonly int _size;
    private double[] _coefficients = [],
        _score = [];
    private double _loss,
        _logPenalty;

    public CoxSpline(Job job, PartialLikelihood likelihood, CubicBasis basis)
    {
        (_job, _likelihood, _basis, _size) = (job, likelihood, basis, basis.Count - 1);
        Slab<double> ByRow() => job.Arena.Take<double>(likelihood.Weights.Length);
        (_eta, _residuals, _image, _solution) = (ByRow(), ByRow(), ByRow(), job.Arena.Take<double>(_size));
        (_precision, _factor) = (new(job.Arena, _size), new(job, job.Arena, _size));
        double[][] bends = Each(k => Bends(Unit(k)));
        (_roughness, _information) = (Each(j => Each(k => Dot(bends[j], bends[k]))), new double[_size][]);
        MoveTo(new double[_size]);
        Inform();
    }

    /// <summary>Less than was asked for if the values fall in too few intervals.</summary>
    public double Df { get; private set; }

    /// <summary>Those of all the B-splines.</summary>
    public double[] Coefficients => [0, .. _coefficients];

    /// <summary>False if the likelihood has no finite optimum.</summary>
    public bool Fit(double df)
    {
        double typical = Math.Log(Each(k => _information[k][k]).Sum() / Each(k => _roughness[k][k]).Sum()),
            low = typical - Reach,
            high = typical + Reach;
        for (int round = 0; round < MostPenalties && double.IsFinite(typical); round++)
        {
            // The penalty that would do if the information stood still. Should that go round in circles, bisection ends it.
            if (round >= PenaltiesBeforeBisection || !Brent.TryFindRoot(log => DfAt(log) - df, low, high, 1e-9, 100, out _logPenalty))
                _logPenalty = DfAt(low) <= df && round < PenaltiesBeforeBisection ? low : (low + high) / 2;
            if (!Settle())
                return false;
            Df = DfAt(_logPenalty);
            (low, high) = Df > df ? (_logPenalty, high) : (low, _logPenalty);
            if (Math.Abs(Df - df) < DfTolerance || high - low < DfTolerance)
                return true;
        }

        return false;
    }

    /// <summary>The Wald statistic of the fitted coefficients, less that of the slope of their regression on their index.</summary>
    public double NonLinearity()
    {
        (double[] ones, double[] index) = (Each(_ => 1.0), Each(k => (double)k));
        double Product(double[] a, double[] b) => Each(k => a[k] * Dot(_precision.Column(k), b)).Sum();
        Add(-Product(index, ones) / Product(ones, ones), ones, index);
        return Math.Max(Product(_coefficients, _coefficients) - (Math.Pow(Product(index, _coefficients), 2) / Product(index, index)), 0);
    }

    /// <summary>Of a combination of <see cref="Coefficients"/> in the fit.</summary>
    public double StandardError(double[] combination) => Math.Sqrt(Math.Max(Dot(combination.AsSpan(1), Solve(combination.AsSpan(1))), 0));

    private static double[] Bends(double[] all) =>
        [.. Enumerable.Range(2, all.Length - 2).Select(k => all[k] - (2 * all[k - 1]) + all[k - 2])];

    private T[] Each<T>(Func<int, T> value) => [.. Enumerable.Range(0, _size).Select(value)];

    private double[] Unit(int place) => [0, .. Each(k => k == place ? 1.0 : 0)];

    /// <summary>Also leaves the information plus the penalty, and its factor.</summary>
    private double DfAt(double logPenalty)
    {
        Factor(logPenalty);
        return Each(k => Solve(_information[k])[k]).Sum();
    }

    private void Factor(double logPenalty)
    {
        for (int k = 0; k < _size; k++)
            TensorPrimitives.MultiplyAdd<double>(_roughness[k], Math.Exp(logPenalty), _information[k], _precision.Column(k));
        _factor.Clear();
        _factor.Add(_precision, Each(k => k), new double[_size]);
    }

    private Slab<double> Solve(ReadOnlySpan<double> vector)
    {
        vector.CopyTo(_solution);
        _factor.Solve(_solution);
        return _solution;
    }

    private bool Settle()
    {
        double penalty = Math.Exp(_logPenalty);
        double Objective() => _loss + (penalty * Bends(Coefficients).Sum(bend => bend * bend) / 2);
        for (int step = 0; step < MostSteps; step++)
        {
            Factor(_logPenalty);
            double[] start = _coefficients,
                gradient = Each(k => _score[k] - (penalty * Dot(_roughness[k], start))),
                move = Solve(gradient).Span.ToArray();
            double before = Objective(),
                gain = Dot(gradient, move);

            if (!double.IsFinite(gain) || (gain < LeastGain && Norms.Largest(move) < SmallMove))
                return double.IsFinite(gain);
            for (double share = 1; share == 1 || (!(Objective() <= before + (1e-12 * (1 + before))) && share > 1e-9); share /= 2)
                MoveTo(Each(k => start[k] + (share * move[k])));
            Inform();
        }

        return false;
    }

    private void MoveTo(double[] coefficients)
    {
        _job.Checkpoint();
        _coefficients = coefficients;
        _basis.Combine(Coefficients, _eta);
        _loss = _likelihood.TotalWeight * _likelihood.Evaluate(_eta, _residuals, _image);
        _score = Project(_residuals);
    }

    private void Inform()
    {
        for (int k = 0; k < _size; k++)
        {
            _job.Checkpoint();
            _basis.Combine(Unit(k), _eta);
            _likelihood.Multiply(_eta, _image);
            _information[k] = Project(_image);
        }
    }

    private double[] Project(Slab<double> v) => [.. _basis.Project(v).Skip(1).Select(sum => _likelihood.TotalWeight * sum)];
}

using System.Numerics.Tensors;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.Exposures;

/// <summary>
/// The posterior of the Box-Cox power in a logistic regression on the standardised transform. At each power of a grid, Laplace's method
/// integrates out the intercept and the slope; the trapezoid rule does the rest.
/// </summary>
internal sealed class KappaPosterior
{
    private const int Powers = 81;
    private const int MostSteps = 200;

    private readonly KappaPrior _prior;
    private readonly Binomial _family;
    private readonly Slab<double> _logs,
        _z,
        _eta,
        _residuals,
        _curvatures;
    private readonly double[] _cumulative = new double[Powers];
    private (double Intercept, double Slope) _mode;

    /// <param name="job">Owns the working memory.</param>
    /// <param name="logs">Of what is transformed; NaN if it is missing.</param>
    /// <param name="outcome">0, 1 or NaN. A row without one still counts when the transform is standardised.</param>
    /// <param name="prior">On all three parameters.</param>
    public KappaPosterior(Job job, Slab<double> logs, Slab<double> outcome, KappaPrior prior)
    {
        Slab<double> ByRow() => job.Arena.Filled(logs.Length, 0.0);
        (_logs, _prior, _z, _eta, _residuals, _curvatures) = (logs, prior, ByRow(), ByRow(), ByRow(), ByRow());
        (Slab<double> y, Slab<double> counted) = (ByRow(), ByRow());
        for (int i = 0; i < logs.Length; i++)
        {
            if (!double.IsNaN(logs[i] + outcome[i]))
                (y[i], counted[i]) = (outcome[i], 1);
        }

        _family = new(y, counted);
        double[] density = new double[Powers];
        for (int k = 0; k < Powers; k++)
        {
            job.Checkpoint();
            density[k] = LogEvidence(Power(k));
        }

        double top = density.Max();
        for (int k = 1; k < Powers; k++)
            _cumulative[k] = _cumulative[k - 1] + Math.Exp(density[k - 1] - top) + Math.Exp(density[k] - top);
    }

    /// <summary>NaN if the transform overflowed at some power.</summary>
    public double Quantile(double share)
    {
        double wanted = share * _cumulative[^1];
        int k = Array.FindIndex(_cumulative, mass => mass >= wanted);
        return k < 1 ? double.NaN : Power(k - ((_cumulative[k] - wanted) / (_cumulative[k] - _cumulative[k - 1])));
    }

    /// <summary>Also leaves the transform, not yet standardised.</summary>
    public Standardization ScaleAt(double kappa)
    {
        for (int i = 0; i < _z.Length; i++)
            _z[i] = LipidColumn.BoxCox(_logs[i], kappa);
        return Standardization.Of(_z);
    }

    private double Power(double place) => double.Lerp(_prior.Least, _prior.Most, place / (Powers - 1));

    private double LogEvidence(double kappa)
    {
        Standardization scale = ScaleAt(kappa);
        if (!double.IsFinite(scale.Center + scale.Scale))
            return double.NaN;
        foreach (ref double value in _z)
            value = double.IsNaN(value) ? 0 : scale.Apply(value);
        (double precisionA, double precisionB) = (Math.Pow(_prior.InterceptSd, -2), Math.Pow(_prior.SlopeSd, -2));
        double Loss(double a, double b)
        {
            _eta.Span.Fill(a);
            Kernels.Add(b, _z, _eta);
            return _family.Evaluate(_eta, _residuals, _curvatures) + (((precisionA * a * a) + (precisionB * b * b)) / 2);
        }

        double loss = Loss(_mode.Intercept, _mode.Slope);
        for (int step = 0; ; step++)
        {
            (double a, double b) = _mode;
            double scoreA = TensorPrimitives.Sum<double>(_residuals) - (precisionA * a),
                scoreB = Kernels.Dot(_z, _residuals) - (precisionB * b),
                aa = TensorPrimitives.Sum<double>(_curvatures) + precisionA,
                ab = Kernels.Dot(_z, _curvatures),
                bb = Kernels.Square(_z, 0, _curvatures) + precisionB,
                determinant = (aa * bb) - (ab * ab),
                moveA = ((bb * scoreA) - (ab * scoreB)) / determinant,
                moveB = ((aa * scoreB) - (ab * scoreA)) / determinant;
            if (!((moveA * scoreA) + (moveB * scoreB) > 1e-13 * (1 + loss)) || step == MostSteps)
                return -loss - (Math.Log(determinant) / 2);
            double before = loss;
            for (double share = 1; share == 1 || (!(loss <= before) && share > 1e-12); share /= 2)
            {
                _mode = (a + (share * moveA), b + (share * moveB));
                loss = Loss(_mode.Intercept, _mode.Slope);
            }
        }
    }
}

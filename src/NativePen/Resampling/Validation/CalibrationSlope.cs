using NativePen.Families;

namespace NativePen.Resampling;

/// <summary>
/// The slope of the regression of an outcome on its predicted mean, both through the outcome's canonical link (Cox 1958).
/// </summary>
internal static class CalibrationSlope
{
    private const int MostSteps = 100;

    // A chance of exactly 0 or 1 has no logit.
    private const double Least = 1e-15;
    private const double Tolerance = 1e-10;

    /// <summary>NaN if there is no finite maximum, as when the predictions are constant or separate the classes.</summary>
    public static double Of(OutcomeKind kind, double[] means, double[] y, double[] weights)
    {
        double[] x = Array.ConvertAll(means, mean => Link(kind, mean));
        double total = weights.Sum();
        double Mean(IEnumerable<double> values) => values.Zip(weights, (value, weight) => value * weight).Sum() / total;
        double centre = Mean(x),
            scale = Math.Sqrt(Mean(x.Select(value => (value - centre) * (value - centre))));
        if (!(scale > 1e-12 * Math.Abs(centre)))
            return double.NaN;
        x = Array.ConvertAll(x, value => (value - centre) / scale);
        double outcome = Mean(y);
        return (kind == OutcomeKind.Continuous ? Mean(x.Zip(y, (a, b) => a * (b - outcome))) : Newton(kind, x, y, weights, outcome))
            / scale;
    }

    private static double Link(OutcomeKind kind, double mean) =>
        kind switch
        {
            OutcomeKind.Binary => Math.Log(Math.Max(mean, Least) / Math.Max(1 - mean, Least)),
            OutcomeKind.Count => Math.Log(Math.Max(mean, 1e-300)),
            _ => mean,
        };

    private static double Newton(OutcomeKind kind, double[] x, double[] y, double[] weights, double outcome)
    {
        (double a, double b) = (Link(kind, outcome), 0);
        for (int step = 0; step < MostSteps; step++)
        {
            (double g0, double g1, double h00, double h01, double h11) = (0, 0, 0, 0, 0);
            for (int i = 0; i < x.Length; i++)
            {
                double eta = a + (b * x[i]),
                    mean = kind == OutcomeKind.Binary ? Binomial.Mean(eta) : Math.Exp(eta),
                    curvature = weights[i] * (kind == OutcomeKind.Binary ? mean / (1 + Math.Exp(eta)) : mean),
                    residual = weights[i] * (kind == OutcomeKind.Binary ? (y[i] / (1 + Math.Exp(eta))) - ((1 - y[i]) * mean) : y[i] - mean);
                (g0, g1) = (g0 + residual, g1 + (residual * x[i]));
                (h00, h01, h11) = (h00 + curvature, h01 + (curvature * x[i]), h11 + (curvature * x[i] * x[i]));
            }

            double middle = h01 / h00,
                db = (g1 - (middle * g0)) / (h11 - (middle * h01)),
                da = (g0 / h00) - (middle * db),
                size = Math.Abs(da) + Math.Abs(db);
            if (!double.IsFinite(size))
                break;
            if (size < Tolerance * (1 + Math.Abs(b)))
                return b + db;
            double length = StepLength(t => Loss(kind, x, y, weights, a + (t * da), b + (t * db)), size);
            (a, b) = (a + (length * da), b + (length * db));
        }

        return double.NaN;
    }

    /// <summary>Halves a step until the loss falls. A short one is taken whole, since rounding would hide its gain.</summary>
    private static double StepLength(Func<double, double> loss, double size)
    {
        double length = 1,
            before = loss(0);
        while (length * size > 1e-4 && !(loss(length) <= before))
            length /= 2;
        return length;
    }

    private static double Loss(OutcomeKind kind, double[] x, double[] y, double[] weights, double a, double b)
    {
        double loss = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double eta = a + (b * x[i]),
                cumulant = kind == OutcomeKind.Binary ? Math.Max(eta, 0) + Math.Log(1 + Math.Exp(-Math.Abs(eta))) : Math.Exp(eta);
            loss += weights[i] * (cumulant - (y[i] * eta));
        }

        return loss;
    }
}

namespace NativePen.Tests;

/// <summary>A random problem, with its optimality conditions worked out from the definitions and the coefficients alone.</summary>
internal sealed class RandomGlm
{
    private readonly double[][] _x;
    private readonly double[] _y,
        _weights,
        _offset,
        _factors;

    /// <param name="seed">Also decides which of weights, an offset and unequal factors are used.</param>
    /// <param name="rows">Of x.</param>
    /// <param name="columns">Of x.</param>
    /// <param name="rho">The correlation of every pair of columns.</param>
    /// <param name="options">The rest of the settings.</param>
    public RandomGlm(int seed, int rows, int columns, double rho, PenGlmOptions options)
    {
        var random = new Random(seed);
        _x = random.Columns(rows, columns, rho);
        _y = random.Outcome(_x, options.Family);
        _weights = random.Next(2) == 0 ? random.Positives(rows) : [.. Enumerable.Repeat(1.0, rows)];
        _offset = random.Next(2) == 0 ? random.Normals(rows, 0, 0.3) : new double[rows];
        _factors =
            random.Next(2) == 0 && columns > 3
                ? [.. random.Positives(columns - 2), 0, double.PositiveInfinity]
                : [.. Enumerable.Repeat(1.0, columns)];
        Options = options with { Weights = _weights, Offset = _offset, PenaltyFactor = ColumnValues.InOrder(_factors) };
    }

    public PenGlmOptions Options { get; }

    public PenGlmFit Fit(int threads = 1) => PenGlm.Fit(_x.AsMatrix(), _y, Options, new() { Threads = threads });

    /// <summary>The most by which a fit misses its conditions, for a column of unit spread.</summary>
    public double Violation(PenGlmFit fit, int k)
    {
        bool isGaussian = Options.Family == Family.Gaussian,
            isConvex = Options.Penalty == Penalty.Lasso;
        bool isGlmnet = (Options.Convention ?? (isConvex ? Convention.Glmnet : Convention.Ncvreg)) == Convention.Glmnet;
        double total = _weights.Sum(),
            lambda = fit.Lambda[k],
            gamma = Options.Penalty == Penalty.Mcp ? 3 : 3.7;
        double Mean(Func<int, double> value) => Enumerable.Range(0, _y.Length).Sum(i => _weights[i] * value(i)) / total;
        double centreOfY = Options.Intercept ? Mean(i => _y[i] - _offset[i]) : 0;
        double ridgeScale = isGlmnet && isGaussian ? Math.Sqrt(Mean(i => Math.Pow(_y[i] - _offset[i] - centreOfY, 2))) : 1;
        double factorScale = isGlmnet ? _factors.Average(factor => double.IsInfinity(factor) ? 1 : factor) : 1;

        (double intercept, double[] beta) = fit.Coefficients(lambda);
        double[] eta = [.. _offset.Select((offset, i) => offset + intercept + beta.Select((b, j) => b * _x[j][i]).Sum())];
        double[] mu = isGaussian ? eta : Array.ConvertAll(eta, value => 1 / (1 + Math.Exp(-value)));
        double worst = Math.Abs(Options.Intercept ? Mean(i => _y[i] - mu[i]) : intercept);
        foreach ((int j, double[] column) in _x.Index())
        {
            double mean = Mean(i => column[i]),
                deviation = Math.Sqrt(Mean(i => Math.Pow(column[i] - mean, 2)));
            double scale = Options.Standardize ? deviation : 1,
                b = beta[j] * scale;
            double Z(int i) => (column[i] - (Options.Intercept ? mean : 0)) / scale;
            double stretch =
                Options.Rescale ?? !isGlmnet ? Mean(i => (isGaussian ? 1 : Math.Max(mu[i] * (1 - mu[i]), 1e-4)) * Z(i) * Z(i)) : 1;
            double score = Mean(i => Z(i) * (_y[i] - mu[i])),
                strength = lambda * _factors[j] / factorScale,
                level = Options.Alpha * strength;
            double size = stretch * Math.Abs(b),
                slope = Options.Penalty switch
                {
                    Penalty.Mcp => Math.Max(level - (size / gamma), 0),
                    Penalty.Scad => Math.Min(level, Math.Max((gamma * level) - size, 0) / (gamma - 1)),
                    _ => level,
                };
            double missed =
                double.IsInfinity(_factors[j]) ? Math.Abs(b)
                : b == 0 ? Math.Abs(score) - level
                : Math.Abs(score - (Math.Sign(b) * (slope + ((1 - Options.Alpha) * strength / ridgeScale * size))));
            worst = Math.Max(worst, missed / Math.Sqrt(Mean(i => Z(i) * Z(i))));
        }

        return worst;
    }
}

using MathNet.Numerics;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.Exposures;

/// <summary>One column's test of a straight line, and its curve. All is NaN or empty if it was not tested.</summary>
/// <param name="Chisq">The statistic.</param>
/// <param name="Df">Its degrees of freedom.</param>
/// <param name="Cut">Where a step best imitates the curve.</param>
/// <param name="Grid">Values of the column, evenly over its range.</param>
/// <param name="Curve">The log hazard ratio at each, against the mean over rows.</param>
/// <param name="StandardErrors">Of those.</param>
internal sealed record Shape(double Chisq, double Df, double Cut, double[] Grid, double[] Curve, double[] StandardErrors)
{
    public static readonly Shape Untested = new(double.NaN, double.NaN, double.NaN, [], [], []);

    /// <summary>Why the test is not what was asked for, or null.</summary>
    public string? Doubt { get; init; }

    public double PValue => double.IsNaN(Chisq) ? Chisq : SpecialFunctions.GammaUpperRegularized(Df / 2, Chisq / 2);
}

/// <summary>Turns each column whose effect on the hazard is not linear into an indicator of lying above a cut.</summary>
/// <param name="Cuts">NaN for a column that stays as it is.</param>
internal sealed record ShapeScreen(double[] Cuts)
{
    public const int GridPoints = 101;

    private const int FewestDistinctValues = 10;
    private const double MostDf = 12;

    // As in the survival package's pspline.
    private const double IntervalsPerDf = 2.5;

    // A straight line takes 1, so less than this leaves nothing to test.
    private const double LeastDf = 1.5;

    public static (ShapeScreen Map, Shape[] Shapes) Learn(Job job, ExposureColumns x, Predictors y, double df, double level)
    {
        job.Dialect.Require(df is >= 2 and <= MostDf, "df", df, $"from 2 to {MostDf}");
        job.Dialect.RequireShare("level", level);
        (CoxDistribution cox, Response response) = ReadOutcome(job, x, y);
        var shapes = new Shape[x.Count];
        job.For(
            x.Count,
            10000.0 * x.Rows * x.Count,
            j =>
            {
                using Job part = job.Worker(1.0 / x.Count);
                shapes[j] = Examine(part, x, j, cox, response, df);
                part.Report(1);
            }
        );
        foreach (var doubted in Enumerable.Range(0, x.Count).Where(j => shapes[j].Doubt is not null).GroupBy(j => shapes[j].Doubt))
        {
            string others = doubted.Count() > 1 ? $" (and {Dialect.Count(doubted.Count() - 1, "other")})" : "";
            job.Warn($"{job.Dialect.Name("x")}: {x.Design.Describe(doubted.First())}{others} {doubted.Key}");
        }

        return (new([.. shapes.Select(shape => shape.PValue < level ? shape.Cut : double.NaN)]), shapes);
    }

    public Matrix Apply(ExposureColumns x) =>
        x.Map(
            (j, _, value) =>
                double.IsNaN(Cuts[j]) ? value
                : value > Cuts[j] ? 1
                : 0
        );

    private static (CoxDistribution Cox, Response Response) ReadOutcome(Job job, ExposureColumns x, Predictors y)
    {
        Source outcome = Survival.Open(job, x.Source, y, allowStart: true);
        var sample = Sample.Choose(job, dropMissing: false, weights: null, outcome);
        bool[] missing = new bool[x.Rows];
        outcome.MarkMissing(missing);
        if (Array.IndexOf(missing, true) is int row and >= 0)
            throw job.Refuse(
                "y",
                $"is missing, or stops no later than it starts, in row {job.Dialect.Position(row)}. Leave such rows out."
            );
        return new CoxDistribution(CoxTies.Efron).Observe(job, Survival.Read(job, y, outcome, sample.Rows), sample, default);
    }

    private static Shape Examine(Job job, ExposureColumns x, int column, CoxDistribution cox, Response response, double df)
    {
        Slab<double> values = x[column],
            sorted = x.Sorted(job.Arena, column),
            weights = job.Arena.Take<double>(x.Rows);
        if (Enumerable.Range(1, sorted.Length - 1).Count(i => sorted[i] > sorted[i - 1]) + 1 < FewestDistinctValues)
            return Shape.Untested;
        for (int i = 0; i < weights.Length; i++)
            weights[i] = double.IsNaN(values[i]) ? 0 : 1;
        if (cox.Objection(response, weights) is not null)
            return Shape.Untested with { Doubt = "was not tested: where it was measured, no row outlives an event." };

        int intervals = (int)Math.Round(IntervalsPerDf * df);
        CubicBasis At(ReadOnlySpan<double> points) => new(job.Arena, points, sorted[0], sorted[^1], intervals);
        CubicBasis basis = At(values);
        PartialLikelihood likelihood = cox.Likelihood(job.Arena, weights);
        var spline = new CoxSpline(job, likelihood, basis);
        if (!spline.Fit(df) || !(spline.Df > LeastDf))
            return Shape.Untested with { Doubt = "was not tested: its spline has no finite optimum, or too little information." };

        double[] grid = Generate.LinearSpaced(GridPoints, sorted[0], sorted[^1]),
            means = basis.Project(likelihood.Weights),
            coefficients = spline.Coefficients;
        double[][] centred = Array.ConvertAll(
            grid,
            point => At([point]).Project([1]).Zip(means, (height, mean) => height - mean).ToArray()
        );
        double[] curve = Array.ConvertAll(centred, heights => Kernels.Dot(heights, coefficients));
        Slab<double> fitted = job.Arena.Take<double>(sorted.Length);
        At(sorted).Combine(coefficients, fitted);
        bool isShort = spline.Df < df - 0.01;
        return new(
            spline.NonLinearity(),
            (isShort ? spline.Df : df) - 1,
            BestCut(sorted, fitted),
            grid,
            curve,
            Array.ConvertAll(centred, spline.StandardError)
        )
        {
            Doubt = isShort ? "is too skewed for that many degrees of freedom, so its test has fewer. Take logs first." : null,
        };
    }

    /// <summary>
    /// Of the quantiles 0.10, 0.15, ..., 0.90, the first whose indicator has the largest squared correlation with the curve.
    /// </summary>
    private static double BestCut(Slab<double> sorted, Slab<double> curve)
    {
        (double mean, double best, double bestCut, double sum) = (Standardization.Of(curve).Center, -1, double.NaN, 0);
        for (int twentieth = 2, below = 0; twentieth <= 18; twentieth++)
        {
            (long place, long rest) = Math.DivRem((sorted.Length - 1L) * twentieth, 20);
            double cut = sorted[(int)place] + (rest / 20.0 * (sorted[(int)place + 1] - sorted[(int)place]));
            for (; below < sorted.Length && sorted[below] <= cut; below++)
                sum += curve[below] - mean;
            double explained = below < sorted.Length ? sum * sum / below / (sorted.Length - below) : -1;
            (best, bestCut) = explained > best ? (explained, cut) : (best, bestCut);
        }

        // Nine tenths of the values may equal the largest.
        return best < 0 ? sorted[sorted.Span.IndexOf(sorted[^1]) - 1] : bestCut;
    }
}

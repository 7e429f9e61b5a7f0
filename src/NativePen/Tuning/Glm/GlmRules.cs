using NativePen.Data;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>What a convention says about a path: its default grid, and when it ends.</summary>
internal abstract class GlmRules(GlmSettings settings, int columns, double nullLoss) : IPathRules
{
    private readonly HashSet<int> _everActive = [];

    public virtual double LeastLoss => 0;

    public int MostEverActive => settings.Options.Pmax ?? DefaultPmax;

    protected GlmSettings Settings => settings;

    protected PenGlmOptions Options => settings.Options;

    protected int Columns => columns;

    protected virtual int DefaultPmax => columns;

    public static GlmRules For(GlmSettings settings, int columns, double nullLoss) =>
        settings.Convention == Convention.Glmnet ? new Glmnet(settings, columns, nullLoss) : new Ncvreg(settings, columns, nullLoss);

    /// <summary>The end of the default grid, as a share of its start.</summary>
    public static double Ratio(GlmSettings settings, int rows, int columns) =>
        settings.Options.LambdaMinRatio
        ?? (settings.Convention == Convention.Glmnet ? (rows < columns ? 0.01 : 1e-4) : (rows > columns ? 0.001 : 0.05));

    /// <summary>The factors in force.</summary>
    public static double[] Scale(Convention convention, double[] factors) =>
        convention == Convention.Glmnet ? PenaltyFactors.Scaled(factors) : factors;

    /// <param name="pull">The least alpha lambda at which nothing enters.</param>
    /// <param name="rows">The number used.</param>
    /// <param name="hasUnpenalized">Whether any column is unpenalised.</param>
    public abstract double[] DefaultGrid(double pull, int rows, bool hasUnpenalized);

    public abstract bool IsEnough(IReadOnlyList<PathPoint> points);

    public PathEnd? Reject(PathPoint point)
    {
        if (MostEverActive >= columns)
            return null;
        foreach (int column in point.Columns[..Df(point)])
            _everActive.Add(column);
        return _everActive.Count > MostEverActive ? PathEnd.TooManyActive : null;
    }

    public double DevRatio(PathPoint point) => nullLoss > 0 ? 1 - (point.Loss / nullLoss) : 0;

    /// <summary>The intercept, if there is one, is the view's last column.</summary>
    protected int Df(PathPoint point) => point.Columns.Length - (point.Columns is [.., int last] && last == columns ? 1 : 0);

    private sealed class Glmnet(GlmSettings settings, int columns, double nullLoss) : GlmRules(settings, columns, nullLoss)
    {
        protected override int DefaultPmax => Options.Dfmax is int most ? (int)Math.Min((2L * most) + 20, Columns) : Columns;

        public override double[] DefaultGrid(double pull, int rows, bool hasUnpenalized) =>
            Grids.LogSpaced(pull / Math.Max(Options.Alpha, 0.001), Math.Max(Ratio(Settings, rows, Columns), 1e-6), Options.Nlambda);

        public override bool IsEnough(IReadOnlyList<PathPoint> points)
        {
            if (Settings.Lambda is not null || points.Count < Math.Max(Options.Mnlam, 2))
                return false;
            double explained = DevRatio(points[^1]),
                gain = explained - DevRatio(points[^2]);
            // A non-convex path has flat stretches, so small gains do not end it.
            bool isFlat =
                Settings.Gamma is null && Options.Fdev > 0 && gain < Options.Fdev * (Options.Family == Family.Gaussian ? explained : 1);
            return Df(points[^1]) > Options.Dfmax || explained > Options.Devmax || isFlat;
        }
    }

    private sealed class Ncvreg(GlmSettings settings, int columns, double nullLoss) : GlmRules(settings, columns, nullLoss)
    {
        public override double LeastLoss { get; } = settings.Options.Family == Family.Gaussian ? 0 : 0.02 * nullLoss;

        public override double[] DefaultGrid(double pull, int rows, bool hasUnpenalized)
        {
            double top = pull / Options.Alpha,
                ratio = Ratio(Settings, rows, Columns);
            double[] grid =
                ratio > 0 || Options.Nlambda == 1
                    ? Grids.LogSpaced(top, ratio, Options.Nlambda)
                    : [.. Grids.LogSpaced(top, 0.001, Options.Nlambda - 1), 0];
            if (hasUnpenalized)
                grid[0] *= 1.000001;
            return grid;
        }

        public override bool IsEnough(IReadOnlyList<PathPoint> points) => Df(points[^1]) > Options.Dfmax;
    }
}

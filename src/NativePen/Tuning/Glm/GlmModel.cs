using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;

namespace NativePen.Tuning;

/// <summary>
/// A problem as the solver sees it, for the rows of positive weight. With K outputs, coefficient j K + k is column j's in output k, and
/// the intercepts are those of one more column.
/// </summary>
internal sealed class GlmModel
{
    private const double MostDecades = 120;

    private readonly bool _isGrouped;

    /// <param name="job">Owns the working memory.</param>
    /// <param name="problem">The data.</param>
    /// <param name="foldWeights">Empty for the full fit.</param>
    public GlmModel(Job job, GlmProblem problem, Slab<double> foldWeights = default)
    {
        GlmSettings settings = problem.Settings;
        (Problem, IsFold, Outputs) = (problem, !foldWeights.IsEmpty, problem.Response.Outputs);
        _isGrouped = settings.IsGrouped && Outputs > 1;
        Weights = Sample.Shares(job.Arena, IsFold ? foldWeights : problem.Response.Sample.Weights);
        Rows = Weights.Length - Weights.Span.Count(0.0);
        Moments = IsFold ? Moments.Measure(job, problem.Design.Store, Weights) : problem.Moments;
        View = new(job, problem.Design.Store, Moments, settings.IsCentred, settings.Options.Standardize);
        Columns = Outputs == 1 ? View : new StackedColumns(job, View, Outputs, isCoupled: settings.Traits.IsSymmetric);
        Posed = problem.Distribution.Pose(job, problem.Response, Weights, settings.HasIntercept);
        if (_isGrouped && !settings.Options.Standardize)
            RequireNormsInRange(job);
        if (Posed.Scales.All(scale => scale == 1))
            return;
        double[] squares =
        [
            .. Posed.Scales.Select((_, k) => Kernels.Square(Posed.Y.Slice(k * Weights.Length, Weights.Length), 0, Weights)),
        ];
        LossScale = squares.Zip(Posed.Scales, (square, scale) => square * scale * scale).Sum() / squares.Sum();
    }

    public GlmProblem Problem { get; }

    public bool IsFold { get; }

    public int Outputs { get; }

    /// <summary>Those of positive weight.</summary>
    public int Rows { get; }

    /// <summary>They sum to 1.</summary>
    public Slab<double> Weights { get; }

    public Moments Moments { get; }

    public StandardizedColumns View { get; }

    public IColumns Columns { get; }

    public Posed Posed { get; }

    public Slab<double> Offset => Posed.Offset;

    /// <summary>What the solver's losses are reported times. Scaled responses keep the null deviance of the given ones, as in glmnet.</summary>
    public double LossScale { get; } = 1;

    /// <summary>Empty if the model has none.</summary>
    public int[] InterceptBlocks => Problem.Settings.HasIntercept ? Blocks([View.Intercept]) : [];

    /// <summary>The solver's blocks for some columns of the data.</summary>
    public int[] Blocks(IEnumerable<int> columns) =>
        _isGrouped ? [.. columns] : [.. columns.SelectMany(j => Enumerable.Range(j * Outputs, Outputs))];

    /// <summary>What turns a coefficient of the solver's into one of the data's.</summary>
    public double Factor(int coefficient) => View.Factor(coefficient / Outputs) * Posed.Scales[coefficient % Outputs];

    public Precision Precision(PenGlmOptions options) => new(options.Thresh / Math.Pow(View.Inflation, 2), options.Maxit, Posed.Curvature);

    public TResult Bind<TResult>(Job job, IFamilyUser<TResult> user) => Problem.Distribution.Bind(job.Arena, Posed.Y, Weights, user);

    public PenaltyPlan Plan(Job job, double[] factors, double alpha)
    {
        int width = _isGrouped ? 1 : Outputs;
        Slab<double> byBlock = job.Arena.Filled(View.Count * width, Problem.Settings.Traits.HasIntercept ? 0 : double.PositiveInfinity);
        for (int block = 0; block < factors.Length * width; block++)
            byBlock[block] = factors[block / width];
        return new(byBlock, alpha)
        {
            BlockStarts = _isGrouped ? job.Arena.Copy<int>([.. Enumerable.Range(0, View.Count + 1).Select(j => j * Outputs)]) : default,
            Lower = Bounds(job.Arena, Problem.Limits?.Lower, double.NegativeInfinity),
            Upper = Bounds(job.Arena, Problem.Limits?.Upper, double.PositiveInfinity),
        };
    }

    /// <summary>Undoes all centring and scaling.</summary>
    public SparsePath ToPath(Job job, IReadOnlyList<PathPoint> points, PenaltyPlan plan, bool isConvex)
    {
        using var arena = new Arena();
        PathTraits traits = Problem.Settings.Traits;
        if (traits.IsSymmetric)
            points = [.. points.Select(point => SymmetricFits.Centre(arena, point, plan, Outputs, isConvex))];
        int[] starts = Starts(job, points),
            next = [.. starts];
        (Memory<int> columnMemory, Memory<double> valueMemory) = (job.NewResult<int>(starts[^1]), job.NewResult<double>(starts[^1]));
        Span<int> columns = columnMemory.Span;
        Span<double> values = valueMemory.Span;
        double[] intercepts = [.. points.SelectMany(_ => Posed.Shifts)];
        foreach ((int lambda, PathPoint point) in points.Index())
        {
            for (int i = 0; i < point.Columns.Length; i++)
            {
                (int column, int output) = Math.DivRem(point.Columns[i], Outputs);
                int fit = (lambda * Outputs) + output;
                double value = point.Values[i] * Factor(point.Columns[i]);
                intercepts[fit] += column == View.Intercept ? value : -value * View.Centre(column);
                if (column == View.Intercept)
                    continue;
                // A coefficient at its limit is reported as exactly that, whatever the scaling rounded it to.
                if (Problem.Limits is Limits limits)
                {
                    value =
                        point.Values[i] <= plan.Lower[point.Columns[i]] ? limits.Lower[column]
                        : point.Values[i] >= plan.Upper[point.Columns[i]] ? limits.Upper[column]
                        : Math.Clamp(value, limits.Lower[column], limits.Upper[column]);
                }

                (columns[next[fit]], values[next[fit]++]) = (column, value);
            }

            if (traits.IsSymmetric)
                SymmetricFits.CentreIntercepts(intercepts.AsSpan(lambda * Outputs, Outputs));
        }

        if (!traits.HasIntercept)
            Array.Clear(intercepts);
        return new(View.Intercept, intercepts, starts, columnMemory, valueMemory) { Outputs = Outputs };
    }

    /// <summary>Norms square the scores, which go as a column's spread times that of y, and the coefficients, which go as the ratio.</summary>
    private void RequireNormsInRange(Job job)
    {
        double decades = Math.Abs(Math.Log10(Norms.Largest(Posed.Y)));
        for (int j = 0; j < View.Intercept; j++)
        {
            if (Moments.Varies(j) && decades + Math.Abs(Math.Log10(View.Spread(j))) > MostDecades)
                throw job.Refuse(
                    "x",
                    $"{Problem.Design.Describe(j)} is on too extreme a scale to be left as it is. Rescale or standardise it."
                );
        }
    }

    private int[] Starts(Job job, IReadOnlyList<PathPoint> points)
    {
        if (points.Sum(point => (long)point.Columns.Length + Outputs) > Array.MaxLength)
            throw job.Refuse("lambda", $"the path has over {Array.MaxLength} non-zero coefficients. Use fewer values.");
        int[] starts = new int[(points.Count * Outputs) + 1];
        foreach ((int lambda, PathPoint point) in points.Index())
        {
            foreach (int coefficient in point.Columns)
                starts[(lambda * Outputs) + (coefficient % Outputs) + 1] += coefficient / Outputs == View.Intercept ? 0 : 1;
        }

        for (int fit = 1; fit < starts.Length; fit++)
            starts[fit] += starts[fit - 1];
        return starts;
    }

    private Slab<double> Bounds(Arena arena, double[]? limits, double none)
    {
        if (limits is null)
            return default;
        Slab<double> bounds = arena.Filled(Columns.Count, none);
        for (int coefficient = 0; coefficient < limits.Length * Outputs; coefficient++)
        {
            if (Factor(coefficient) > 0)
                bounds[coefficient] = limits[coefficient / Outputs] / Factor(coefficient);
        }

        return bounds;
    }
}

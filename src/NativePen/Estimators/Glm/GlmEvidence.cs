using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>
/// The data that made a fit, read again and checked against it, to give residuals, scores and information along the path.
/// </summary>
internal sealed class GlmEvidence : IFamilyUser<GlmEvidence.Evaluator>
{
    // Data are the fit's if they give its deviance to this share.
    private const double DevianceTolerance = 1e-6;

    private readonly Job _job;
    private readonly GlmModel _model;
    private readonly Evaluator _evaluate;
    private readonly Slab<int> _columns;
    private readonly Slab<double> _eta,
        _residuals,
        _curvatures;

    public GlmEvidence(Job job, PenGlmFit fit, Predictors x, Observations given)
    {
        NewRows.RequireOffsetAsInFit(job, fit.HasOffset, "offset", given.Offset?.Variables.FirstOrDefault());
        var settings = GlmSettings.From(job.Dialect, fit.Options);
        Source source = Design.OpenNew(job, "x", x, fit.Schema);
        (Distribution distribution, Response response) = settings.Family.Distribution.Observe(
            job,
            source,
            given with
            {
                DropMissing = fit.Dropped.Count > 0,
            }
        );
        if (response.Y.Length != fit.Nobs || response.Outputs != fit.Outputs)
            throw Mismatch(job, fit);
        var design = Design.Apply(job, source, response.Sample.Rows, fit.Schema);
        var moments = Moments.Measure(job, design.Store, Sample.Shares(job.Arena, response.Sample.Weights));
        Problem = new(settings, source, design, distribution, response, moments, fit.PenaltyFactor, null)
        {
            Limits = fit.Limits,
            HasFinalFactors = true,
        };

        (_job, _model) = (job, new(job, Problem));
        _evaluate = _model.Bind(job, this);
        _columns = job.Arena.Copy<int>([.. Enumerable.Range(0, fit.Schema.ColumnCount)]);
        (_eta, _residuals, _curvatures) = (
            job.Arena.Take<double>(response.Targets.Length),
            job.Arena.Take<double>(response.Targets.Length),
            job.Arena.Take<double>(response.Targets.Length)
        );
        (Scores, Informations) = (job.Arena.Take<double>(_columns.Length), job.Arena.Take<double>(_columns.Length));

        double deviance =
            2 * _model.LossScale * TensorPrimitives.Sum<double>(response.Sample.Weights) * Evaluate(fit.Path, fit.Path.Lambdas - 1);
        if (!(Math.Abs(deviance - fit.Deviance[^1]) <= DevianceTolerance * Math.Max(fit.Nulldev, deviance)))
            throw Mismatch(job, fit);
    }

    /// <summary>As <see cref="IFamily.Evaluate"/>.</summary>
    internal delegate double Evaluator(ReadOnlySpan<double> eta, Span<double> residuals, Span<double> curvatures);

    /// <summary>With the fit's settings, and its factors as they were in force.</summary>
    public GlmProblem Problem { get; }

    public StandardizedColumns View => _model.View;

    /// <summary>For each of the view's columns, as a mean over rows.</summary>
    public Slab<double> Scores { get; }

    /// <summary>Likewise, for unit dispersion.</summary>
    public Slab<double> Informations { get; }

    /// <summary>Sets the scores and informations to those of one fit with one output.</summary>
    /// <param name="path">The fits.</param>
    /// <param name="fit">Its position.</param>
    /// <param name="wholeHessian">For Cox, whether to use the whole Hessian in eta and not its diagonal.</param>
    public void MoveTo(SparsePath path, int fit, bool wholeHessian = false)
    {
        Evaluate(path, fit);
        View.Products(_columns, _residuals, Scores);
        using var arena = new Arena();
        PartialLikelihood? cox = (Problem.Distribution as CoxDistribution)?.Likelihood(arena, _model.Weights);
        cox?.Evaluate(_eta, _residuals, _curvatures);
        cox?.Diagonal(_curvatures);
        View.Squares(_columns, _curvatures, Informations);
        if (cox is not null && wholeHessian)
            UseWholeHessian(arena, cox);
    }

    /// <summary>As the rows used by lambdas. A Cox model's are those of Poisson counts with the expected numbers of events.</summary>
    public Matrix DevianceResiduals(SparsePath path)
    {
        Response response = Problem.Response;
        int rows = response.Y.Length;
        bool isCox = Problem.Distribution is CoxDistribution;
        Distribution distribution = isCox ? new PoissonDistribution() : Problem.Distribution;
        Memory<double> values = _job.NewResult<double>((long)rows * path.Count);
        for (int k = 0; k < path.Count; k++)
        {
            _job.Checkpoint();
            Evaluate(path, k);
            path.Predict(k, Problem.Design.Store, response.Offset, _eta);
            for (int i = 0; isCox && i < rows; i++)
                _eta[i] = Math.Log(Math.Max(response.Y[i] - (_residuals[i] / _model.Weights[i]), double.Epsilon));
            Span<double> column = values.Span.Slice(k * rows, rows);
            distribution.Deviances(response.Y, _eta, column);
            distribution.Means(_eta, 1);
            for (int i = 0; i < rows; i++)
                column[i] = Math.CopySign(Math.Sqrt(response.Sample.Weights[i] * column[i]), response.Y[i] - _eta[i]);
        }

        return new(values, rows, path.Count);
    }

    Evaluator IFamilyUser<Evaluator>.Use<TFamily>(TFamily family) =>
        (eta, residuals, curvatures) => family.Evaluate(eta, residuals, curvatures);

    private static InputException Mismatch(Job job, PenGlmFit fit)
    {
        string weights = fit.IsWeighted ? $" and {job.Dialect.Name("weights")}" : "",
            strata = fit.IsStratified ? $" and {job.Dialect.Name("strata")}" : "";
        return job.Refuse("x", $"with {job.Dialect.Name("y")}{weights}{strata}, is not the data that made the fit.");
    }

    private void UseWholeHessian(Arena arena, PartialLikelihood cox)
    {
        Slab<double> one = arena.Filled(1, 1.0),
            column = arena.Take<double>(_eta.Length),
            image = arena.Take<double>(_eta.Length);
        double OverAllRows(int j)
        {
            column.Span.Clear();
            View.AddCombination(_columns.Slice(j, 1), one, column);
            cox.Multiply(column, image);
            return Kernels.Dot(column, image);
        }

        var stored = Problem.Design.Store as SparseMatrix;
        SparseInformation? sparse = stored is null ? null : cox.ForSparseColumns(arena);
        foreach (int j in Enumerable.Range(0, _columns.Length).Where(j => Informations[j] > 0))
        {
            _job.Checkpoint();
            double whole = sparse?.Of(stored!.Column(j), View.Factor(j)) ?? OverAllRows(j);
            // A column that is constant within strata has none, but for rounding.
            Informations[j] = whole > 1e-10 * Informations[j] ? whole : 0;
        }
    }

    private double Evaluate(SparsePath path, int lambda)
    {
        (Posed posed, int rows) = (_model.Posed, _model.Weights.Length);
        path.PredictAll(lambda, Problem.Design.Store, default, _eta);
        for (int i = 0; i < _eta.Length; i++)
            _eta[i] = (_eta[i] - posed.Shifts[i / rows]) / posed.Scales[i / rows];
        Kernels.Add(1, posed.Offset, _eta[..posed.Offset.Length]);
        return _evaluate(_eta, _residuals, _curvatures);
    }
}

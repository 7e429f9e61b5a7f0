using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;
using NativePen.Solvers;
using NativePen.Tuning;

namespace NativePen.Estimators.Glm;

/// <summary>The data that made an unweighted fit, read again to give each column's score and information along the path.</summary>
internal sealed class GlmEvidence : IFamilyUser<double>
{
    private readonly DenseMatrix _x;
    private readonly Distribution _distribution;
    private readonly Response _response;
    private readonly Slab<int> _columns;
    private readonly Slab<double> _weights,
        _eta,
        _residuals,
        _curvatures;

    public GlmEvidence(Job job, PenGlmFit fit, Predictors x, Predictors y, Variable? offset)
    {
        NewRows.RequireOffsetAsInFit(job, fit.Model.HasOffset, "offset", offset);
        _distribution = Distribution.Of(fit.Family);
        Source source = Design.OpenNew(job, "x", x, fit.Schema);
        var options = new PenGlmOptions { Offset = offset, DropMissing = fit.Dropped.Length > 0 };
        _response = GlmProblem.ReadResponse(job, _distribution, source, y, options);
        _x = Design.Apply(job, source, _response.Sample.Rows, fit.Schema).Matrix;
        _weights = Sample.Shares(job.Arena, _response.Sample.Weights);
        View = new(job, _x, Moments.Measure(job, _x, _weights), fit.Intercept, fit.Standardize);
        _columns = job.Arena.Copy<int>([.. Enumerable.Range(0, _x.Columns)]);
        (_eta, _residuals, _curvatures) = (
            job.Arena.Take<double>(_x.Rows),
            job.Arena.Take<double>(_x.Rows),
            job.Arena.Take<double>(_x.Rows)
        );
        (Scores, Informations) = (job.Arena.Take<double>(_x.Columns), job.Arena.Take<double>(_x.Columns));

        double deviance = 2 * _x.Rows * Evaluate(fit.Path, fit.Path.Count - 1);
        if (_x.Rows != fit.Nobs || !(Math.Abs(deviance - fit.Deviance[^1]) <= 1e-4 * fit.Nulldev))
            throw job.Refuse("x", $"with {job.Dialect.Name("y")}, is not the data that made the fit.");
    }

    public StandardizedColumns View { get; }

    /// <summary>For each of the view's columns, as a mean over rows.</summary>
    public Slab<double> Scores { get; }

    /// <summary>Likewise, for unit dispersion.</summary>
    public Slab<double> Informations { get; }

    /// <summary>Sets the scores and informations to those of one fit.</summary>
    public void MoveTo(SparsePath path, int fit)
    {
        Evaluate(path, fit);
        View.Products(_columns, _residuals, Scores);
        View.Squares(_columns, _curvatures, Informations);
    }

    double IFamilyUser<double>.Use<TFamily>(TFamily family) => family.Evaluate(_eta, _residuals, _curvatures);

    private double Evaluate(SparsePath path, int fit)
    {
        path.Predict(fit, _x, _response.Offset, _eta);
        return _distribution.Bind(_response.Y, _weights, this);
    }
}

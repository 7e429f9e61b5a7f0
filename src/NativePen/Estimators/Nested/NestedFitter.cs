using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>Fits the grid to all rows, and chooses among its cells.</summary>
internal sealed class NestedFitter
{
    private readonly Job _job;
    private readonly NestedProblem _problem;
    private readonly Cell[] _cells;

    /// <summary>The job owns the data, and gets <paramref name="share"/> of its progress from this fit.</summary>
    public NestedFitter(Job job, NestedData data, NestedSettings settings, double share)
    {
        (_job, Data) = (job, data);
        _problem = new(job, data, settings, data.AllRows());
        _problem.Treatment?.RequireEveryArm(job, _problem.X, _problem.Rows, _problem.Labels);
        using Job part = job.Part(share);
        var grid = new NestedGrid(part, _problem);
        Cell[][] chains = grid.Run(part, grid.Plan());
        _cells = [.. chains.SelectMany(chain => chain)];
        Chains = Array.ConvertAll(
            chains,
            chain => new Chain(Array.ConvertAll(chain, cell => new Strength(cell.Summary.Lambda1, cell.Summary.Lambda2)), IsDefault: false)
        );
        Eligible = FindEligible();
    }

    public NestedData Data { get; }

    /// <summary>As far as they went.</summary>
    public Chain[] Chains { get; }

    /// <summary>The cells that may be chosen.</summary>
    public int[] Eligible { get; }

    public static PsnrFit Fit(Job job, Predictors x, PsnrOutcome y, PsnrOptions options)
    {
        var data = NestedData.Read(job, x, y, options.DropMissing);
        var fitter = new NestedFitter(job, data, NestedSettings.From(job, data, options), 1);
        PsnrFit fit = fitter.ToFit();
        fitter.WarnOfSeparation(fit.Index);
        return fit;
    }

    public void WarnOfSeparation(params int[] chosen) =>
        SeparationChecks.WarnOfQuasiSeparation(_job, _problem, chosen.Select(k => _cells[k]));

    public PsnrFit ToFit()
    {
        PsnrOptions options = _problem.Settings.Options;
        var path = Cell.ToPath(_job, _problem, _cells);
        var model = new NestedModel(options.Link, _problem.Labels, Data.Design.Schema, _problem.Treatment, path);
        return new(model, Eligible.MinBy(k => _cells[k].Summary.Criterion))
        {
            Grid = Array.ConvertAll(_cells, cell => cell.Summary),
            Nobs = _problem.Rows.Met,
            Nevents = _problem.Rows.Passes,
            Options = options,
            PenaltyFactor = _problem.Factors,
            Dropped = Data.Sample.Dropped,
            Warnings = _job.Warnings,
        };
    }

    private int[] FindEligible()
    {
        bool mustNest = _problem.Settings.Options.Nested;
        int[] allowed = [.. Enumerable.Range(0, _cells.Length).Where(k => !mustNest || _cells[k].Summary.Nested)];
        if (allowed.Length == 0)
            throw _job.Refuse("nested", $"no cell has nested supports. Add larger values of {_job.Dialect.Name("lambda2")}.");
        if (Array.FindAll(allowed, k => _cells[k].Summary.Converged) is [_, ..] converged)
            return converged;
        _job.Warn("No cell that could be chosen converged, so the coefficients are only where the solver stopped.");
        return allowed;
    }
}

using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Estimators.Frailty;

/// <summary>Fits the path of the cell that tuning chose, refits it, and puts both on the caller's scale.</summary>
/// <param name="job">Does the work.</param>
/// <param name="owner">Keeps the results, which may outlive <paramref name="job"/>.</param>
/// <param name="problem">The data.</param>
internal sealed class FrailtyFitter(Job job, Job owner, FrailtyProblem problem)
{
    // The ridge that chose the model flattens the baseline too much to predict with.
    private const double CalibrationRidge = 0.01;

    private readonly GroupScaling _scaling = problem.Scaling;
    private readonly Spells _spells = problem.Spells;

    public static DiscnetFit Fit(Job job, FrailtyProblem problem)
    {
        using Job tuning = job.Part(0.6);
        DiscnetCell[] cells = FrailtyTuner.Tune(tuning, problem);
        using Job fitting = job.Part(0.4);
        job.MarkReported();
        return new FrailtyFitter(fitting, job, problem).Finish(cells);
    }

    public DiscnetFit Finish(DiscnetCell[] cells)
    {
        int winner = FrailtyTuner.Winner(cells);
        DiscnetCell cell = cells[winner];
        (DiscnetPath path, FrailtyState chosen) = Trace(cell);
        DiscnetRefit refit = RefitAt(cell.NuS, PathWalker.Selected(_scaling, chosen, cell.Lambda));
        int index = path.Grid.AsSpan().IndexOf(cell.Lambda);
        cells[winner] = cell with
        {
            Df = path.Df[index],
            Sigma2 = chosen.Sigma2,
            Bic = refit.Bic,
            Converged = path.Converged[index] && refit.Converged,
        };
        return new(path, refit, cells, winner, new(problem)) { Index = index, Warnings = job.Warnings };
    }

    public DiscnetRefit RefitAt(double nuS, int[] groups)
    {
        using Job scratch = job.Part(0);
        var refit = Refit.Of(scratch, problem, nuS, groups);
        if (refit.State.Groups.Length < groups.Length)
        {
            string dropped = Describe(_scaling.Columns(groups.Except(refit.State.Groups)));
            job.Warn($"The refit leaves out {dropped}, as collinear with earlier columns or with the baseline.");
        }

        if (problem.Options.Refit == DiscnetRefitMethod.Aghq)
            refit = Integrate(scratch, refit, nuS);
        FrailtyState state = refit.State;
        var calibration = new MarginalSolver(scratch, problem, state, Math.Min(nuS, CalibrationRidge), isBaselineAlone: true);
        bool isCalibrated = calibration.Maximise();
        if (state.Separating.Length > 0)
        {
            job.Warn(
                $"The refit has no finite optimum, because of separation by {Describe(state.Separating)}. "
                    + "Those estimates and their standard errors mean nothing."
            );
        }
        else if (!state.Converged || !isCalibrated)
        {
            job.Warn($"The refit{(state.Converged ? "'s calibrated baseline" : "")} did not converge.");
        }

        if (state.IsCapped)
            job.Warn($"The refit's frailty variance stopped at its cap of {VarianceSearch.Cap}.");
        (double a0, double[] beta, double[] gamma) = Unscale(state);
        Memory<double> frailty = owner.NewResult<double>(_spells.Ids);
        state.Frailty.CopyTo(frailty.Span);
        int[] selected = _scaling.Columns(state.Groups);
        double level = state.Baseline.Average();
        return new(a0, beta, gamma, Array.ConvertAll(calibration.Baseline, value => value - level), state.Sigma2)
        {
            Selected = selected,
            Covariance = Covariance(scratch, refit, selected),
            Frailty = frailty,
            LogLikelihood = refit.LogLikelihood,
            Edf = refit.Edf,
            Bic = refit.Bic,
            Converged = state.Converged && isCalibrated && state.Separating.Length == 0,
        };
    }

    private Refit Integrate(Job scratch, Refit refit, double nuS)
    {
        var solver = new MarginalSolver(scratch, problem, refit.State, nuS, isBaselineAlone: false);
        bool converged = solver.Maximise();
        FrailtyState state = refit.State with
        {
            Baseline = solver.Baseline,
            Beta = solver.Beta,
            Sigma2 = problem.Options.Sigma2 ?? solver.Sigma2,
            Converged = converged,
            IsCapped = solver.IsCapped,
        };
        return refit with { State = state, Covariance = solver.Covariance(), LogLikelihood = solver.LogLikelihood };
    }

    private double[] Grid(DiscnetCell cell, double lambdaMax)
    {
        DiscnetOptions options = problem.Options;
        if (!options.Permutes)
            return FrailtyTuner.Grid(options, lambdaMax);
        if (options.Nlambda == 1 || cell.Lambda >= lambdaMax || cell.Lambda == 0)
            return [cell.Lambda];
        return [.. Grids.LogSpaced(lambdaMax, cell.Lambda / lambdaMax, options.Nlambda)[..^1], cell.Lambda];
    }

    private (DiscnetPath Path, FrailtyState Chosen) Trace(DiscnetCell cell)
    {
        using Job scratch = job.Part(0);
        var walker = new PathWalker(scratch, problem, cell.NuS);
        double[] grid = Grid(cell, PathWalker.LambdaOf(walker.Null.EntryLevel, cell.Alpha, _spells));
        (int p, int periods, int ids) = (problem.Design.Matrix.Columns, _spells.Periods, _spells.Ids);
        Memory<double> betas = owner.NewResult<double>((long)p * grid.Length),
            gammas = owner.NewResult<double>((long)periods * grid.Length),
            frailties = owner.NewResult<double>((long)ids * grid.Length);
        var points = new List<(double A0, int Df, FrailtyState State)>();
        foreach ((_, FrailtyState state) in FrailtyTuner.Walk(job, problem, walker, cell.Alpha, grid))
        {
            (double a0, double[] beta, double[] gamma) = Unscale(state);
            beta.CopyTo(betas[(points.Count * p)..]);
            gamma.CopyTo(gammas[(points.Count * periods)..]);
            state.Frailty.CopyTo(frailties.Span[(points.Count * ids)..]);
            points.Add((a0, beta.Count(value => value != 0), state));
            job.Report((double)points.Count / grid.Length);
        }

        int count = points.Count;
        WarnOfPath(grid, [.. points.Select(point => point.State)]);
        Matrix Fitted(Memory<double> values, int rows) => new(values[..(rows * count)], rows, count);
        var path = new DiscnetPath(
            grid[..count],
            [.. points.Select(point => point.A0)],
            Fitted(betas, p),
            Fitted(gammas, periods),
            [.. points.Select(point => point.State.Sigma2)]
        )
        {
            Frailty = Fitted(frailties, ids),
            Df = [.. points.Select(point => point.Df)],
            Converged = [.. points.Select(point => point.State.Converged && point.State.Separating.Length == 0)],
        };
        return (path, points[Array.IndexOf(grid, cell.Lambda)].State);
    }

    private void WarnOfPath(double[] grid, FrailtyState[] states)
    {
        void Warn(Func<FrailtyState, bool> applies, Func<FrailtyState, string> what)
        {
            if (Array.FindIndex(states, state => applies(state)) is int first and >= 0)
            {
                string count = $"{states.Count(applies)} of {Dialect.Count(states.Length, "lambda")}";
                job.Warn($"At {count}, from {Dialect.Number(grid[first])}, {what(states[first])}.");
            }
        }

        Warn(
            state => state.Separating.Length > 0,
            state => $"there is no finite optimum, because of separation by {Describe(state.Separating)}"
        );
        Warn(state => !state.Converged, _ => $"the fit did not converge in {ModeSolver.MostSteps} steps");
        Warn(state => state.IsCapped, _ => $"the frailty variance stopped at its cap of {VarianceSearch.Cap}");
    }

    private (double A0, double[] Beta, double[] Gamma) Unscale(FrailtyState state)
    {
        double[] beta = _scaling.Unscale(state.Groups, state.Beta);
        double level = state.Baseline.Average();
        return (level - problem.Data.OffsetMean - AtMeans(beta), beta, Array.ConvertAll(state.Baseline, value => value - level));
    }

    private double AtMeans(double[] beta)
    {
        double sum = 0;
        for (int j = 0; j < beta.Length; j++)
            sum += beta[j] * _scaling.Mean(j);
        return sum;
    }

    /// <summary>J V J', where J takes the solver's parameters to the intercept and the selected coefficients.</summary>
    private Matrix Covariance(Job scratch, Refit refit, int[] selected)
    {
        int periods = _spells.Periods,
            size = periods + refit.State.Beta.Length,
            terms = selected.Length + 1;
        double[] Map(ReadOnlySpan<double> parameters)
        {
            job.Checkpoint();
            double[] beta = _scaling.Unscale(refit.State.Groups, parameters[periods..size]);
            return [parameters[..periods].ToArray().Average() - AtMeans(beta), .. selected.Select(j => beta[j])];
        }

        var half = ColumnMatrix.Take(scratch.Arena, size, terms);
        for (int j = 0; j < size; j++)
        {
            foreach ((int term, double value) in Map(refit.Covariance[j]).Index())
                half[term][j] = value;
        }

        Memory<double> result = owner.NewResult<double>((long)terms * terms);
        for (int term = 0; term < terms; term++)
        {
            double[] column = Map(half[term]);
            // A variance of 0 marks a coefficient that the information matrix has lost.
            if (!(column[term] > 0))
                column[term] = double.PositiveInfinity;
            for (int other = 0; other <= term; other++)
                result.Span[(term * terms) + other] = result.Span[(other * terms) + term] = column[other];
        }

        return new(result, terms, terms);
    }

    private string Describe(int[] columns) => Listing.FirstFew(columns, problem.Design.Describe);
}

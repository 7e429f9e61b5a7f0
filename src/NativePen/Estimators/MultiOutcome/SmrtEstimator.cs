using NativePen.Data;
using NativePen.Numerics;
using NativePen.Resampling;

namespace NativePen.Estimators.MultiOutcome;

/// <summary><see cref="Smrt"/>, for <see cref="Workflow"/>. Each outcome is scored in the rows where it is seen.</summary>
internal sealed class SmrtEstimator(Predictors x, SmrtOutcome[] outcomes, SmrtOptions given)
    : Estimator(new(x, new([.. outcomes.SelectMany(Columns)], isFrame: true)) { Z = given.Z })
{
    internal override Outcomes ReadOutcomes(Job job)
    {
        if (given.PerturbWeights is not null || given.PermIndex is not null)
            throw job.Refuse(given.PermIndex is null ? "perturb.weights" : "perm.index", "is tied to the rows, so it cannot be used here.");
        (Source source, _, Sample sample) = SmrtProblem.Open(job, Data.X, Data.Z, given.DropMissing);
        return new(sample, Array.ConvertAll(SmrtProblem.ReadOutcomes(job, outcomes, source, sample.Rows), AsTarget));
    }

    internal override TunedFit Fit(Job job, Cases cases)
    {
        var columns = new Queue<Variable>(cases.Y.Variables);
        SmrtOutcome[] y = Array.ConvertAll(
            outcomes,
            outcome => outcome with { Values = columns.Dequeue(), Second = outcome.Second is null ? null : columns.Dequeue() }
        );
        SmrtOptions options = given with { Z = cases.Z, Seed = cases.Seed };
        SmrtFit fit = Smrt.Fit(job, cases.X, y, cases.WantsErrors ? options : options with { Nperturb = 0, Nperm = 0 });
        return new(fit, fit.Model.Schema, fit.Beta, (part, rows) => Predict(part, fit, rows))
        {
            Errors = fit.StandardErrors?.Values.ToArray(),
        };
    }

    private static Variable[] Columns(SmrtOutcome outcome) => outcome.Second is null ? [outcome.Values] : [outcome.Values, outcome.Second];

    private static Target AsTarget(RankedOutcome y)
    {
        IEnumerable<int> subjects = Enumerable.Range(0, y.Places.Length);
        double[] values = [.. subjects.Select(i => y.Places[i] < 0 ? double.NaN : (y.IsBinary ? y.Lower[y.Places[i]] : y[i].Value))];
        static double Status(Sighting sighting) => sighting == Sighting.Above ? 0 : (sighting == Sighting.AtOrBelow ? -1 : 1);
        return y.IsBinary
            ? new(y.Name, OutcomeKind.Binary, values)
            : new(y.Name, OutcomeKind.Ordered, values) { Status = [.. subjects.Select(i => Status(y[i].Sighting))] };
    }

    private static Forecast[] Predict(Job job, SmrtFit fit, Cases rows)
    {
        Matrix eta = fit.Model.Link(job, rows.X, rows.Z);
        Forecast Forecast(int m)
        {
            double[] link = [.. eta.Column(m)];
            double[] Beyond(double value)
            {
                // A last point at infinity holds what lies above every value seen.
                int found = fit.Values[m].Span.BinarySearch(value),
                    reached = found < 0 ? ~found : found + 1;
                double threshold =
                    reached == 0 ? double.NegativeInfinity
                    : reached > fit.Theta[m].Length ? double.PositiveInfinity
                    : fit.Theta[m].Span[reached - 1];
                return Array.ConvertAll(link, one => fit.Model.Links[m].Mass(double.PositiveInfinity, threshold - one));
            }

            return new(link) { Beyond = Beyond, Mean = fit.Values[m].Length == 2 ? Beyond(fit.Values[m].Span[0]) : null };
        }

        return [.. Enumerable.Range(0, eta.Columns).Select(Forecast)];
    }
}

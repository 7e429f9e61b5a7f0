using NativePen.Data;
using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>The folds of a nested cross-validation. One whose training rows cannot be fitted is a failed replicate, not an error.</summary>
internal static class OuterFolds
{
    private const int MostStrata = 31;

    public static Folds[] Plan(Job job, Study study, int count, int repeats, Variable? foldid)
    {
        Dialect dialect = job.Dialect;
        if (Folds.Read(Source.OpenBeside(study.X, "outer.foldid", foldid), study.Rows) is Folds given)
        {
            if (given.Count is < 2 or > Attempts.Most)
                throw job.Refuse("outer.foldid", $"must give from 2 to {Attempts.Most} folds, but gives {given.Count}.");
            if (study.Units is not null)
                given.RequireWhole(dialect, "outer.foldid", study.Units);
            return [given];
        }

        string units = study.Units is null ? "rows used" : "ids";
        dialect.Require(count <= study.UnitCount, "outer.folds", count, $"at most the number of {units} ({study.UnitCount})");
        int[] strata = Strata(study);
        // Streams below 0, since the fit to all rows tunes on those from 0 up.
        RandomStream Stream(int repeat) => new(study.Seed, Purpose.Folds, ~repeat);
        return [.. Enumerable.Range(0, repeats).Select(repeat => Folds.Draw(dialect, count, Stream(repeat), study.Units, strata))];
    }

    /// <summary>Rows are alike if they have the same events.</summary>
    private static int[] Strata(Study study)
    {
        double[][] events =
        [
            .. study.Outcomes.Targets.Select(target => target.Kind == OutcomeKind.Binary ? target.Y : target.Status).OfType<double[]>(),
        ];
        ulong Pattern(int row) => events.Aggregate(0UL, (hash, column) => unchecked((hash * 3) + (column[row] > 0.5 ? 1UL : 0)));
        return Array.ConvertAll(Ordering.ByFirstAppearance(study.AllRows.Select(Pattern)), number => Math.Min(number, MostStrata - 1));
    }
}

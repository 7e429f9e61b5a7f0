using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>The covariates and then the predictors, in one outcome's rows: centred there, and scaled as over all rows.</summary>
internal sealed unsafe class OutcomeColumns
{
    private const int StripRows = 64;

    public OutcomeColumns(Job job, Arena arena, SmrtProblem problem, RankedOutcome y)
    {
        int count = problem.Columns;
        Values = RowMatrix.Take(arena, y.Count, count);
        (Means, Ranges) = (new double[count], new double[count]);
        for (int j = 0; j < count; j++)
        {
            job.Checkpoint();
            (Means[j], Ranges[j]) = Measure(problem.Column(j), y);
            if (Ranges[j] == 0)
                throw problem.Refuse(j, $"is constant where {y.Description} is seen, so its effect cannot be estimated. Leave it out.");
            Ranges[j] /= problem.Scales[j];
        }

        // In the subjects' order, not the outcome's, so that a large x misses the cache once for each row and not for each number.
        for (int top = 0; top < y.Places.Length; top += StripRows)
        {
            job.Checkpoint();
            Slab<int> places = y.Places.Slice(top, Math.Min(StripRows, y.Places.Length - top));
            foreach (int place in places)
            {
                if (place >= 0)
                    Values.Row(place).Clear();
            }

            for (int j = 0; j < count; j++)
            {
                (Slab<double> column, double mean, double factor) = (problem.Column(j)[top..], Means[j], 1 / problem.Scales[j]);
                for (int i = 0; i < places.Length; i++)
                {
                    if (places[i] >= 0)
                        Values[places[i]][j] = (column[i] - mean) * factor;
                }
            }
        }
    }

    public RowMatrix Values { get; }

    /// <summary>In the caller's units.</summary>
    public double[] Means { get; }

    /// <summary>Of <see cref="Values"/>.</summary>
    public double[] Ranges { get; }

    public RowMatrix First(Job job, int count)
    {
        var first = RowMatrix.Zeros(job, Values.Rows, count);
        for (int i = 0; i < Values.Rows; i++)
            Values.Row(i)[..count].CopyTo(first.Row(i));
        return first;
    }

    private static (double Mean, double Range) Measure(Slab<double> column, RankedOutcome y)
    {
        Slab<int> places = y.Places;
        double anchor = column[y.Subjects[0]],
            sum = 0,
            least = 0,
            most = 0;
        for (int subject = 0; subject < places.Length; subject++)
        {
            double difference = places[subject] < 0 ? 0 : column[subject] - anchor;
            (sum, least, most) = (sum + difference, double.MinNative(least, difference), double.MaxNative(most, difference));
        }

        return (anchor + (sum / y.Count), most - least);
    }
}

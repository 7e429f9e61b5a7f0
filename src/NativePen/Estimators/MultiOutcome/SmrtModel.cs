using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>What prediction needs of a fit, in the caller's units.</summary>
internal sealed record SmrtModel(
    string[] Outcomes,
    OrdinalLink[] Links,
    Matrix Beta,
    Matrix Gamma,
    ReadOnlyMemory<double>[] Theta,
    Schema Schema,
    Schema? CovariateSchema
)
{
    /// <summary>x beta + z gamma, rows by outcomes.</summary>
    public Matrix Link(Job job, Predictors newx, Predictors? newz)
    {
        if ((newz is null) != (CovariateSchema is null))
            throw job.Refuse(
                "newz",
                newz is null ? "is needed, because the fit has covariates." : "cannot be used, because the fit has none."
            );
        DenseMatrix x = Read(job, "newx", newx, Schema);
        DenseMatrix? z = newz is null ? null : Read(job, "newz", newz, CovariateSchema!);
        if (z is not null && z.Rows != x.Rows)
            throw job.Refuse("newz", $"has {Dialect.Count(z.Rows, "row")}, but {job.Dialect.Name("newx")} has {x.Rows}.");
        Memory<double> eta = job.NewResult<double>((long)x.Rows * Outcomes.Length);
        for (int m = 0; m < Outcomes.Length; m++)
        {
            Span<double> column = eta.Span.Slice(m * x.Rows, x.Rows);
            column.Clear();
            LinearPredictor.Add(job, x, Beta.Column(m), column);
            if (z is not null)
                LinearPredictor.Add(job, z, Gamma.Column(m), column);
        }

        LinearPredictor.RequireFinite(job, eta.Span);
        return new(eta, x.Rows, Outcomes.Length);
    }

    /// <summary>NaN for an outcome whose link is not the logit, and for a separated effect.</summary>
    public Matrix OddsRatios(Job job, IReadOnlyList<bool> separated) =>
        Tables.Make(
            job,
            Beta.Rows,
            Beta.Columns,
            (j, m) => Links[m] == OrdinalLink.Logit && !separated[(m * Beta.Rows) + j] ? Math.Exp(Beta[j, m]) : double.NaN
        );

    public void RequireOutcome(Dialect dialect, int outcome) =>
        dialect.Require(
            outcome >= 0 && outcome < Outcomes.Length,
            "outcome",
            dialect.Position(outcome),
            $"a name, or from {dialect.Position(0)} to {dialect.Position(Outcomes.Length - 1)}"
        );

    /// <summary>Rows by support points: the chance of each, or of it and those below.</summary>
    public Matrix Distribution(Job job, Matrix eta, int outcome, bool isCumulative)
    {
        RequireOutcome(job.Dialect, outcome);
        (OrdinalLink link, ReadOnlyMemory<double> theta) = (Links[outcome], Theta[outcome]);
        return Tables.Make(
            job,
            eta.Rows,
            theta.Length + 1,
            (i, k) =>
                link.Mass(
                    k < theta.Length ? theta.Span[k] - eta[i, outcome] : double.PositiveInfinity,
                    k > 0 && !isCumulative ? theta.Span[k - 1] - eta[i, outcome] : double.NegativeInfinity
                )
        );
    }

    /// <summary>For each row, the position of the first support point at which the distribution function reaches 1/2.</summary>
    public int[] Medians(Job job, Matrix eta, int outcome)
    {
        RequireOutcome(job.Dialect, outcome);
        double middle = Links[outcome].Quantile(0.5);
        int[] positions = new int[eta.Rows];
        for (int i = 0; i < positions.Length; i++)
        {
            int found = Theta[outcome].Span.BinarySearch(eta[i, outcome] + middle);
            positions[i] = found < 0 ? ~found : found;
        }

        return positions;
    }

    private static DenseMatrix Read(Job job, string argument, Predictors values, Schema schema)
    {
        Source source = Design.OpenNew(job, argument, values, schema);
        return Design.Apply(job, source, new(source.Rows), schema).Matrix;
    }
}

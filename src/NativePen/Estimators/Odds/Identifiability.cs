using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>Why columns that no penalty holds back have no unique, finite estimate. Each method gives the cause, or null.</summary>
internal sealed class Identifiability(Job job, OddsProblem problem, int[] columns)
{
    private const double LeastPivot = 1e-10;
    private const double WidestSpan = 200;
    private const double LeastEigenvalue = 1e-9;

    private const string Separates = "separates early events from the rows that outlive them, so the estimate is infinite";

    /// <summary>What can be told without fitting.</summary>
    public string? BeforeFit()
    {
        if (columns.Length >= problem.Outcome.Events)
            return $"there are too few events ({problem.Outcome.Events}) for {Dialect.Count(columns.Length, "unpenalised column")}";
        if (columns.Length > OddsSolver.MostColumns)
            return $"there are {columns.Length} unpenalised columns, and the limit is {OddsSolver.MostColumns}";
        if (FirstCollinear() is int repeated)
            return $"{problem.Design.Describe(repeated)} is collinear with earlier columns, or constant, in the rows ever at risk";
        foreach (int j in columns)
        {
            if (problem.Nodes.AreOrderedBy(problem.X.Column(j), 1) || problem.Nodes.AreOrderedBy(problem.X.Column(j), -1))
                return $"the likelihood is monotone: {problem.Design.Describe(j)} {Separates}";
        }

        return null;
    }

    /// <param name="point">The fit of these columns alone, or null if it failed.</param>
    /// <param name="information">Its working information over n, in their order.</param>
    public string? AfterFit(OddsPoint? point, SquareMatrix information)
    {
        if (point is null)
        {
            return $"Newton's method did not converge in {Dialect.Count(problem.MostUnpenalizedSteps, "step")}. If the exact "
                + $"{job.Dialect.Name("method")} with a larger {job.Dialect.Name("maxit")} does not either, "
                + $"the likelihood is monotone: a combination of columns {Separates}";
        }

        Slab<double> eta = job.Arena.Filled(problem.Rows, 0.0);
        problem.View.AddCombination(job.Arena.Copy<int>(point.Columns), job.Arena.Copy<double>(point.B), eta);
        Slab<double> counted = eta[problem.Nodes.Start(0)..];
        double span = TensorPrimitives.Max<double>(counted) - TensorPrimitives.Min<double>(counted);
        if (span > WidestSpan)
            return $"the likelihood is monotone, or a row is wildly out of range: the fitted log-odds span {Dialect.Number(span)}";
        return (span > 0 && problem.Nodes.AreOrderedBy(eta, 1)) || IsFlat(information)
            ? $"the likelihood is monotone: a combination of columns {Separates}"
            : null;
    }

    /// <summary>Z' Z over n, for the rows that the likelihood sees. The first position is a column of ones.</summary>
    private SquareMatrix Gram()
    {
        Slab<double> weights = job.Arena.Filled(problem.Rows, 1.0 / problem.Rows);
        weights[..problem.Nodes.Start(0)].Span.Clear();
        var gram = new SquareMatrix(job.Arena, columns.Length + 1);
        problem.View.ExtendGram(job.Arena.Copy<int>([problem.View.Intercept, .. columns]), 0, weights, gram);
        return gram;
    }

    private int? FirstCollinear()
    {
        SquareMatrix gram = Gram();
        var cholesky = new Cholesky(job, job.Arena, gram.Capacity);
        for (int k = 0; k < gram.Capacity; k++)
        {
            if (cholesky.Add(gram, [k], [0]) < LeastPivot)
                return columns[k - 1];
        }

        return null;
    }

    /// <summary>Whether the information of the orthonormalised columns has a tiny eigenvalue.</summary>
    private bool IsFlat(SquareMatrix information)
    {
        SquareMatrix gram = Gram(),
            excess = new(job.Arena, columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            for (int i = 0; i < columns.Length; i++)
                excess[i, j] = information[i, j] - (LeastEigenvalue * gram[i + 1, j + 1]);
        }

        return !(Definite.LeastPivot(job, excess, columns.Length) > 0);
    }
}

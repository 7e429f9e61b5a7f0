using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>The likelihood's working information in the coefficients, over n, at its last evaluation. It is never indefinite.</summary>
internal sealed class WorkingInformation(Job job, OddsProblem problem) : IGramSource
{
    private readonly Slab<double> _column = job.Arena.Take<double>(problem.Rows),
        _image = job.Arena.Take<double>(problem.Rows);

    /// <summary>The rows are coupled through the baseline, so there are no <paramref name="weights"/> to read.</summary>
    public void ExtendGram(Slab<int> columns, int first, Slab<double> weights, SquareMatrix gram)
    {
        Fill(columns, first, gram, definite: false);
        if (!problem.Likelihood.IsConcave && !(Definite.LeastPivot(job, gram, columns.Length) > 0))
            Fill(columns, first, gram, definite: true);
    }

    private void Fill(Slab<int> columns, int first, SquareMatrix gram, bool definite)
    {
        for (int j = first; j < columns.Length; j++)
        {
            problem.Standardized(columns[j], _column);
            problem.Likelihood.ApplyInformation(_column, _image, definite);
            problem.View.Products(columns[..(j + 1)], _image, gram.Column(j));
            for (int i = 0; i <= j; i++)
                gram[j, i] = gram[i, j] /= problem.Rows;
        }
    }
}

using System.Numerics.Tensors;
using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>The sandwich covariance of a fit's non-zero coefficients (Lu and Zhang 2007, section 4.1).</summary>
internal static class OddsCovariance
{
    private const double Nudge = 1e-3;

    /// <summary>On the scale of the data. Without a penalty it is the inverse information.</summary>
    public static Matrix Of(Job caller, OddsProblem problem, OddsWeights weights, OddsPoint point)
    {
        int size = point.Columns.Length;
        Memory<double> values = caller.NewResult<double>((long)size * size);
        if (size == 0)
            return new(values, 0, 0);

        using Job job = caller.Part(0);
        // The non-zero columns come first, so their block of any matrix is its leading one.
        int[] columns = weights.MmleFactors is null ? point.Columns : [.. point.Columns.Union(problem.Columns)];
        int[] all = [.. Enumerable.Range(0, columns.Length)];
        double[] ridges = [.. point.Columns.Zip(point.B, (column, b) => problem.Rows * weights.Curvature(column, b, point.Lambda))];
        SquareMatrix information = Information(job, problem, point, columns);
        SquareMatrix covariance = Definite.Invert(job, job.Arena, information, all.AsSpan(..size), ridges);
        if (ridges.Any(ridge => ridge != 0))
        {
            SquareMatrix? inverse = weights.MmleFactors is null
                ? null
                : Definite.Invert(job, job.Arena, information, all, new double[all.Length]);
            covariance = Definite.Sandwich(job, covariance, Filling(job.Arena, information, inverse, ridges));
        }

        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                double entry = covariance[i, j] * problem.View.Factor(columns[i]) * problem.View.Factor(columns[j]);
                values.Span[(j * size) + i] = values.Span[(i * size) + j] = entry;
            }
        }

        return new(values, size, size);
    }

    /// <summary>The leading block of (I + R) I^-1 (I + R) if the inverse is given, else of I.</summary>
    private static SquareMatrix Filling(Arena arena, SquareMatrix information, SquareMatrix? inverse, double[] ridges)
    {
        var filling = new SquareMatrix(arena, ridges.Length);
        for (int j = 0; j < ridges.Length; j++)
        {
            for (int i = 0; i < ridges.Length; i++)
                filling[i, j] = information[i, j] + ((ridges[i] * inverse?[i, j] * ridges[j]) + (i == j ? 2 * ridges[j] : 0) ?? 0);
        }

        return filling;
    }

    /// <summary>
    /// Minus the second derivative of l, by central differences of the score. They are taken along orthonormal columns, since the inverse
    /// would magnify their error if the columns were nearly collinear.
    /// </summary>
    private static SquareMatrix Information(Job job, OddsProblem problem, OddsPoint point, int[] columns)
    {
        (Slab<double>[] basis, SquareMatrix triangle) = Orthonormalise(job, problem, columns);
        Slab<double> Take() => job.Arena.Take<double>(problem.Rows);
        (Slab<double> centre, Slab<double> eta, Slab<double> above, Slab<double> below) = (Take(), Take(), Take(), Take());
        problem.Predict(job.Arena.Copy<int>(point.Columns), job.Arena.Copy<double>(point.B), centre);
        void Evaluate(Slab<double> direction, double step, Slab<double> gradient)
        {
            TensorPrimitives.MultiplyAdd<double>(direction, step, centre, eta);
            if (double.IsNaN(problem.Likelihood.Evaluate(eta, gradient)))
                throw job.Refuse("x", "the chosen fit has log-odds too extreme for its standard errors to be computed. Use more penalty.");
        }

        SquareMatrix information = Project(
            job,
            basis,
            direction =>
            {
                double step = Nudge / Math.Max(Norms.Largest(direction), 1.0 / problem.Rows);
                Evaluate(direction, step, above);
                Evaluate(direction, -step, below);
                TensorPrimitives.Subtract<double>(below, above, below);
                TensorPrimitives.Divide<double>(below, 2 * step, below);
                return below;
            }
        );
        if (!problem.Likelihood.IsConcave && !(Definite.LeastPivot(job, information, columns.Length) > 0))
        {
            Evaluate(centre, 0, above);
            information = Project(
                job,
                basis,
                direction =>
                {
                    problem.Likelihood.ApplyInformation(direction, above, definite: true);
                    return above;
                }
            );
        }

        return Definite.Sandwich(job, triangle, information);
    }

    /// <summary>The symmetric part of Q' A Q.</summary>
    private static SquareMatrix Project(Job job, Slab<double>[] basis, Func<Slab<double>, Slab<double>> apply)
    {
        var projection = new SquareMatrix(job.Arena, basis.Length);
        for (int j = 0; j < basis.Length; j++)
        {
            Slab<double> image = apply(basis[j]);
            for (int i = 0; i < basis.Length; i++)
                projection[i, j] = Kernels.Dot(basis[i], image);
            for (int i = 0; i < j; i++)
                projection[i, j] = projection[j, i] = (projection[i, j] + projection[j, i]) / 2;
        }

        return projection;
    }

    /// <summary>
    /// Z = Q R by modified Gram-Schmidt. A column that repeats earlier ones, as it may under the lasso, gives a column of zeros.
    /// </summary>
    private static (Slab<double>[] Basis, SquareMatrix Triangle) Orthonormalise(Job job, OddsProblem problem, int[] columns)
    {
        Slab<double>[] basis = Array.ConvertAll(columns, _ => job.Arena.Take<double>(problem.Rows));
        var triangle = new SquareMatrix(job.Arena, columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            job.Checkpoint();
            problem.Standardized(columns[j], basis[j]);
            triangle.Column(j).Span.Clear();
            for (int i = 0; i < j; i++)
                Kernels.Add(-(triangle[i, j] = Kernels.Dot(basis[i], basis[j])), basis[i], basis[j]);
            double length = triangle[j, j] = Norms.Euclidean(basis[j]);
            TensorPrimitives.Multiply<double>(basis[j], length > 1e-9 * Math.Sqrt(problem.Rows) ? 1 / length : 0, basis[j]);
        }

        return (basis, triangle);
    }
}

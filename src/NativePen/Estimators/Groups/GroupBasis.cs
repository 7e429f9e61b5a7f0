using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Groups;

/// <summary>
/// Each block's centred columns X, turned by a matrix V that makes their covariance A and their roughness B diagonal at once. A strength
/// of smoothing then only scales the new columns, so one basis serves all that are above 0, and no rows are ever stacked under the data.
/// </summary>
internal sealed unsafe class GroupBasis
{
    private const int BlocksPerTask = 16;

    // Rounding leaves a direction that L does not touch with far less roughness than this, where variance and roughness sum to 1.
    private const double LeastRoughness = 1e-26;

    // With structure, a column is scaled as if its deviation were at least this share of its group's.
    private const double LeastDeviation = 1e-3;

    private readonly GroupProblem _problem;
    private readonly Slab<double> _weights,
        _roots;
    private readonly bool _smooths;

    /// <param name="job">Owns the basis.</param>
    /// <param name="problem">The data.</param>
    /// <param name="moments">Under the weights.</param>
    /// <param name="weights">They sum to 1.</param>
    /// <param name="smooths">Whether to count roughness. A direction that has only that is kept.</param>
    public GroupBasis(Job job, GroupProblem problem, Moments moments, Slab<double> weights, bool smooths)
    {
        (_problem, Moments, _weights, _smooths) = (problem, moments, weights, smooths);
        _roots = job.Arena.Take<double>(weights.Length);
        TensorPrimitives.Sqrt<double>(weights, _roots);
        Block[] blocks = problem.Blocks;
        int rows = problem.X.Rows,
            columns = problem.X.Columns;
        double* turned = job.Arena.TakeLarge<double>((long)rows * columns);
        Slab<double> variances = job.Arena.Take<double>(columns),
            roughness = job.Arena.Take<double>(columns);
        int[] firsts = new int[blocks.Length + 1];
        for (int k = 0; k < blocks.Length; k++)
            firsts[k + 1] = firsts[k] + blocks[k].Columns.Length;

        var turns = new ColumnMatrix[blocks.Length];
        double work = blocks.Sum(block => (rows + (10.0 * block.Columns.Length)) * block.Columns.Length * block.Columns.Length);
        int perTask = Math.Clamp(blocks.Length / 64, 1, BlocksPerTask);
        job.For(
            (blocks.Length + perTask - 1) / perTask,
            work,
            task =>
            {
                using Job part = job.Worker(0);
                for (int k = task * perTask; k < Math.Min((task + 1) * perTask, blocks.Length); k++)
                {
                    ColumnMatrix turn = FindTurn(part, blocks[k], roughness[firsts[k]..]);
                    turns[k] = ColumnMatrix.Take(job.Arena, turn.Rows, turn.Columns);
                    for (int c = 0; c < turn.Columns; c++)
                    {
                        part.Checkpoint();
                        var column = new Span<double>(turned + ((long)(firsts[k] + c) * rows), rows);
                        turn[c].CopyTo(turns[k][c]);
                        Combine(blocks[k], turn[c], column);
                        variances[firsts[k] + c] = Kernels.Square(column, 0, _weights);
                    }

                    part.Arena.Dispose();
                }
            }
        );

        int[] kept = [.. Enumerable.Range(0, blocks.Length).Where(k => turns[k].Columns > 0)];
        int[] places = [.. kept.SelectMany(k => Enumerable.Range(firsts[k], turns[k].Columns))];
        (Blocks, Turns) = (Array.ConvertAll(kept, k => blocks[k]), Array.ConvertAll(kept, k => turns[k]));
        Starts = new int[kept.Length + 1];
        for (int k = 0; k < kept.Length; k++)
            Starts[k + 1] = Starts[k] + Turns[k].Columns;
        (Variances, Roughness) = (Array.ConvertAll(places, c => variances[c]), Array.ConvertAll(places, c => roughness[c]));
        Columns = new(job.Arena, rows, job.Arena.Copy<nint>(Array.ConvertAll(places, c => (nint)(turned + ((long)c * rows)))));
    }

    public Moments Moments { get; }

    /// <summary>Those that are not wholly constant.</summary>
    public Block[] Blocks { get; }

    /// <summary>Each block's V.</summary>
    public ColumnMatrix[] Turns { get; }

    /// <summary>Each block's first new column, then their number.</summary>
    public int[] Starts { get; }

    /// <summary>X V, block after block.</summary>
    public DenseMatrix Columns { get; }

    /// <summary>The diagonal of V' A V.</summary>
    public double[] Variances { get; }

    /// <summary>The diagonal of V' B V.</summary>
    public double[] Roughness { get; }

    /// <summary>The mean variance of a block's columns.</summary>
    public static double MeanVariance(Moments moments, Block block) =>
        block.Columns.Average(j => moments.Varies(j) ? moments.Deviations[j] * moments.Deviations[j] : 0);

    private void Combine(Block block, Slab<double> factors, Span<double> column)
    {
        column.Clear();
        var sum = new TermSum(column);
        for (int k = 0; k < factors.Length; k++)
        {
            int j = block.Columns[k];
            if (factors[k] != 0 && Moments.Varies(j))
                sum.Add(_problem.X.Term(j, Moments.Means[j], factors[k]));
        }

        sum.Flush();
    }

    private ColumnMatrix FindTurn(Job job, Block block, Slab<double> roughness)
    {
        double variance = MeanVariance(Moments, block),
            deviation = Math.Sqrt(variance),
            roughest = 0;
        if (variance == 0)
            return default;
        ColumnMatrix rough = _smooths ? _problem.Groups.Roughness(job.Arena, block) : default;
        for (int k = 0; k < rough.Columns; k++)
            roughest = Math.Max(roughest, Kernels.Dot(rough[k], rough[k]));
        if (roughest == 0)
            rough = default;

        // L is brought to the scale of the data, so that neither hides the other when the rank is judged.
        for (int k = 0; k < rough.Columns; k++)
            rough.Scale(k, deviation / Math.Sqrt(roughest));
        int[] used = [.. Enumerable.Range(0, block.Columns.Length).Where(k => rough.Rows > 0 || Moments.Varies(block.Columns[k]))];
        double[] scales = Array.ConvertAll(
            used,
            k =>
                block.Columns[k] is int j && Moments.Varies(j)
                    ? 1 / Math.Max(Moments.Deviations[j], rough.Rows > 0 ? LeastDeviation * deviation : 0)
                    : 1 / deviation
        );
        ColumnMatrix white = Whitening.Of(job, Stack(job.Arena, block, used, scales, rough));
        var turn = ColumnMatrix.Zeros(job.Arena, block.Columns.Length, white.Columns);
        for (int c = 0; c < turn.Columns; c++)
        {
            for (int k = 0; k < used.Length; k++)
                turn[c][used[k]] = white[c][k] * scales[k];
        }

        roughness[..turn.Columns].Span.Clear();
        if (rough.Rows == 0)
            return turn;
        SymmetricEigen.Decompose(job, rough.Times(job, turn).Gram(job), turn);
        ColumnMatrix image = rough.Times(job, turn);
        Jacobi.Orthogonalise(job, image, turn, LeastRoughness);
        for (int c = 0; c < turn.Columns; c++)
        {
            double share = Kernels.Dot(image[c], image[c]);
            if (share > LeastRoughness)
                roughness[c] = share * roughest / (_problem.Options.Standardize ? 1 : variance);
        }

        return turn;
    }

    /// <summary>One block's weighted, centred columns over those of L, scaled.</summary>
    private ColumnMatrix Stack(Arena arena, Block block, int[] used, double[] scales, ColumnMatrix rough)
    {
        int rows = _roots.Length;
        var stacked = ColumnMatrix.Zeros(arena, rows + rough.Rows, used.Length);
        for (int k = 0; k < used.Length; k++)
        {
            int j = block.Columns[used[k]];
            if (Moments.Varies(j))
                Kernels.AddWeighted(scales[k], _problem.X.Column(j), Moments.Means[j], _roots, stacked[k]);
            if (rough.Rows > 0)
                Kernels.Add(scales[k], rough[used[k]], stacked[k][rows..]);
        }

        return stacked;
    }
}

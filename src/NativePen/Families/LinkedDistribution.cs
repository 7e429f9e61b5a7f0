using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>A variance with a link of the caller's choice: what glmnet calls a family object.</summary>
/// <param name="kernel">The pair.</param>
/// <param name="twin">A family with the same loss and a faster way to it, or null.</param>
internal abstract class LinkedDistribution(LinkedKernel kernel, Distribution? twin = null) : Distribution
{
    // Beyond these the cube of a mean, or its inverse, leaves the range of a double.
    private const double Smallest = 1e-60;
    private const double Largest = 1e60;

    // Squared scores go as the curvature times the loss, and squared coefficients as their ratio. Both must stay in that range too.
    private const double MostDecades = 250;

    public override IReadOnlyList<Measure> Measures => [Measure.Deviance, Measure.Mse, Measure.Mae];

    public override bool CanSeparate => false;

    public override PathTraits Traits => new() { IsFamilyObject = true };

    protected LinkedKernel Kernel => kernel;

    public override Response Read(Job job, Source y, Source? offset, Sample sample)
    {
        Response response = ReadNew(job, y, sample, null);
        response = response with { Offset = offset?.Read(response.Sample.Rows) ?? default };
        return Objection(response, response.Sample.Weights) is string objection ? throw y.Refuse(0, objection) : response;
    }

    public override string? Objection(Response response, ReadOnlySpan<double> weights)
    {
        double first = response.Y[weights.IndexOfAnyExcept(0.0)];
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] > 0 && response.Y[i] != first)
                return null;
        }

        return !response.Offset.IsEmpty && kernel.Allows(kernel.Apply(first)) && first != 0
            ? null
            : $"is constant at {Dialect.Number(first)}, so there is nothing to explain.";
    }

    /// <summary>The solver starts at the offset, so that must put every mean in range.</summary>
    public override Posed Pose(Job job, Response response, Slab<double> weights, bool intercept)
    {
        if (twin is not null)
            return twin.Pose(job, response, weights, intercept);
        int rows = weights.Length;
        Slab<double> given = response.Offset.IsEmpty ? job.Arena.Filled(rows, 0.0) : response.Offset,
            offset = job.Arena.Take<double>(rows);
        using var scratch = new Arena();
        Slab<double> residuals = scratch.Take<double>(rows),
            curvatures = scratch.Take<double>(rows);
        double LossAt(double shift)
        {
            TensorPrimitives.Add<double>(given, shift, offset);
            return kernel.Evaluate(response.Y, weights, offset, residuals, curvatures) is double loss and >= 0
                ? loss
                : double.PositiveInfinity;
        }

        double mean = Kernels.Dot(response.Y, weights),
            centre = kernel.Apply(mean);
        double[] anchors = [Kernels.Dot(given, weights), TensorPrimitives.Min<double>(given), TensorPrimitives.Max<double>(given)];
        double best = intercept ? anchors.Select(anchor => centre - anchor).MinBy(LossAt) : 0;
        if (double.IsFinite(best) && LossAt(best) is double least && double.IsFinite(least))
        {
            double curvature = TensorPrimitives.Sum<double>(curvatures);
            return Math.Abs(Math.Log10(curvature)) + (least > 0 ? Math.Abs(Math.Log10(least)) : 0) <= MostDecades
                ? new(response.Y, offset, [best], [1]) { Curvature = curvature }
                : throw job.Refuse("y", $"has a mean of {Dialect.Number(mean)}, which is too far from 1 for this link. Rescale it.");
        }

        throw !intercept
            ? job.Refuse("intercept", "is needed with this link: without one, the null model's mean is outside the family's range.")
        : double.IsFinite(centre) && kernel.Allows(centre)
            ? job.Refuse("offset", "spreads so widely that no intercept keeps every mean in the family's range.")
        : job.Refuse("link", $"cannot give the mean of {job.Dialect.Name("y")}, which is {Dialect.Number(mean)}. Choose another.");
    }

    public override TResult Bind<TResult>(Slab<double> y, Slab<double> weights, IFamilyUser<TResult> user) =>
        twin is null ? user.Use(new Linked(kernel, y, weights)) : twin.Bind(y, weights, user);

    public override double Mean(double eta)
    {
        kernel.Invert(new(ref eta));
        return eta;
    }

    public override void Means(Span<double> values, int outputs) => kernel.Invert(values);

    public override double Draw(double eta, RandomStream random) => kernel.Allows(eta) ? DrawAround(Mean(eta), random) : double.NaN;

    public override void Losses(Measure measure, ReadOnlySpan<double> y, ReadOnlySpan<double> eta, Span<double> losses)
    {
        if (measure == Measure.Deviance)
        {
            kernel.Deviances(y, eta, losses);
            return;
        }

        eta.CopyTo(losses);
        kernel.Invert(losses);
        for (int i = 0; i < y.Length; i++)
        {
            losses[i] = measure switch
            {
                _ when double.IsNaN(losses[i]) => double.PositiveInfinity,
                Measure.Class => losses[i] > 0.5 ? 1 - y[i] : y[i],
                Measure.Mae => Math.Abs(y[i] - losses[i]),
                _ => (y[i] - losses[i]) * (y[i] - losses[i]),
            };
        }
    }

    public override double LogLikelihood(Response response, double deviance) => response.SaturatedLogLikelihood - (deviance / 2);

    public override string NameOf(Measure measure) => CommonName(measure) ?? "GLM Deviance";

    /// <summary>Reads an outcome that must be above 0, and sums a term over its rows for the log-likelihood.</summary>
    protected static Response ReadPositive(Source y, Sample sample, Func<double, double> term)
    {
        Slab<double> values = y.Read(sample.Rows);
        StridedColumn given = y.AllNumbers[0];
        y.RefuseAny(0, sample.Rows, row => given[row] <= 0, "value", "This family needs positive numbers.", " of 0 or less");
        string limits = $" outside {Dialect.Number(Smallest)} to {Dialect.Number(Largest)}";
        y.RefuseAny(0, sample.Rows, row => given[row] is < Smallest or > Largest, "value", "Rescale it.", limits);
        return new(sample, values, default) { SaturatedLogLikelihood = Sum(values, sample.Weights, term) };
    }

    protected static double Sum(Slab<double> y, Slab<double> weights, Func<double, double> term) =>
        Enumerable.Range(0, y.Length).Sum(i => weights[i] * term(y[i]));

    /// <summary>An outcome with this mean and unit dispersion.</summary>
    protected abstract double DrawAround(double mean, RandomStream random);
}

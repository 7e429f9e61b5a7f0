using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>A numeric outcome with constant variance, which is estimated.</summary>
internal sealed class GaussianDistribution : Distribution
{
    public override IReadOnlyList<Measure> Measures => [Measure.Mse, Measure.Deviance, Measure.Mae];

    public override bool CanSeparate => false;

    public override int NuisanceCount => 1;

    public override Response Read(Job job, Source y, Source? offset, Sample sample)
    {
        if (y.Categories(0) is CategoricalVariable labels)
            throw y.Refuse(
                0,
                $"must be numbers for the gaussian family, but holds {TextChecks.Describe(labels)}. "
                    + "For two classes, use the binomial family."
            );
        var response = new Response(sample, y.Read(sample.Rows), offset?.Read(sample.Rows) ?? default);
        Slab<double> weights = Sample.Shares(job.Arena, sample.Weights),
            target = Condition(job.Arena, response, weights, intercept: false).Y;
        (double mean, double deviation) = Moments.Of(target, weights);
        if ((Objection(response, weights) ?? Moments.Objection(target, mean, deviation)) is string objection)
            throw y.Refuse(0, objection);
        return response;
    }

    public override string? Objection(Response response, ReadOnlySpan<double> weights)
    {
        double Target(int row) => response.Y[row] - (response.Offset.IsEmpty ? 0 : response.Offset[row]);
        double first = Target(weights.IndexOfAnyExcept(0.0));
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] > 0 && Target(i) != first)
                return null;
        }

        string rows = weights.Length == 1 ? " (there is only 1 sample)" : "";
        return $"is constant at {Dialect.Number(first)}{(response.Offset.IsEmpty ? "" : " once the offset is taken off")}{rows}, "
            + "so there is nothing to explain.";
    }

    /// <summary>Taking off the offset and the mean first keeps a large mean from costing digits.</summary>
    public override (Slab<double> Y, Slab<double> Offset, double Shift) Condition(
        Arena arena,
        Response response,
        Slab<double> weights,
        bool intercept
    )
    {
        Slab<double> y = arena.Copy<double>(response.Y);
        Kernels.Add(-1, response.Offset, y[..response.Offset.Length]);
        double mean = intercept ? Moments.Of(y, weights).Mean : 0;
        foreach (ref double value in y)
            value -= mean;
        return (y, default, mean);
    }

    public override TResult Bind<TResult>(Slab<double> y, Slab<double> weights, IFamilyUser<TResult> user) =>
        user.Use(new Gaussian(y, weights));

    public override double Mean(double eta) => eta;

    public override double Draw(double eta, RandomStream random) => eta + random.NextNormal();

    public override void Losses(Measure measure, ReadOnlySpan<double> y, ReadOnlySpan<double> eta, Span<double> losses)
    {
        for (int i = 0; i < y.Length; i++)
            losses[i] = measure == Measure.Mae ? Math.Abs(y[i] - eta[i]) : (y[i] - eta[i]) * (y[i] - eta[i]);
    }

    /// <summary>With weights as precisions, as in R's lm.</summary>
    public override double LogLikelihood(Response response, double deviance)
    {
        int n = response.Y.Length;
        return (response.Sample.LogWeightSum - (n * (Math.Log(2 * Math.PI * deviance / n) + 1))) / 2;
    }

    public override double RSquared(double meanDeviance, double nullMeanDeviance) => 1 - (meanDeviance / nullMeanDeviance);

    public override string NameOf(Measure measure) => measure == Measure.Mae ? "Mean Absolute Error" : "Mean-Squared Error";
}

using System.Numerics.Tensors;
using MathNet.Numerics;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>Counts, or any other numbers that are not negative, with the log link.</summary>
internal sealed class PoissonDistribution : Distribution
{
    private const double LargestCount = 1e15;

    // Below this, the squares of scores would leave the range of a double.
    private const double LeastLargestCount = 1e-100;

    public override IReadOnlyList<Measure> Measures => [Measure.Deviance, Measure.Mse, Measure.Mae];

    public override bool CanSeparate => true;

    public override PathTraits Traits =>
        new()
        {
            GainsOverMnlam = true,
            GainUnit = explained => 10 * explained,
            SaturatedShare = 0.02,
        };

    public override Response Read(Job job, Source y, Source? offset, Sample sample)
    {
        Response response = ReadNew(job, y, sample, null) with { Offset = offset?.Read(sample.Rows) ?? default };
        return Objection(response, sample.Weights) is string objection ? throw y.Refuse(0, objection) : response;
    }

    public override Response ReadNew(Job job, Source y, Sample sample, string[]? classes)
    {
        Slab<double> counts = y.Read(sample.Rows);
        y.RefuseAny(0, sample.Rows, row => y.AllNumbers[0][row] < 0, "negative count", "Counts must be 0 or more.");
        y.RefuseAny(
            0,
            sample.Rows,
            row => y.AllNumbers[0][row] > LargestCount,
            "huge count",
            $"The limit is {Dialect.Number(LargestCount)}."
        );
        if (Norms.Largest(counts) is > 0 and < LeastLargestCount)
            throw y.Refuse(0, $"has no count above {Dialect.Number(LeastLargestCount)}. Rescale it.");
        double saturated = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            if (counts[i] is double count and > 0)
                saturated += sample.Weights[i] * ((count * (Math.Log(count) - 1)) - SpecialFunctions.GammaLn(count + 1));
        }

        return new(sample, counts, default) { SaturatedLogLikelihood = saturated };
    }

    public override string? Objection(Response response, ReadOnlySpan<double> weights)
    {
        double first = response.Y[weights.IndexOfAnyExcept(0.0)];
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] > 0 && response.Y[i] != first)
                return null;
        }

        return first > 0 && !response.Offset.IsEmpty ? null : $"is constant at {Dialect.Number(first)}, so there is nothing to explain.";
    }

    /// <summary>Moving the null fit's intercept into the offset starts the solver there, whatever the scale of the counts.</summary>
    public override (Slab<double> Y, Slab<double> Offset, double Shift) Condition(
        Arena arena,
        Response response,
        Slab<double> weights,
        bool intercept
    )
    {
        if (!intercept)
            return base.Condition(arena, response, weights, intercept);
        Slab<double> offset = response.Offset.IsEmpty ? arena.Filled(weights.Length, 0.0) : arena.Copy<double>(response.Offset);
        int[] used = [.. Enumerable.Range(0, weights.Length).Where(i => weights[i] > 0)];
        double top = used.Max(i => offset[i]),
            exposure = used.Sum(i => weights[i] * Math.Exp(offset[i] - top));
        double shift = Math.Log(Kernels.Dot(response.Y, weights) / exposure) - top;
        foreach (ref double value in offset)
            value += shift;
        return (response.Y, offset, shift);
    }

    public override Posed Pose(Job job, Response response, Slab<double> weights, bool intercept) =>
        base.Pose(job, response, weights, intercept) with
        {
            Curvature = Kernels.Dot(response.Y, weights),
        };

    /// <summary>Only the zeros matter, so counts of mean 1 serve.</summary>
    public override (Distribution Family, Posed Outcome)? StandInForSeparation(Arena arena, Posed posed, Slab<double> weights)
    {
        double mean = Kernels.Dot(posed.Y, weights);
        Posed scaled = posed with { Y = arena.Take<double>(weights.Length), Offset = arena.Filled(weights.Length, -Math.Log(mean)) };
        TensorPrimitives.Divide<double>(posed.Y, mean, scaled.Y);
        Kernels.Add(1, posed.Offset, scaled.Offset[..posed.Offset.Length]);
        return (this, scaled);
    }

    public override TResult Bind<TResult>(Slab<double> y, Slab<double> weights, IFamilyUser<TResult> user) =>
        user.Use(new Poisson(y, weights));

    public override double Mean(double eta) => Math.Exp(eta);

    public override double Draw(double eta, RandomStream random) => random.NextCount(Mean(eta));

    public override void Losses(Measure measure, ReadOnlySpan<double> y, ReadOnlySpan<double> eta, Span<double> losses)
    {
        for (int i = 0; i < y.Length; i++)
        {
            // The cap keeps the squares of a wild prediction's losses finite.
            double excess = y[i] - Mean(Math.Min(eta[i], 150));
            losses[i] = measure switch
            {
                Measure.Mae => Math.Abs(excess),
                Measure.Mse => excess * excess,
                _ => 2 * Math.Max((y[i] > 0 ? y[i] * (Math.Log(y[i]) - Math.Min(eta[i], 150)) : 0) - excess, 0),
            };
        }
    }

    public override double LogLikelihood(Response response, double deviance) => response.SaturatedLogLikelihood - (deviance / 2);

    public override string NameOf(Measure measure) => CommonName(measure) ?? "Poisson Deviance";
}

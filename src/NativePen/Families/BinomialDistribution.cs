using MathNet.Numerics;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Families;

/// <summary>Two classes, of which the second is the event; or two columns that count failures and successes.</summary>
internal class BinomialDistribution : Distribution
{
    private const double LeastProbability = 1e-5;

    public override IReadOnlyList<Measure> Measures => [Measure.Deviance, Measure.Class, Measure.Auc, Measure.Mse, Measure.Mae];

    public override bool CanSeparate => true;

    public override int Width => 2;

    public static BinomialDistribution With(BinaryLink link) =>
        link switch
        {
            BinaryLink.Logit => new BinomialDistribution(),
            BinaryLink.Probit => new ProbitDistribution(),
            _ => throw new InputException($"Link: {link} is not a link."),
        };

    public override Response Read(Job job, Source y, Source? offset, Sample sample)
    {
        Response response = Math.Max(y.Count, y.AllNumbers.Length) == 2 ? ReadCounts(job, y, sample) : ReadClasses(job, y, sample);
        if (Objection(response, response.Sample.Weights) is string objection)
            throw job.Refuse(y.Argument, objection);
        return response with { Offset = offset?.Read(response.Sample.Rows) ?? default };
    }

    public override string? Objection(Response response, ReadOnlySpan<double> weights)
    {
        bool hasFailure = false,
            hasSuccess = false;
        for (int i = 0; i < weights.Length; i++)
        {
            hasFailure |= weights[i] > 0 && response.Y[i] < 1;
            hasSuccess |= weights[i] > 0 && response.Y[i] > 0;
        }

        return hasFailure && hasSuccess ? null : $"has no row of class {Dialect.Quote(response.ClassNames![hasFailure ? 1 : 0])}.";
    }

    public override int Stratum(double y) =>
        y == 0 ? 0
        : y < 1 ? 1
        : 2;

    public override TResult Bind<TResult>(Slab<double> y, Slab<double> weights, IFamilyUser<TResult> user) =>
        user.Use(new Binomial(y, weights));

    public override double Mean(double eta) => Binomial.Mean(eta);

    /// <summary>The inverse of <see cref="Mean"/>.</summary>
    public virtual double Link(double mean) => Math.Log(mean / (1 - mean));

    /// <summary>The expected curvature of a row's loss.</summary>
    public virtual double Information(double eta) => Mean(eta) * Mean(-eta);

    public override double Draw(double eta, RandomStream random) => random.NextUniform() < Mean(eta) ? 1 : 0;

    public override void Losses(Measure measure, ReadOnlySpan<double> y, ReadOnlySpan<double> eta, Span<double> losses)
    {
        for (int i = 0; i < y.Length; i++)
        {
            losses[i] = measure switch
            {
                Measure.Class => eta[i] > 0 ? 1 - y[i] : y[i],
                Measure.Mae => 2 * Math.Abs(y[i] - Mean(eta[i])),
                Measure.Mse => 2 * Math.Pow(y[i] - Mean(eta[i]), 2),
                _ => Deviance(y[i], Math.Clamp(Mean(eta[i]), LeastProbability, 1 - LeastProbability)),
            };
        }
    }

    public override void Deviances(ReadOnlySpan<double> y, ReadOnlySpan<double> eta, Span<double> deviances)
    {
        // From the side of the less likely class, whose probability keeps its digits.
        for (int i = 0; i < y.Length; i++)
            deviances[i] = Math.Max(Deviance(eta[i] > 0 ? 1 - y[i] : y[i], Mean(-Math.Abs(eta[i]))), 0);
    }

    public override double LogLikelihood(Response response, double deviance) => response.SaturatedLogLikelihood - (deviance / 2);

    public override string NameOf(Measure measure) =>
        measure switch
        {
            Measure.Class => "Misclassification Error",
            Measure.Auc => "AUC",
            Measure.Mse => "Mean-Squared Error",
            Measure.Mae => "Mean Absolute Error",
            _ => "Binomial Deviance",
        };

    private static double Deviance(double y, double mean) =>
        -2 * ((y > 0 ? y * Math.Log(mean) : 0) + (y < 1 ? (1 - y) * Math.Log(1 - mean) : 0) + Binomial.Entropy(y));

    private static Response ReadClasses(Job job, Source y, Sample sample)
    {
        RowSelection rows = sample.Rows;
        y.RequireComplete(0, rows);
        CategoricalVariable classes = y.AsCategories(0);
        int[] used = classes.UsedLevels(rows);
        string[] names = Array.ConvertAll(used, level => classes.Levels[level]);
        if (used.Length != 2)
        {
            string listed = string.Join(", ", names.Take(5).Select(Dialect.Quote)) + (names.Length > 5 ? ", ..." : "");
            string hint =
                used.Length > 2 && y.Categories(0) is null ? " Give counts or proportions as two columns: failures, then successes." : "";
            throw y.Refuse(0, $"has {Dialect.Count(used.Length, "class")} ({listed}), but the binomial family needs 2.{hint}");
        }

        Slab<double> events = job.Arena.Take<double>(rows.Count);
        for (int i = 0; i < rows.Count; i++)
            events[i] = classes.Codes[rows[i]] == used[1] ? 1 : 0;
        for (int level = 0; level < 2; level++)
        {
            if (events.Span.Count(level) < 2)
                throw y.Refuse(0, $"has only 1 row of class {Dialect.Quote(names[level])}, and each class needs at least 2.");
        }

        return new(sample, events, default)
        {
            ClassNames = names,
            ClassRows = [rows[events.Span.IndexOf(0)], rows[events.Span.IndexOf(1)]],
        };
    }

    private static Response ReadCounts(Job job, Source y, Sample sample)
    {
        Slab<double> failures = y.Read(sample.Rows, 0),
            successes = y.Read(sample.Rows, 1);
        for (int column = 0; column < 2; column++)
            y.RequireNotNegative(column, sample.Rows, "count");

        double saturated = 0;
        for (int i = 0; i < failures.Length; i++)
        {
            double total = failures[i] + successes[i];
            if (failures[i] > 0 && successes[i] > 0)
            {
                double ways =
                    SpecialFunctions.GammaLn(total + 1)
                    - SpecialFunctions.GammaLn(failures[i] + 1)
                    - SpecialFunctions.GammaLn(successes[i] + 1);
                saturated += sample.Weights[i] * (ways - (total * Binomial.Entropy(successes[i] / total)));
            }

            sample.Weights[i] *= total;
        }

        sample = sample.WithoutZeroWeights(job, y.Argument);
        (failures, successes) = (y.Read(sample.Rows, 0), y.Read(sample.Rows, 1));
        for (int i = 0; i < failures.Length; i++)
            successes[i] /= failures[i] + successes[i];
        string[] names = y.Names is [string first, string second] && first != second ? [first, second] : ["0", "1"];
        return new(sample, successes, default) { ClassNames = names, SaturatedLogLikelihood = saturated };
    }
}

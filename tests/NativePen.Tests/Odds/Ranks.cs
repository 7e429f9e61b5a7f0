using NativePen.Data;
using NativePen.Estimators.Odds;
using NativePen.Numerics;

namespace NativePen.Tests;

/// <summary>A survival outcome, with its likelihood as a function of rows in the order given.</summary>
internal sealed record Ranks(double[] Time, double[] Status)
{
    public bool HasOrdering => Pairs().Any();

    /// <summary>From the model itself. Times take about <paramref name="levels"/> values.</summary>
    public static Ranks Draw(Random random, double[] eta, int levels)
    {
        double Time(double link) => Math.Ceiling(levels / (1 + (Math.Exp(link) * ((1 / random.NextDouble()) - 1))));
        return new([.. eta.Select(Time)], [.. eta.Select(_ => random.NextDouble() < 0.75 ? 1.0 : 0)]);
    }

    /// <summary>Each event, with each row known to outlive it.</summary>
    public IEnumerable<(int Event, int Later)> Pairs() =>
        from i in Enumerable.Range(0, Time.Length)
        from j in Enumerable.Range(0, Time.Length)
        where Status[i] == 1 && (Time[j] > Time[i] || (Time[j] == Time[i] && Status[j] == 0))
        select (i, j);

    public (double Value, double[] Gradient) Evaluate(OddsMethod method, double[] eta, int draws = 100)
    {
        using var job = Job.Start(null);
        var given = new Survival(job.Arena.Copy<double>(Time), job.Arena.Copy<double>(Status));
        int[] order = given.Order(job);
        Survival sorted = given.Gather(job.Arena, order);
        var nodes = new Nodes(job.Arena, sorted.Time, sorted.Status);
        RankLikelihood likelihood = method switch
        {
            OddsMethod.Exact => new ExactLikelihood(job, nodes),
            OddsMethod.Laplace => new LaplaceLikelihood(job, nodes),
            _ => new SampledLikelihood(job, nodes, draws, 1),
        };
        Slab<double> gradient = job.Arena.Take<double>(eta.Length);
        double value = likelihood.Evaluate(job.Arena.Gather<double>(eta, order), gradient);
        return (value, [.. Enumerable.Range(0, eta.Length).Select(row => gradient[Array.IndexOf(order, row)])]);
    }

    /// <summary>The definition: nested trapezoid sums over every order of tied events, extrapolated in the step.</summary>
    public double BruteForce(double[] eta)
    {
        int[] events = [.. Enumerable.Range(0, Time.Length).Where(i => Status[i] == 1).OrderBy(i => Time[i])];
        double Sum(double step) => Orders(events).Sum(order => Integrate(order, eta, step));
        (double coarse, double middle, double fine) = (Sum(0.1), Sum(0.05), Sum(0.025));
        return Math.Log(((64 * fine) - (20 * middle) + coarse) / 45);
    }

    private IEnumerable<int[]> Orders(int[] events) =>
        events.Length == 0
            ?
            [
                [],
            ]
            : events
                .Where(i => Time[i] == Time[events[0]])
                .SelectMany(i => Orders([.. events.Except([i])]).Select(rest => (int[])[i, .. rest]));

    private double Integrate(int[] order, double[] eta, double step)
    {
        double[] running = [.. Enumerable.Repeat(1.0, (int)(60 / step))];
        foreach ((int k, int row) in order.Index())
        {
            double next = k + 1 < order.Length ? Time[order[k + 1]] : double.PositiveInfinity,
                last = 0,
                total = 0;
            int[] censored = [.. Enumerable.Range(0, Time.Length).Where(i => Status[i] == 0 && Time[i] >= Time[row] && Time[i] < next)];
            for (int at = 0; at < running.Length; at++)
            {
                double v = (at * step) - 30,
                    value = running[at] / (2 + (2 * Math.Cosh(v + eta[row])));
                foreach (int i in censored)
                    value /= 1 + Math.Exp(v + eta[i]);
                (running[at], last) = (total += step * (last + value) / 2, value);
            }
        }

        return running[^1];
    }
}

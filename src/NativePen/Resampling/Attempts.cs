using NativePen.Numerics;
using NativePen.Tuning;

namespace NativePen.Resampling;

/// <summary>Replicates that may each fail or warn. Neither ends the run, and both are counted and reported.</summary>
/// <param name="Results">What each replicate packed, or null if it failed.</param>
/// <param name="Problems">Every failure, and the first warning of each other replicate that gave any.</param>
internal sealed record Attempts(Unpacker?[] Results, ReplicateProblem[] Problems)
{
    public const int Most = 100_000;

    public int Failures => Problems.Count(problem => problem.Failed);

    /// <summary>A tuned fit reads its data some hundreds of times.</summary>
    public static double Work(int rows, int columns) => 300.0 * rows * (columns + 20);

    /// <param name="job">Takes the progress and the summary warnings.</param>
    /// <param name="plan">The replicates.</param>
    /// <param name="noun">What messages call one.</param>
    /// <param name="fit">Given a job that keeps its warnings to itself, and a packer for the result.</param>
    public static Attempts Run(Job job, Replicates plan, string noun, Func<Job, Replicate, Packer, Packer> fit)
    {
        double[][] packed = plan.Run(job, replicate => Attempt(replicate, fit));
        var results = new Unpacker?[packed.Length];
        var problems = new List<ReplicateProblem>();
        foreach ((int k, double[] values) in packed.Index())
        {
            var unpacker = new Unpacker(values);
            (bool failed, string message) = (unpacker.Flag(), unpacker.Text());
            results[k] = failed ? null : unpacker;
            if (failed || message.Length > 0)
                problems.Add(new(k, failed, message));
        }

        var attempts = new Attempts(results, [.. problems]);
        attempts.Report(job, noun);
        return attempts;
    }

    private static double[] Attempt(Replicate replicate, Func<Job, Replicate, Packer, Packer> fit)
    {
        using Job quiet = replicate.Job.Worker(0);
        try
        {
            double[] result = fit(quiet, replicate, new()).ToArray();
            return [.. new Packer().Add(false).Add(quiet.Warnings is [string first, ..] ? first : "").ToArray(), .. result];
        }
        // A stop and a lack of memory say nothing of this replicate, and would make the result depend on the machine.
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            string message =
                failure is InputException ? failure.Message : $"This is a defect in NativePen; please report it. {failure.Message}";
            return new Packer().Add(true).Add(message).ToArray();
        }
    }

    private void Report(Job job, string noun)
    {
        string Describe(ReplicateProblem first) => $"The first, {noun} {job.Dialect.Position(first.Replicate)}: {first.Message}";
        string all = Dialect.Count(Results.Length, noun);
        if (Failures == Results.Length)
            throw new InputException($"None of the {all} could be fitted. {Describe(Problems[0])}");
        if (Failures > 0)
            job.Warn($"{Failures} of {all} failed, and the results rest on the others. {Describe(Problems.First(one => one.Failed))}");
        if (Problems.Length > Failures)
            job.Warn($"{Problems.Length - Failures} of {all} gave a warning. {Describe(Problems.First(one => !one.Failed))}");
    }
}

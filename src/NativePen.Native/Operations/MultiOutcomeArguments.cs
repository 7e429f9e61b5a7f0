using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>Reads smrt's outcomes, with their links and limits.</summary>
internal static class MultiOutcomeArguments
{
    private static readonly Choices<(Censoring Censoring, bool IsOrdered)> Kinds = new(
        ("plain", (Censoring.None, false)),
        ("ordered", (Censoring.None, true)),
        ("right", (Censoring.Right, false)),
        ("left", (Censoring.Left, false)),
        ("bounds", (Censoring.Either, false))
    );

    public static SmrtOutcome[] Outcomes(Arguments arguments)
    {
        arguments.Need("y");
        SmrtOutcome[] outcomes = Array.ConvertAll(arguments.Lists("y"), ReadOutcome);
        string[] names = [.. outcomes.Select((outcome, m) => outcome.NameAt(arguments.Dialect, m))];
        if (arguments.Find("link") is Argument link)
            SetLinks(link, outcomes, names);
        if (arguments.Find("loq") is Argument loq)
            SetLimits(loq, outcomes, names);
        return outcomes;
    }

    public static int Find(Argument argument, string? name, IReadOnlyList<string> names) =>
        names.ToList().IndexOf(name ?? "") is int position and >= 0
            ? position
            : throw argument.Refuse(
                $"{Dialect.Quote(name ?? "")} is not an outcome. They are {string.Join(", ", names.Take(10).Select(Dialect.Quote))}"
                    + (names.Count > 10 ? " and more." : ".")
            );

    public static OrdinalLink[] Links(Argument link) =>
        Array.ConvertAll(
            link.Strings(),
            word =>
                MultiOutcomeFields.Links.Find(word ?? "")
                ?? throw link.Refuse($"must be one of {MultiOutcomeFields.Links}, but is {Dialect.Quote(word ?? "")}.")
        );

    private static SmrtOutcome ReadOutcome(Arguments outcome)
    {
        string? name = outcome.Strings("name")?.FirstOrDefault();
        (Censoring censoring, bool isOrdered) = outcome.Choice("kind", Kinds) ?? default;
        Variable[] columns = outcome.NeedPredictors("columns").Variables;
        outcome.RefuseUnread();
        int expected = censoring == Censoring.None ? 1 : 2;
        return columns.Length == expected
            ? new(name, columns[0], columns.ElementAtOrDefault(1), censoring) { IsOrdered = isOrdered }
            : throw outcome.Dialect.Refuse(
                "y",
                $"outcome {Dialect.Quote(name ?? "")} has {Dialect.Count(columns.Length, "column")}, but must have {expected}."
            );
    }

    /// <summary>Links with names go to those outcomes, and the rest keep the logit.</summary>
    private static void SetLinks(Argument link, SmrtOutcome[] outcomes, string[] names)
    {
        OrdinalLink[] links = Links(link);
        string[]? labels = link.Rank < 2 ? link.Labels(links.Length) : null;
        if (labels is null && links.Length != 1 && links.Length != outcomes.Length)
            throw link.Refuse(
                $"has {Dialect.Count(links.Length, "value")}, but must have 1, or one for each of {outcomes.Length} outcomes."
            );
        int[] places = labels is null ? [.. Enumerable.Range(0, outcomes.Length)] : FindAll(link, labels, names);
        foreach ((int k, int m) in places.Index())
            outcomes[m] = outcomes[m] with { Link = links[k % links.Length] };
    }

    private static void SetLimits(Argument loq, SmrtOutcome[] outcomes, string[] names)
    {
        Argument[] entries = loq.Kind == Kind.List ? loq.Items() : [loq];
        if (loq.Kind != Kind.List || entries.Any(entry => string.IsNullOrEmpty(entry.Key)))
        {
            string example = loq.Dialect.Spelling == Spelling.R ? "list(name = c(lower, upper))" : "{\"name\": (lower, upper)}";
            throw loq.Refuse($"must give limits under the names of outcomes, as in {example}.");
        }

        foreach ((int k, int m) in FindAll(loq, entries.Select(entry => entry.Key), names).Index())
        {
            outcomes[m] =
                entries[k].IsNumeric && entries[k].Numbers() is [double lower, double upper]
                    ? outcomes[m] with
                    {
                        Loq = (lower, upper),
                    }
                    : throw loq.Refuse($"{Dialect.Quote(names[m])} needs two numbers, its lower and upper limits. Either may be infinite.");
        }
    }

    private static int[] FindAll(Argument argument, IEnumerable<string?> given, string[] names)
    {
        int[] places = [.. given.Select(name => Find(argument, name, names))];
        return places.GroupBy(place => place).FirstOrDefault(group => group.Count() > 1) is { } repeated
            ? throw argument.Refuse($"{Dialect.Quote(names[repeated.Key])} is given twice.")
            : places;
    }
}

using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>A right-censored outcome, for the rows used.</summary>
/// <param name="Time">Of the event or of censoring: finite, and 0 or more.</param>
/// <param name="Status">1 for an event, 0 for censoring.</param>
internal sealed record Survival(Slab<double> Time, Slab<double> Status)
{
    private const string Argument = "y";

    public int Events { get; } = Status.Span.Count(1.0);

    /// <summary>Two columns whose roles are known.</summary>
    public static Predictors Pair(Variable time, Variable status) => new([time, status], isFrame: true) { IsTimeAndStatus = true };

    /// <summary>Opens an outcome that must have two columns, and a row for each row of <paramref name="x"/>.</summary>
    public static Source Open(Job job, Source x, Predictors y)
    {
        var source = Source.OpenBeside(x, Argument, y, int.MaxValue);
        int width = Math.Max(source.Count, source.AllNumbers.Length);
        return source.Count == 2 && width == 2
            ? source
            : throw job.Refuse(Argument, $"has {Dialect.Count(width, "column")}, but a right-censored outcome has 2: a time and a status.");
    }

    /// <param name="job">Owns the result.</param>
    /// <param name="y">As given.</param>
    /// <param name="source">What <see cref="Open"/> made of it.</param>
    /// <param name="rows">The rows to read.</param>
    public static Survival Read(Job job, Predictors y, Source source, RowSelection rows)
    {
        Slab<double>[] columns = [source.Read(rows, 0), source.Read(rows, 1)];
        int status = y.IsTimeAndStatus ? 1 : StatusByName(source) ?? StatusByType(y) ?? StatusByValue(job, columns),
            time = 1 - status;
        source.RefuseAny(time, rows, row => source.AllNumbers[time][row] < 0, "negative time", "Times must be 0 or more.");
        bool IsNoStatus(int row) => source.AllNumbers[status][row] is not (0 or 1);
        source.RefuseAny(status, rows, IsNoStatus, "status value", "Code an event as 1, and censoring as 0.", " other than 0 and 1");
        var survival = new Survival(columns[time], columns[status]);
        return survival.Events > 0 ? survival : throw job.Refuse(Argument, "has no events: every row is censored.");
    }

    /// <summary>Rows by time, with events before the rows censored at their time, and then as <paramref name="breakTie"/> says.</summary>
    public int[] Order(Job job, Comparison<int>? breakTie = null)
    {
        int[] order = [.. Enumerable.Range(0, Time.Length)];
        double[] sorted = Time.Span.ToArray();
        Array.Sort(sorted, order);
        Comparison<int> compare = (a, b) => Status[a] != Status[b] ? Status[b].CompareTo(Status[a]) : breakTie?.Invoke(a, b) ?? 0;
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            while (end < order.Length && sorted[end] == sorted[start])
                end++;
            if (end - start == 1)
                continue;
            job.Checkpoint();
            order.AsSpan(start..end).Sort(compare);
        }

        return order;
    }

    public Survival Gather(Arena arena, int[] rows) => new(arena.Gather<double>(Time, rows), arena.Gather<double>(Status, rows));

    private static int? StatusByName(Source source)
    {
        int Leaning(int column) =>
            source.Names?[column].ToUpperInvariant() switch
            {
                "STATUS" or "EVENT" => 1,
                "TIME" => -1,
                _ => 0,
            };
        return Leaning(0) == Leaning(1) ? null
            : Leaning(0) > Leaning(1) ? 0
            : 1;
    }

    private static int? StatusByType(Predictors y)
    {
        bool[] isLogical = Array.ConvertAll(y.Variables, variable => variable is NumericVariable { Element: Element.Logical });
        return isLogical is [bool first, bool second] && first != second ? (first ? 0 : 1) : null;
    }

    private static int StatusByValue(Job job, Slab<double>[] columns) =>
        Array.ConvertAll(columns, CouldBeStatus) switch
        {
            [true, true] => throw job.Refuse(
                Argument,
                "both columns hold only 0 and 1, so either could be the time. Name that one \"time\"."
            ),
            [true, false] => 0,
            _ => 1,
        };

    private static bool CouldBeStatus(Slab<double> column) => !column.Span.ContainsAnyExcept(0.0, 1.0);
}

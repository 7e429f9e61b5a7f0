using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>What a row says of its outcome.</summary>
internal enum Sighting : byte
{
    Missing,
    Exact,
    Above,
    AtOrBelow,
}

/// <summary>Checks one outcome, and reads it as a number and a <see cref="Sighting"/> for each subject.</summary>
internal sealed class OutcomeReader
{
    private readonly Job _job;
    private readonly SmrtOutcome _outcome;
    private readonly RowSelection _rows;

    public OutcomeReader(Job job, SmrtOutcome outcome, int position, Source x, RowSelection rows)
    {
        (_job, _outcome, _rows) = (job, outcome, rows);
        Name = outcome.NameAt(job.Dialect, position);
        Values = job.Arena.Take<double>(rows.Count);
        Sightings = job.Arena.Take<Sighting>(rows.Count);
        if (outcome.Values is CategoricalVariable categories && outcome.Censoring == Censoring.None)
        {
            RequireLength(categories, x);
            ReadCategories(categories);
            return;
        }

        StridedColumn first = Open(outcome.Values, x),
            second = outcome.Second is null ? first : Open(outcome.Second, x);
        (double lower, double upper) = outcome.Loq ?? (double.NegativeInfinity, double.PositiveInfinity);
        if (!(lower < upper))
            throw job.Refuse(
                "loq",
                $"the limits of {Description} must increase, but are {Dialect.Number(lower)} and {Dialect.Number(upper)}."
            );
        for (int i = 0; i < rows.Count; i++)
        {
            (double value, Sighting sighting) = Read(first[rows[i]], second[rows[i]], rows[i]);
            if (sighting != Sighting.Missing && double.IsInfinity(value))
                throw Refuse($"is infinite in row {job.Dialect.Position(rows[i])}. Only order matters, so put an extreme number there.");
            bool isClamped = sighting switch
            {
                Sighting.Exact => true,
                Sighting.Above => value >= upper,
                Sighting.AtOrBelow => value <= lower,
                _ => false,
            };
            (Values[i], Sightings[i]) = isClamped ? (Math.Clamp(value, lower, upper) + 0.0, Sighting.Exact) : (value, sighting);
        }
    }

    public string Name { get; }

    public string Description => $"outcome {Dialect.Quote(Name)}";

    /// <summary>For categories, positions in <see cref="Levels"/>.</summary>
    public Slab<double> Values { get; }

    public Slab<Sighting> Sightings { get; }

    public string[]? Levels => (_outcome.Values as CategoricalVariable)?.Levels;

    public bool IsLogical => _outcome is { Censoring: Censoring.None, Loq: null, Values: NumericVariable { Element: Element.Logical } };

    public OrdinalLink Link => _outcome.Link;

    public InputException Refuse(string cause) => _job.Refuse("y", $"{Description} {cause}");

    private void RequireLength(Variable variable, Source x)
    {
        if (variable.Rows != x.Rows)
            throw Refuse($"has length {variable.Rows}, but {_job.Dialect.Name(x.Argument)} has {Dialect.Count(x.Rows, "row")}.");
    }

    private StridedColumn Open(Variable variable, Source x)
    {
        if (variable is UnusableVariable unusable)
            throw Refuse(unusable.Cause);
        if (variable is not NumericVariable numbers)
            throw Refuse($"is censored, so it must be numbers, but holds {TextChecks.Describe((CategoricalVariable)variable)}.");
        if (numbers.Width != 1)
            throw Refuse($"has {Dialect.Count(numbers.Width, "column")}, but must have 1.");
        RequireLength(numbers, x);
        return numbers.Open(_job.Arena)[0];
    }

    private void ReadCategories(CategoricalVariable categories)
    {
        if (_outcome.Loq is not null)
            throw _job.Refuse("loq", $"{Description} is not numeric, so it cannot have limits.");
        string[] labels = Array.ConvertAll(categories.UsedLevels(_rows), level => categories.Levels[level]);
        int count = labels.Length;
        if (count > 2 && !_outcome.IsOrdered)
        {
            string ordered = _job.Dialect.Spelling == Spelling.Python ? "an ordered categorical" : "an ordered factor";
            throw Refuse($"has {count} categories in no order: it holds {TextChecks.Describe(categories)}. Make it numbers, or {ordered}.");
        }

        if (TextChecks.ObjectionToClasses(categories, _rows, _job.Dialect) is string objection)
            throw Refuse(objection);
        if (TextChecks.Doubt(labels, categories.IsText) is string doubt)
            _job.Warn(Refuse(doubt).Message);
        for (int i = 0; i < _rows.Count; i++)
        {
            int code = categories.Codes[_rows[i]];
            (Values[i], Sightings[i]) = (code, code < 0 ? Sighting.Missing : Sighting.Exact);
        }
    }

    private (double Value, Sighting Sighting) Read(double first, double second, int row)
    {
        if (_outcome.Censoring == Censoring.Either)
            return ReadBounds(first, second, row);
        if (double.IsNaN(first) || double.IsNaN(second))
            return (double.NaN, Sighting.Missing);
        if (_outcome.Censoring == Censoring.None || second == 1)
            return (first, Sighting.Exact);
        return second == 0
            ? (first, _outcome.Censoring == Censoring.Right ? Sighting.Above : Sighting.AtOrBelow)
            : throw Refuse(
                $"has the status {Dialect.Number(second)} in row {_job.Dialect.Position(row)}. "
                    + "Code an exact value as 1, and censoring as 0."
            );
    }

    private (double Value, Sighting Sighting) ReadBounds(double lower, double upper, int row) =>
        (lower > double.NegativeInfinity, upper < double.PositiveInfinity) switch
        {
            _ when lower == upper => (lower, Sighting.Exact),
            (false, false) => (double.NaN, Sighting.Missing),
            (true, false) => (lower, Sighting.Above),
            (false, true) => (upper, Sighting.AtOrBelow),
            _ => throw Refuse(
                $"is interval-censored in row {_job.Dialect.Position(row)}, from {Dialect.Number(lower)} to {Dialect.Number(upper)}. "
                    + "Each row must be exact, or open on one side."
            ),
        };
}

using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>
/// A list of named values. Reading one marks it as known, and <see cref="RefuseUnread"/> then catches every misspelt name.
/// </summary>
internal sealed class Arguments
{
    // Users of R and Python never write these.
    private static readonly string[] WrappersOwn = ["renamed", "spread"];

    private readonly Dictionary<string, Argument> _given = [];
    private readonly List<string> _read = [];
    private readonly string? _owner;

    private Arguments(Dialect dialect, Argument list, string? owner)
    {
        (Dialect, _owner) = (dialect, owner);
        if (list.Kind != Kind.List)
            throw list.Refuse($"must be a list, but has type {list.TypeName}.");
        foreach (Argument item in list.Items())
        {
            if (item.Key is not string key)
                throw list.Refuse("every value must have a name.");
            if (!_given.TryAdd(key, item))
                throw list.Refuse($"{Dialect.Quote(key)} is given twice.");
        }
    }

    public Dialect Dialect { get; private set; }

    public static unsafe Arguments OfCall(Dialect dialect, Value* list) =>
        OfCall(
            list is null ? throw new InputException("arguments: must be a list, but is a null pointer.") : new(dialect, "arguments", list)
        );

    /// <summary>The whole arguments of a call, which may lie inside those of another.</summary>
    public static Arguments OfCall(Argument list)
    {
        Dialect dialect = list.Dialect;
        var arguments = new Arguments(dialect, list, null);
        if (arguments.List("renamed") is Arguments renamed)
            arguments.Dialect = dialect with
            {
                Renamed = renamed
                    ._given.Where(item => item.Value.Kind != Kind.Null)
                    .ToDictionary(item => item.Key, item => One(item.Value)),
            };
        return arguments;
    }

    /// <summary>Null if it was left out. The fields of a nested list are reported under that list's name.</summary>
    public Argument? Find(string name)
    {
        string key = Dialect.Key(name);
        _read.Add(key);
        return _given.TryGetValue(key, out Argument? value) && value.Kind != Kind.Null ? value.As(Dialect, Describe(name)) : null;
    }

    public Argument Need(string name) => Find(name) ?? throw Missing(name);

    public InputException Missing(string name) => Dialect.Refuse(Describe(name), "is needed.");

    public Arguments? List(string name) => Find(name) is Argument list ? new(Dialect, list, Describe(name)) : null;

    public Arguments[] Lists(string name) => [.. Find(name)?.Items().Select(list => new Arguments(Dialect, list, Describe(name))) ?? []];

    public void AgreeOn(long seed) => Dialect = Dialect with { AgreedSeed = seed };

    public double[]? Numbers(string name) => Find(name)?.Numbers();

    public double? Number(string name) =>
        Find(name) is not Argument value
            ? null
            : value.Numbers() switch
            {
                [double.NaN] => throw value.Refuse("is missing."),
                [double number] => number,
                double[] numbers => throw value.Refuse($"must be one number, but has {numbers.Length}."),
            };

    /// <summary>Infinity, and anything else too large for an int, is as good as no limit.</summary>
    public int? Limit(string name) =>
        Number(name) is not double number ? null
        : number < int.MaxValue ? Whole(name, number)
        : int.MaxValue;

    /// <summary>Scripts give bounds such as n / log(n), and a count is above one when it is above its whole part.</summary>
    public int? MostSelected(string name) => Number(name) is double most and >= 0 ? (int)Math.Min(most, int.MaxValue) : Limit(name);

    public int? Integer(string name) => Number(name) is double number ? Whole(name, number) : null;

    public long? Seed()
    {
        if (Number("seed") is not double seed)
            return null;
        Dialect.Require(double.IsInteger(seed) && seed is >= 0 and <= 1L << 53, "seed", seed, "a whole number from 0 to 2^53");
        return (long)seed;
    }

    /// <summary>Positions as the caller counts them, from 0.</summary>
    public int[]? Indices(string name) =>
        Find(name) is { Kind: Kind.Logical, Length: > 0 } mask
            ? throw mask.Refuse("must be positions, but is logical.")
            : Numbers(name)?.Select(number => Whole(name, number) - Dialect.IndexBase).ToArray();

    public bool? Flag(string name)
    {
        if (Number(name) is not double flag)
            return null;
        Dialect.Require(flag is 0 or 1, Describe(name), flag, "true or false");
        return flag == 1;
    }

    public T? Choice<T>(string name, Choices<T> choices)
        where T : struct
    {
        if (Find(name) is not Argument value)
            return null;
        return choices.Find(One(value)) ?? throw value.Refuse($"must be one of {choices}, but is {Dialect.Quote(One(value))}.");
    }

    public string[]? Strings(string name) => Find(name)?.Strings().Select(text => text ?? "").ToArray();

    public void RefuseUnread()
    {
        if (_given.Keys.FirstOrDefault(key => !_read.Contains(key)) is string unknown)
            throw new InputException(
                $"{Dialect.Quote(unknown)} is not an argument. The arguments are: {string.Join(", ", _read.Except(WrappersOwn))}."
            );
    }

    private static string One(Argument value) => value.Strings() is [string text] ? text : throw value.Refuse("must be one string.");

    private string Describe(string name) => _owner is null ? name : $"{_owner}, field {name}";

    private int Whole(string name, double number)
    {
        Dialect.Require(
            double.IsInteger(number) && Math.Abs(number) < int.MaxValue,
            Describe(name),
            number,
            $"a whole number below {int.MaxValue}"
        );
        return (int)number;
    }
}

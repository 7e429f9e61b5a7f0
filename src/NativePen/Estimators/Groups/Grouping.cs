using System.Globalization;
using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Estimators.Groups;

/// <summary>Columns that are made orthogonal, and then enter the model, together.</summary>
/// <param name="Group">The position of their group's label, or <see cref="Grouping.Free"/>.</param>
/// <param name="Columns">Rising.</param>
internal sealed record Block(int Group, int[] Columns);

/// <summary>Which group each column is in, with what the caller said of each group.</summary>
/// <param name="OfColumn">The position of its group's label, or <see cref="Free"/>.</param>
/// <param name="Labels">Of the groups but 0, in order.</param>
/// <param name="Entries">An entry of the caller's groups that holds each label, from which a wrapper takes it in its own type.</param>
internal sealed record Grouping(int[] OfColumn, string[] Labels, int[]? Entries)
{
    /// <summary>The group labelled 0.</summary>
    public const int Free = -1;

    public const int WidestGroup = 3000;

    // A caller's position may be this near its neighbour, as a share of the group's range, before differences lose their digits.
    private const double LeastGap = 1e-7;

    public int Count => Labels.Length;

    /// <summary>The groups in order, then group 0 if it has columns.</summary>
    public Block[] Blocks { get; } =
    [
        .. Enumerable
            .Range(0, OfColumn.Length)
            .GroupBy(j => OfColumn[j])
            .OrderBy(group => (uint)group.Key)
            .Select(group => new Block(group.Key, [.. group])),
    ];

    public GroupStructure[] Structures { get; private init; } = [];

    /// <summary>One for each column.</summary>
    public double[] Positions { get; private init; } = [];

    /// <summary>Null where the caller left them, or one of them, to the default.</summary>
    public double?[]? Multipliers { get; private init; }

    public static Grouping Read(Job job, Design design, GroupSettings settings)
    {
        (Dialect dialect, PenGroupOptions options, Schema schema) = (job.Dialect, settings.Options, design.Schema);
        Grouping groups = options.Group is Variable labels
            ? FromLabels(job, design, labels, options.GroupColumns)
            : new(schema.Owners(), [.. schema.Variables ?? Enumerable.Range(1, schema.Widths.Length).Select(number => $"{number}")], null);
        if (groups.Count == 0)
            throw dialect.Refuse("group", "puts every column in group 0, so nothing is penalised.");
        foreach (Block block in groups.Blocks.Where(block => block.Group == Free || !settings.SelectsWithin))
        {
            if (block.Columns.Length > WidestGroup)
                throw dialect.Refuse(
                    "group",
                    $"{groups.Describe(block.Group)} has {block.Columns.Length} columns, and the limit is {WidestGroup}."
                );
        }

        groups = groups with
        {
            Structures = options is { Structure: [GroupStructure only], StructureNames: null }
                ? [.. Enumerable.Repeat(only, groups.Count)]
                : groups.Arrange(dialect, "structure", options.Structure, options.StructureNames),
            Positions = options.Position?.Resolve(dialect, "position", design, null) ?? groups.EvenPositions(),
            Multipliers = options.GroupMultiplier is { } given
                ? [.. groups.Arrange(dialect, "group.multiplier", given, options.MultiplierNames)]
                : null,
        };
        for (int group = 0; group < groups.Count; group++)
            groups.Check(dialect, design, group);
        int[] unpenalized = options.Unpenalized?.Resolve(dialect, "unpenalized", design) ?? [],
            excluded = options.Exclude?.Resolve(dialect, "exclude", design) ?? [];
        if (excluded.Where(j => groups.OfColumn[j] == Free).ToArray() is [int free, ..])
            throw dialect.Refuse("exclude", $"{design.Describe(free)} is in group 0. Give it a group of its own, or leave it out.");
        return groups
            .WithMultiplier(dialect, design, "unpenalized", unpenalized, 0)
            .WithMultiplier(dialect, design, "exclude", excluded, double.PositiveInfinity);
    }

    public string Describe(int group) => group == Free ? "group 0" : $"group {Dialect.Quote(Labels[group])}";

    /// <summary>The block's L, which may have no rows.</summary>
    public ColumnMatrix Roughness(Arena arena, Block block) =>
        block.Group == Free ? default : Structures[block.Group].Roughness(arena, Array.ConvertAll(block.Columns, j => Positions[j]));

    private static Grouping FromLabels(Job job, Design design, Variable given, string[]? names)
    {
        CategoricalVariable labels = GroupLabels.Read(job, design, given);

        // Names that have nothing to do with the columns, such as unlist() leaves, say nothing about the order.
        Schema schema = design.Schema;
        if (names is not null && !names.Intersect([.. schema.Columns ?? [], .. schema.Variables ?? []]).Any())
            names = null;
        int[] codes = GroupLabels.ByColumn(job, design, labels, names, null);
        int[] used = [.. codes.Distinct().Where(code => labels.Levels[code] is not ("0" or "0.0")).Order()];
        int[] firstEntries = new int[labels.Levels.Length];
        for (int entry = labels.Codes.Length - 1; entry >= 0; entry--)
            firstEntries[labels.Codes[entry]] = entry;
        return new(
            Array.ConvertAll(codes, code => Math.Max(Array.BinarySearch(used, code), Free)),
            Array.ConvertAll(used, code => labels.Levels[code]),
            Array.ConvertAll(used, code => firstEntries[code])
        );
    }

    /// <summary>Languages spell one number in several ways: 3 and 3.0, or 300000 and 3e+05.</summary>
    private static string Canonical(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value.ToString(CultureInfo.InvariantCulture)
            : label;

    /// <summary>Puts values in the order of the groups: by name, if they have names.</summary>
    private T[] Arrange<T>(Dialect dialect, string argument, IReadOnlyList<T> values, string[]? names)
    {
        if (values.Count != Count)
            throw dialect.Refuse(
                argument,
                $"has length {values.Count}, but needs a value for each of {Dialect.Count(Count, "group")}, not counting 0."
            );
        if (names is null || names.SequenceEqual(Labels))
            return [.. values];
        Func<string, string> key = Labels.All(names.Contains) || Labels.DistinctBy(Canonical).Count() < Count ? label => label : Canonical;
        ILookup<string, T> byName = names.Zip(values).ToLookup(pair => key(pair.First), pair => pair.Second);
        return Array.ConvertAll(
            Labels,
            label =>
                byName.Contains(key(label))
                    ? byName[key(label)].First()
                    : throw dialect.Refuse(
                        argument,
                        $"has no value for group {Dialect.Quote(label)}. Name the values by group, or not at all."
                    )
        );
    }

    /// <summary>Sets the multiplier of the groups that some columns make up.</summary>
    private Grouping WithMultiplier(Dialect dialect, Design design, string argument, int[] columns, double multiplier)
    {
        HashSet<int> chosen = [.. columns.Where(j => OfColumn[j] != Free)];
        if (chosen.Count == 0)
            return this;
        double?[] multipliers = [.. Multipliers ?? new double?[Count]];
        foreach (int group in chosen.Select(j => OfColumn[j]).Distinct())
        {
            if (Blocks[group].Columns.Where(j => !chosen.Contains(j)).ToArray() is [int rest, ..])
                throw dialect.Refuse(argument, $"takes whole groups, but has part of {Describe(group)}, without {design.Describe(rest)}.");
            multipliers[group] = multiplier;
        }

        return this with
        {
            Multipliers = multipliers,
        };
    }

    private double[] EvenPositions()
    {
        double[] positions = new double[OfColumn.Length];
        foreach (Block block in Blocks)
        {
            for (int k = 0; k < block.Columns.Length; k++)
                positions[block.Columns[k]] = k + 1;
        }

        return positions;
    }

    private void Check(Dialect dialect, Design design, int group)
    {
        int[] columns = Blocks[group].Columns;
        if (Multipliers?[group] is double multiplier and not >= 0)
            throw dialect.Refuse("group.multiplier", $"must be 0 or more, but is {Dialect.Number(multiplier)} for {Describe(group)}.");
        if (Structures[group].Objection(columns.Length) is string objection)
            throw dialect.Refuse("structure", $"the matrix for {Describe(group)} {objection}");
        if (Array.FindIndex(columns, j => !(Math.Abs(Positions[j]) < 1e300)) is int wild and >= 0)
            throw dialect.Refuse("position", $"the value for {design.Describe(columns[wild])} is infinite, or nearly.");
        if (Structures[group].Order == 0)
            return;
        int[] order = [.. columns.OrderBy(j => Positions[j])];
        foreach ((int left, int right) in order.Zip(order.Skip(1)))
        {
            if (Positions[right] - Positions[left] > LeastGap * (Positions[order[^1]] - Positions[order[0]]))
                continue;
            throw dialect.Refuse(
                "position",
                $"{design.Describe(left)} and {design.Describe(right)} are tied at "
                    + $"{Dialect.Number(Positions[left])} in {Describe(group)}, which has a structure, or nearly so beside its range."
            );
        }
    }
}

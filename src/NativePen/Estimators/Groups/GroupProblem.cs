using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.Groups;

/// <summary>The data and options of a call, read and checked.</summary>
internal sealed record GroupProblem(
    GroupSettings Settings,
    Source Source,
    Schema Schema,
    DenseMatrix X,
    Distribution Distribution,
    Response Response,
    Grouping Groups
)
{
    public PenGroupOptions Options => Settings.Options;

    /// <summary>The groups; but where the penalty selects within them, each penalised column alone.</summary>
    public Block[] Blocks { get; } =
        !Settings.SelectsWithin
            ? Groups.Blocks
            :
            [
                .. Groups.Blocks.SelectMany(block =>
                    block.Group == Grouping.Free ? [block] : block.Columns.Select(j => new Block(block.Group, [j]))
                ),
            ];

    public static GroupProblem Read(Job job, Predictors x, Predictors y, PenGroupOptions options)
    {
        var settings = GroupSettings.From(job.Dialect, options);
        var distribution = Distribution.Of(options.Family);
        var source = Source.Open(job, "x", x);
        var outcome = Source.OpenBeside(source, "y", y);
        Source? weights = Source.OpenBeside(source, "weights", options.Weights),
            offset = Source.OpenBeside(source, "offset", options.Offset);
        Response response = distribution.Read(
            job,
            outcome,
            offset,
            Sample.Choose(job, options.DropMissing, weights, source, outcome, offset)
        );
        response.Sample.WarnOfDropped(job);
        var design = Design.Learn(job, source, response.Sample.Rows);
        var groups = Grouping.Read(job, design, settings);
        var moments = Moments.Measure(job, design.Matrix, Sample.Shares(job.Arena, response.Sample.Weights));
        moments.Check(design);

        int[] varying = [.. Enumerable.Range(0, design.Matrix.Columns).Where(moments.Varies).Select(j => groups.OfColumn[j])];
        if (varying.Length == 0)
            throw job.Refuse("x", "every column is constant, so there is nothing to fit.");
        if (!varying.Any(group => group != Grouping.Free && (groups.Multipliers?[group] ?? 1) is > 0 and < double.PositiveInfinity))
        {
            throw job.Refuse(
                groups.Multipliers is null ? "group" : "group.multiplier",
                $"leaves no penalised column that varies. For an unpenalised fit, set {job.Dialect.Name("lambda")} to 0."
            );
        }

        return new(settings, source, design.Schema, design.Matrix, distribution, response, groups);
    }

    /// <summary>The same problem on a copy of some of its rows, rising.</summary>
    public GroupProblem Subset(Job job, int[] rows)
    {
        Slab<double> Gather(Slab<double> values) =>
            values.IsEmpty ? default : job.Arena.Copy<double>(Array.ConvertAll(rows, i => values[i]));
        RowSelection all = Response.Sample.Rows;
        var sample = new Sample(new(all.Total, Array.ConvertAll(rows, i => all[i])), [], Gather(Response.Sample.Weights));
        return this with
        {
            X = X.Gather(job, rows, [.. Enumerable.Range(0, X.Columns)]),
            Response = Response with { Sample = sample, Y = Gather(Response.Y), Offset = Gather(Response.Offset) },
        };
    }
}

using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>
/// The working set, in order of entry: for each member its row of coefficients, and a standardised copy of its column in the order of
/// the stages. Nothing else of x is copied.
/// </summary>
internal sealed class WorkingRows(Job job, NestedProblem problem)
{
    private const int MostMembers = 5000;

    private readonly int _stages = problem.StageCount;
    private readonly List<(int Column, Slab<double> Values)> _members = [];
    private readonly Stack<Slab<double>> _spare = [];
    private readonly Slab<bool> _isMember = job.Arena.Filled(problem.X.Columns, false);
    private readonly Slab<double> _b = job.Arena.Take<double>(Math.Min(problem.X.Columns, MostMembers) * problem.StageCount);

    public int Capacity => _b.Length / _stages;

    public int Count => _members.Count;

    /// <summary>The members' rows, one after another.</summary>
    public Slab<double> B => _b[..(Count * _stages)];

    public Slab<bool> IsMember => _isMember;

    public int Column(int member) => _members[member].Column;

    public Slab<double> Values(int member) => _members[member].Values;

    public unsafe Term Term(int member, double centre, double factor) => new(Values(member).Pointer, centre, factor);

    public Span<double> Row(int member) => _b.Slice(member * _stages, _stages);

    public void Add(int column)
    {
        if (Count == Capacity)
        {
            throw job.Refuse(
                "lambda1",
                $"lets more than {MostMembers} columns into the model at once, which is the limit. "
                    + $"Raise it or {job.Dialect.Name("lambda2")}, or penalise more columns."
            );
        }

        job.Checkpoint();
        Slab<double> copy = _spare.TryPop(out Slab<double> spare) ? spare : job.Arena.Take<double>(problem.Count);
        Term source = problem.X.Term(column, problem.View.Centre(column), problem.View.Factor(column));
        int[] order = problem.Rows.Order;
        for (int i = 0; i < order.Length; i++)
            copy[i] = source[order[i]];
        Row(Count).Clear();
        _members.Add((column, copy));
        _isMember[column] = true;
    }

    /// <summary>Lets go of the penalised members that are zero in every stage.</summary>
    public void DropIdle()
    {
        int kept = 0;
        for (int member = 0; member < Count; member++)
        {
            if (problem.Factors[Column(member)] == 0 || Row(member).ContainsAnyExcept(0.0))
            {
                Row(member).CopyTo(Row(kept));
                _members[kept++] = _members[member];
                continue;
            }

            _isMember[Column(member)] = false;
            _spare.Push(Values(member));
        }

        _members.RemoveRange(kept, Count - kept);
    }
}

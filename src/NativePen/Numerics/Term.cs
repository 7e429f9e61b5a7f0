namespace NativePen.Numerics;

/// <summary>The vector factor * (values - centre), never formed. Whoever reads it knows its length.</summary>
internal readonly unsafe struct Term(double* values, double centre, double factor)
{
    public double* Values { get; } = values;

    public double Centre { get; } = centre;

    public double Factor { get; } = factor;

    public double this[nint row] => Factor * (Values[row] - Centre);

    /// <summary>Rounded as the vector kernels round, so that a row's result does not depend on its position.</summary>
    public double AddTo(double sum, nint row) => double.MultiplyAddEstimate(Values[row] - Centre, Factor, sum);

    public Term Times(double multiple) => new(Values, Centre, Factor * multiple);

    public Term From(int row) => new(Values + row, Centre, Factor);

    public ReadOnlySpan<double> Raw(int length) => new(Values, length);
}

/// <summary>Four terms, which the kernels read side by side.</summary>
internal readonly record struct Quad(Term A, Term B, Term C, Term D);

/// <summary>Adds terms to a vector, four at a time. <see cref="Flush"/> adds what is left.</summary>
internal ref struct TermSum(Span<double> total)
{
    private readonly Span<double> _total = total;
    private Term _a,
        _b,
        _c;
    private int _waiting;

    public void Add(Term term)
    {
        switch (_waiting++)
        {
            case 0:
                _a = term;
                break;
            case 1:
                _b = term;
                break;
            case 2:
                _c = term;
                break;
            default:
                Kernels.Add(new Quad(_a, _b, _c, term), _total);
                _waiting = 0;
                break;
        }
    }

    public void Flush()
    {
        if (_waiting > 0)
            AddAlone(_a);
        if (_waiting > 1)
            AddAlone(_b);
        if (_waiting > 2)
            AddAlone(_c);
        _waiting = 0;
    }

    private readonly void AddAlone(Term term) => Kernels.Add(term.Factor, term.Raw(_total.Length), term.Centre, _total);
}

using NativePen.Numerics;

namespace NativePen.Data;

/// <summary>A list of a stacked view's columns, sorted by output. The same list is dealt many times over, so the last is remembered.</summary>
/// <param name="arena">Owns the hands.</param>
/// <param name="variables">The number of inner columns, which is the most that a hand holds.</param>
/// <param name="outputs">K.</param>
internal sealed class Deal(Arena arena, int variables, int outputs)
{
    private readonly Slab<int> _list = arena.Take<int>(variables * outputs),
        _variables = arena.Take<int>(variables * outputs),
        _places = arena.Take<int>(variables * outputs),
        _sizes = arena.Filled(outputs, 0);

    // Multiplying by twice this, and keeping the high half, divides any 31-bit number by K.
    private readonly ulong _inverse = (ulong)(long.MaxValue / outputs) + 1;
    private int _length;

    /// <param name="columns">None is repeated.</param>
    public Deal Of(Slab<int> columns)
    {
        if (columns.Span.SequenceEqual(_list[.._length]))
            return this;
        columns.CopyTo(_list);
        _length = columns.Length;
        _sizes.Span.Clear();
        for (int place = 0; place < columns.Length; place++)
        {
            int variable = (int)Math.BigMul(_inverse, 2 * (ulong)columns[place], out _),
                output = columns[place] - (variable * outputs),
                at = (output * variables) + _sizes[output]++;
            (_variables[at], _places[at]) = (variable, place);
        }

        return this;
    }

    /// <summary>The inner columns of one output.</summary>
    public Slab<int> Variables(int output) => _variables.Slice(output * variables, _sizes[output]);

    /// <summary>Where each of them is in the list.</summary>
    public Slab<int> Places(int output) => _places.Slice(output * variables, _sizes[output]);

    /// <summary>Copies one output's values, from the order of the list to that of its hand.</summary>
    public void Pick(int output, Slab<double> listed, Slab<double> hand)
    {
        Slab<int> places = Places(output);
        for (int k = 0; k < places.Length; k++)
            hand[k] = listed[places[k]];
    }

    /// <summary>The reverse.</summary>
    public void Put(int output, Slab<double> hand, Slab<double> listed)
    {
        Slab<int> places = Places(output);
        for (int k = 0; k < places.Length; k++)
            listed[places[k]] = hand[k];
    }
}

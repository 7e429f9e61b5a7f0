namespace NativePen;

/// <summary>
/// The outcome of a fit, with a value for each row of the predictors. A <see cref="Variable"/> or an array converts to one.
/// </summary>
public sealed class Responses
{
    private Responses(Predictors columns) => Values = columns;

    internal Predictors Values { get; }

    /// <summary>Numbers or classes.</summary>
    public static Responses Of(Variable values) => new(new([values], isFrame: false));

    /// <summary>Counts of each class, or several numeric responses.</summary>
    public static Responses Columns(Predictors columns) => new(columns);

    /// <summary>The time of each row's event or censoring, and its status: 1 for an event, 0 for censoring.</summary>
    public static Responses Survival(Variable time, Variable status) => new(Data.Survival.Pair(time, status));

    /// <summary>The same for rows that are at risk only after their start, up to and at their stop.</summary>
    public static Responses Spells(Variable start, Variable stop, Variable status) => new(Data.Survival.Spells(start, stop, status));

    /// <inheritdoc cref="Of"/>
    public static implicit operator Responses(Variable values) => Of(values);

    /// <inheritdoc cref="Of"/>
    public static implicit operator Responses(double[] values) => Of(values);
}

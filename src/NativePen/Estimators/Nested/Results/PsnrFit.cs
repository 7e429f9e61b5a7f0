using NativePen.Estimators.Nested;

namespace NativePen;

/// <summary>A fitted grid, and the cell that its criterion chose.</summary>
public sealed class PsnrFit : PsnrModel
{
    internal PsnrFit(NestedModel model, int best)
        : base(model, best) { }

    /// <summary>The cells that were fitted, with lambda1 falling and then lambda2 falling.</summary>
    public IReadOnlyList<PsnrCell> Grid { get; internal init; } = [];

    /// <summary>The position of the chosen cell.</summary>
    public int Index => Chosen;

    /// <summary>The arms of the treatment, the reference first, or null.</summary>
    public IReadOnlyList<string>? Arms => Model.Treatment?.Arms;

    internal PsnrOptions Options { get; init; } = new();

    internal double[] PenaltyFactor { get; init; } = [];

    /// <summary>The odds ratios of the arms among these rows. It needs a treatment and the logit link.</summary>
    public IReadOnlyList<PsnrOdds> Odds(Predictors x, int? which = null) => At(which, (job, cell) => TreatmentOdds.Of(job, Model, cell, x));
}

using NativePen.Estimators.Frailty;

namespace NativePen;

/// <summary>A tuned discrete-time frailty model.</summary>
public sealed class DiscnetFit : DiscnetModel
{
    internal DiscnetFit(DiscnetPath path, DiscnetRefit refit, DiscnetCell[] cells, int winner, FitFacts facts)
        : base(facts, [refit]) => (Path, Refit, Tuning, Winner) = (path, refit, cells, winner);

    /// <summary>The penalised fits.</summary>
    public DiscnetPath Path { get; }

    /// <summary>The model to report and to predict with.</summary>
    public DiscnetRefit Refit { get; }

    /// <summary>Every cell, with alpha running within nu.s.</summary>
    public IReadOnlyList<DiscnetCell> Tuning { get; }

    /// <summary>The position of the chosen lambda on the path.</summary>
    public int Index { get; internal init; }

    /// <summary>The chosen alpha.</summary>
    public double Alpha => Tuning[Winner].Alpha;

    /// <summary>The chosen ridge on the baseline.</summary>
    public double NuS => Tuning[Winner].NuS;

    /// <summary>The chosen lambda.</summary>
    public double LambdaOpt => Tuning[Winner].Lambda;

    internal int Winner { get; }
}

namespace NativePen;

/// <summary>One pair of alpha and nu.s, at the lambda chosen for it.</summary>
public sealed record DiscnetCell
{
    internal DiscnetCell(double alpha, double nuS, double lambda, int df, double sigma2, double bic, double? cvm, bool converged) =>
        (Alpha, NuS, Lambda, Df, Sigma2, Bic, Cvm, Converged) = (alpha, nuS, lambda, df, sigma2, bic, cvm, converged);

    /// <summary>The lasso's share of the penalty.</summary>
    public double Alpha { get; internal init; }

    /// <summary>The ridge on the baseline.</summary>
    public double NuS { get; internal init; }

    /// <summary>The penalty for each person-period.</summary>
    public double Lambda { get; internal init; }

    /// <summary>The number of non-zero coefficients.</summary>
    public int Df { get; internal init; }

    /// <summary>The penalised fit's frailty variance.</summary>
    public double Sigma2 { get; internal init; }

    /// <summary>The refit's.</summary>
    public double Bic { get; internal init; }

    /// <summary>The held-out deviance for each id, or null without cross-validation.</summary>
    public double? Cvm { get; internal init; }

    /// <summary>Whether the fit and the refit did.</summary>
    public bool Converged { get; internal init; }
}

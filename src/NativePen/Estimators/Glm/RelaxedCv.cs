using NativePen.Tuning;

namespace NativePen;

/// <summary>
/// A relaxed path, cross-validated over lambda and the blend. Among equals it takes the largest lambda, then the largest blend.
/// </summary>
public sealed class RelaxedCv
{
    internal RelaxedCv(double[] gamma, CvPenGlmFit[] curves, bool higherIsBetter)
    {
        (Gamma, Curves) = (gamma, curves);
        (int Lambda, int Blend)[] pairs =
        [
            .. Enumerable
                .Range(0, curves[0].Cvm.Count)
                .SelectMany(k => Enumerable.Range(0, gamma.Length).Reverse().Select(blend => (k, blend))),
        ];
        double[] scores = Array.ConvertAll(pairs, pair => curves[pair.Blend].Cvm[pair.Lambda]);
        Best = pairs[CvCurve.FirstBest(scores, higherIsBetter)];
        WithinOneError = pairs[CvCurve.FirstBest(scores, higherIsBetter, curves[Best.Blend].Cvsd[Best.Lambda])];
    }

    /// <summary>The shares of the penalised fit that were tried, rising.</summary>
    public IReadOnlyList<double> Gamma { get; }

    /// <summary>The scores at each.</summary>
    public IReadOnlyList<CvPenGlmFit> Curves { get; }

    /// <summary>The lambda of the pair with the best score.</summary>
    public double LambdaMin => Curves[0].Lambda[Best.Lambda];

    /// <summary>Its blend.</summary>
    public double GammaMin => Gamma[Best.Blend];

    /// <summary>The lambda of the most penalised pair whose score is within one standard error of the best.</summary>
    public double Lambda1se => Curves[0].Lambda[WithinOneError.Lambda];

    /// <summary>Its blend.</summary>
    public double Gamma1se => Gamma[WithinOneError.Blend];

    internal (int Lambda, int Blend) Best { get; }

    internal (int Lambda, int Blend) WithinOneError { get; }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using NativePen.Families;

namespace NativePen.Estimators.MultiOutcome;

/// <summary>
/// log(F(upper) - F(lower)) and its derivatives, for a vector of rows. Minus its Hessian is kept as diag(UpperWeight, LowerWeight) plus
/// Coupling times [1 -1; -1 1]: between close thresholds the coupling is huge, and adding the weights to it would lose them.
/// </summary>
internal readonly record struct IntervalTerms(
    Vector<double> LogChance,
    Vector<double> UpperScore,
    Vector<double> LowerScore,
    Vector<double> UpperWeight,
    Vector<double> LowerWeight,
    Vector<double> Coupling
)
{
    /// <summary>The terms of the mirror image of the distribution, from those at (-lower, -upper).</summary>
    public IntervalTerms Mirrored => new(LogChance, -LowerScore, -UpperScore, LowerWeight, UpperWeight, Coupling);
}

/// <summary>The distribution of a transformation model's error.</summary>
internal interface IErrorDistribution
{
    /// <summary>Either end may be infinite.</summary>
    static abstract IntervalTerms Evaluate(Vector<double> upper, Vector<double> lower);
}

/// <summary>The chance is F(upper) (1 - F(lower)) (1 - exp(lower - upper)), in which nothing cancels.</summary>
internal readonly struct LogisticError : IErrorDistribution
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntervalTerms Evaluate(Vector<double> upper, Vector<double> lower)
    {
        Vector<double> one = Vector<double>.One,
            zero = Vector<double>.Zero;
        Vector<double> upperOdds = Tails.Decay(Vector.Abs(upper)),
            lowerOdds = Tails.Decay(Vector.Abs(lower)),
            upperLarge = one / (one + upperOdds),
            lowerLarge = one / (one + lowerOdds),
            upperSmall = upperOdds * upperLarge,
            lowerSmall = lowerOdds * lowerLarge;
        (Vector<double> share, Vector<double> push) = Tails.Gap(upper - lower);
        return new(
            Vector.Log(share * upperLarge * lowerLarge) + Vector.MinNative(upper, zero) - Vector.MaxNative(lower, zero),
            Vector.ConditionalSelect(Vector.GreaterThan(upper, zero), upperSmall, upperLarge) + push,
            -Vector.ConditionalSelect(Vector.GreaterThan(lower, zero), lowerLarge, lowerSmall) - push,
            upperSmall * upperLarge,
            lowerSmall * lowerLarge,
            push * (one + push)
        );
    }
}

/// <summary>With the cumulative hazards A = exp(upper) and B = exp(lower), the chance is exp(-B) (1 - exp(B - A)).</summary>
internal readonly struct CloglogError : IErrorDistribution
{
    public static IntervalTerms Evaluate(Vector<double> upper, Vector<double> lower)
    {
        Vector<double> one = Vector<double>.One,
            least = new(-Tails.Farthest),
            most = new(Tails.Farthest / 3);
        Vector<double> a = Vector.Exp(Vector.ClampNative(upper, least, most)),
            b = Vector.Exp(Vector.ClampNative(lower, 2 * least, most)),
            between = a * Tails.Gap(upper - lower).Share;
        (Vector<double> share, Vector<double> push) = Tails.Gap(between);
        Vector<double> bend = (one + push) * between;
        return new(
            Vector.Log(share) - b + Vector.MinNative(upper - least, Vector<double>.Zero),
            push * a,
            -(one + push) * b,
            push * a * (bend - one),
            (one + push) * b * (one - (push * between)),
            push * a * ((one + push) * b)
        );
    }
}

internal readonly struct LoglogError : IErrorDistribution
{
    public static IntervalTerms Evaluate(Vector<double> upper, Vector<double> lower) => CloglogError.Evaluate(-lower, -upper).Mirrored;
}

internal readonly struct NormalError : IErrorDistribution
{
    // Beyond this Phi nears underflow, and the series of its Mills ratio is exact to rounding.
    private const double FarTail = -35;

    public static IntervalTerms Evaluate(Vector<double> upper, Vector<double> lower)
    {
        Vector<double> far = new(1e8);
        (upper, lower) = (Vector.ClampNative(upper, -far, 2 * far), Vector.ClampNative(lower, -2 * far, far));
        Span<double> logs = stackalloc double[Vector<double>.Count],
            above = stackalloc double[Vector<double>.Count],
            below = stackalloc double[Vector<double>.Count];
        for (int i = 0; i < logs.Length; i++)
        {
            if (upper[i] + lower[i] <= 0)
                (logs[i], above[i], below[i]) = InLowerTail(upper[i], lower[i]);
            else
                (logs[i], below[i], above[i]) = InLowerTail(-lower[i], -upper[i]);
        }

        Vector<double> upperScore = new(above),
            lowerScore = -new Vector<double>(below),
            sum = upperScore + lowerScore;
        return new(new(logs), upperScore, lowerScore, upperScore * (sum + upper), lowerScore * (sum + lower), -upperScore * lowerScore);
    }

    /// <summary>The log of the chance, and the density at each end over the chance.</summary>
    private static (double Log, double Upper, double Lower) InLowerTail(double upper, double lower)
    {
        if (upper > FarTail)
        {
            double chance = Probit.Mean(upper) - Probit.Mean(lower),
                scale = 1 / (Constants.Sqrt2Pi * chance);
            return (Math.Log(chance), Math.Exp(-upper * upper / 2) * scale, Math.Exp(-lower * lower / 2) * scale);
        }

        double ratio = Math.Exp((upper - lower) * (upper + lower) / 2),
            scaled = Mills(-upper) - (ratio * Mills(-lower));
        return (Math.Log(scaled) - (upper * upper / 2) - Constants.LogSqrt2Pi, 1 / scaled, ratio / scaled);
    }

    private static double Mills(double t)
    {
        double s = 1 / (t * t);
        return (1 - (s * (1 - (3 * s * (1 - (5 * s * (1 - (7 * s * (1 - (9 * s * (1 - (11 * s)))))))))))) / t;
    }
}

/// <summary>Exponential decay, which the logistic and the extreme-value distributions share.</summary>
internal static class Tails
{
    /// <summary>exp(-t) is as good as 0 beyond this, and its square is still a normal number.</summary>
    public const double Farthest = 300;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Decay(Vector<double> t) => Vector.Exp(-Vector.MinNative(t, new Vector<double>(Farthest)));

    /// <summary>1 - exp(-gap), and the slope of its log.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Share, Vector<double> Push) Gap(Vector<double> gap)
    {
        Vector<double> one = Vector<double>.One,
            decay = Decay(gap),
            series = one - (gap * (1.0 / 6));
        series = one - (gap * (1.0 / 5) * series);
        series = one - (gap * (1.0 / 4) * series);
        series = one - (gap * (1.0 / 3) * series);
        series = one - (gap * (1.0 / 2) * series);
        Vector<double> share = Vector.ConditionalSelect(Vector.LessThan(gap, new Vector<double>(0.01)), gap * series, one - decay);
        return (share, decay / share);
    }
}

using NativePen.Numerics;

namespace NativePen.Solvers;

/// <summary>
/// How far a step may go under adaptive rescaling. A step holds the stretches still, though they move with the fit, so solving its model
/// fully can swing to and fro for ever, or leap to another solution. Steps start as single sweeps, as ncvreg's are; they lengthen while
/// they creep, and shorten when they swing or leap.
/// </summary>
internal sealed class Pace(Arena arena, int capacity)
{
    private const int MostPasses = 128;
    private const double MostLossChange = 0.1;

    // A slow spiral looks like creeping, so the most passes halves after each so many steps. Creeping needs long steps, so it
    // then starts again.
    private const int Patience = 25;
    private const int Stages = 12;

    private readonly Slab<double> _last = arena.Take<double>(capacity);
    private int _steps;
    private double _stride = 1;
    private bool _isStraight;
    private double? _lossBefore;

    public int Passes { get; private set; } = 1;

    public void Restart() => (Passes, _steps, _stride) = (1, 0, 1);

    /// <summary>Notes a step that was just proposed from a point with this loss.</summary>
    public void Observe(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double loss)
    {
        double along = 0,
            lastSquare = 0,
            square = 0;
        for (int i = 0; i < to.Length; i++)
        {
            double step = to[i] - from[i],
                last = _steps == 0 ? 0 : _last[i];
            along += step * last;
            lastSquare += last * last;
            square += step * step;
            _last[i] = step;
        }

        _lossBefore = Passes > 1 ? loss : null;
        double cosine = along / Math.Sqrt(lastSquare * square);
        bool isSlow = square > 0.25 * lastSquare;
        _isStraight = isSlow && cosine > 0.99;
        int wanted =
            isSlow && cosine < -0.2 ? Passes / 2
            : isSlow && cosine > 0.5 ? Passes * 2
            : Passes;
        Passes = Math.Clamp(wanted, 1, Math.Max(MostPasses >> (_steps++ / Patience % Stages), 1));
    }

    /// <summary>
    /// Vets an accelerated step. One that turns back on the plain step heads for a solution that sweeps would leave. The fit is then
    /// creeping away from it, and if it does so in a straight line, a longer stride along that line takes the proposal's place.
    /// </summary>
    /// <returns>Whether there is a proposal to try.</returns>
    public bool Steer(ReadOnlySpan<double> from, Span<double> proposal, double loss)
    {
        double along = 0;
        for (int i = 0; i < proposal.Length; i++)
            along += (proposal[i] - from[i]) * _last[i];
        if (along > 0 || !_isStraight)
            return along > 0;
        (_stride, _lossBefore) = (2 * _stride, loss);
        for (int i = 0; i < proposal.Length; i++)
            proposal[i] = from[i] + (_stride * _last[i]);
        return true;
    }

    /// <summary>A proposal has failed.</summary>
    public void Stumble() => _stride = Math.Max(_stride / 4, 1);

    /// <summary>The next step is a single sweep, which may go as far as it does.</summary>
    public void Release() => _lossBefore = null;

    /// <summary>Whether the step last observed may end at this loss.</summary>
    public bool Allows(double loss)
    {
        if (_lossBefore is not double before || Math.Abs(loss - before) <= MostLossChange * before)
            return true;
        Passes = Math.Max(Passes / 2, 1);
        return false;
    }

    /// <summary>How much a proposal may raise the objective at fixed stretches, of which the solution can be a saddle point.</summary>
    public static double Allowance(
        ReadOnlySpan<double> from,
        ReadOnlySpan<double> proposal,
        ReadOnlySpan<double> stretches,
        double objective
    )
    {
        double square = 0;
        for (int i = 0; i < proposal.Length; i++)
            square += (proposal[i] - from[i]) * (proposal[i] - from[i]) * stretches[i];
        return 0.2 * Math.Min(square, 1e-4 * objective);
    }
}

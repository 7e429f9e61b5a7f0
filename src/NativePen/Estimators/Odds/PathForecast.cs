using NativePen.Numerics;

namespace NativePen.Estimators.Odds;

/// <summary>
/// While no sign changes, the coefficients and the likelihood's warm start are smooth in lambda. The polynomial through the last few fits
/// then lands so near the next that one evaluation usually confirms it.
/// </summary>
internal sealed class PathForecast(Arena arena, Slab<double> warmStart)
{
    private const int Memory = 6;

    // A grid with a long jump after short ones would magnify the fits' errors.
    private const double MostMagnification = 100;

    private readonly Slab<double>[] _starts = [.. Enumerable.Range(0, Memory).Select(_ => arena.Take<double>(warmStart.Length))];
    private readonly List<(OddsPoint Point, Slab<double> Start)> _known = [];
    private int _added;

    public void Add(OddsPoint point)
    {
        if (_known is [.., var (last, _)] && !(point.Lambda < last.Lambda && point.HasSignsOf(last)))
            _known.Clear();
        if (_known.Count == Memory)
            _known.RemoveAt(0);
        _known.Add((point, _starts[_added++ % Memory]));
        warmStart.CopyTo(_known[^1].Start);
    }

    /// <summary>Sets the warm start, and gives coefficients for the last fit's columns. Null if there is too little to go on.</summary>
    public (int[] Columns, double[] B)? Predict(double lambda)
    {
        if (_known.Count < 2)
            return null;
        double[] shares =
        [
            .. _known
                .Select(known => known.Point.Lambda)
                .Select(at =>
                    _known
                        .Select(other => other.Point.Lambda)
                        .Where(other => other != at)
                        .Aggregate(1.0, (share, other) => share * (lambda - other) / (at - other))
                ),
        ];

        if (!(shares.Sum(Math.Abs) < MostMagnification))
            return null;

        OddsPoint last = _known[^1].Point;
        double[] b = new double[last.B.Length];
        warmStart.Span.Clear();
        for (int m = 0; m < shares.Length; m++)
        {
            Kernels.Add(shares[m], _known[m].Point.B, b);
            Kernels.Add(shares[m], _known[m].Start, warmStart);
        }

        return (last.Columns, b);
    }
}

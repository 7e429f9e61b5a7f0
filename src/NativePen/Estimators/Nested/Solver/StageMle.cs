using System.Numerics.Tensors;
using NativePen.Data;
using NativePen.Families;
using NativePen.Numerics;

namespace NativePen.Estimators.Nested;

/// <summary>One stage's unpenalised fit on some columns, by Newton's method. A column that is constant in the stage gets 0.</summary>
internal sealed class StageMle
{
    private const int MostColumns = 5000;
    private const int MostSteps = 100;
    private const double ScoreTolerance = 1e-12;
    private const double LeastPivot = 1e-10;

    // Near a maximum, steps shrink with the score. Under separation each still moves some row by about 1 (logit) or 1 / eta (probit).
    private const double SmallScore = 1e-9;
    private const double LargeMove = 0.02;
    private const double FarEta = 30;

    private readonly Job _job;
    private readonly BinomialDistribution _distribution;
    private readonly int _allRows;
    private readonly int[] _places;
    private readonly StandardizedColumns _view;
    private readonly Slab<int> _free;
    private readonly Slab<double> _b,
        _eta,
        _curvatures;
    private Cholesky? _factor;
    private SquareMatrix _gram;

    private unsafe StageMle(Job job, DenseMatrix x, StageRows rows, int stage, BinomialDistribution distribution, int[] columns)
    {
        (_job, _distribution, _allRows) = (job, distribution, rows.Order.Length);
        Arena arena = job.Arena;
        int met = rows.Met[stage];
        DenseMatrix gathered = x.Gather(job, rows.Order[..met], columns);
        var own = new DenseMatrix(arena, met, arena.Copy<nint>(Array.ConvertAll(columns, j => (nint)gathered.Column(j).Pointer)));
        var moments = Moments.Measure(job, own, arena.Filled(met, 1.0 / met));
        _view = new(job, own, moments, intercept: true, scale: true);
        _places = [.. Enumerable.Range(0, columns.Length).Where(moments.Varies)];
        _free = arena.Copy<int>([.. _places, _view.Intercept]);
        _b = arena.Filled(_free.Length, 0.0);
        _b[_places.Length] = distribution.Link((double)rows.Passes[stage] / met);
        (_eta, Residuals, _curvatures) = (arena.Take<double>(met), arena.Take<double>(met), arena.Take<double>(met));
        Slopes = new double[columns.Length];
    }

    /// <summary>Why the estimate does not exist or is not unique, or null.</summary>
    public string? Failure { get; private set; }

    public bool IsSeparated { get; private set; }

    /// <summary>If so the fitted values are still right, but the slopes are one solution of many.</summary>
    public bool IsCollinear { get; private set; }

    public double Intercept { get; private set; }

    /// <summary>One for each of the columns asked for, on the scale of the data.</summary>
    public double[] Slopes { get; }

    /// <summary>For the stage's subjects, in order.</summary>
    public Slab<double> Residuals { get; }

    public static StageMle Fit(Job job, DenseMatrix x, StageRows rows, int stage, BinomialDistribution distribution, int[] columns)
    {
        var mle = new StageMle(job, x, rows, stage, distribution, columns);
        int size = mle._free.Length;
        if (size >= rows.Met[stage])
            mle.Failure = $"it has {Dialect.Count(rows.Met[stage], "subject")} for {size} coefficients";
        else if (size > MostColumns)
            mle.Failure = $"it has {size} coefficients, and the limit is {MostColumns}";
        else if (!mle.Maximise(rows.LossOf(job.Arena, distribution, stage)))
            mle.Failure = "the fit did not converge";
        else if (mle.IsCollinear)
            mle.Failure = "the columns are collinear among its subjects";
        if (mle.IsSeparated)
            mle.Failure = "there is separation, so the likelihood has no maximum";
        mle.Unscale();
        return mle;
    }

    /// <summary>From the expected information, as R's glm gives them; NaN for a constant column.</summary>
    public double[] StandardErrors()
    {
        for (int i = 0; i < _eta.Length; i++)
            _curvatures[i] = _distribution.Information(_eta[i]) / _allRows;
        Factorise();
        double[] errors = [.. Enumerable.Repeat(double.NaN, Slopes.Length)];
        Slab<double> unit = _job.Arena.Take<double>(_free.Length);
        foreach ((int k, int place) in _places.Index())
        {
            _job.Checkpoint();
            unit.Span.Clear();
            unit[k] = 1;
            _factor!.Solve(unit);
            errors[place] = Math.Sqrt(unit[k] / _allRows) * _view.Factor(place);
        }

        return errors;
    }

    private void Unscale()
    {
        Intercept = _b[_places.Length];
        foreach ((int k, int place) in _places.Index())
        {
            Slopes[place] = _b[k] * _view.Factor(place);
            Intercept -= Slopes[place] * _view.Centre(place);
        }
    }

    private double LargestMove(Slab<double> step)
    {
        Slab<double> moves = _job.Arena.Filled(_eta.Length, 0.0);
        _view.AddCombination(_free, step, moves);
        // A row with a wild value lies so far out that any step moves it far.
        for (int i = 0; i < moves.Length; i++)
            moves[i] /= Math.Max(1, Math.Abs(_eta[i]) / FarEta);
        return Norms.Largest(moves);
    }

    private bool Maximise(StageRows.Loss family)
    {
        Slab<double> step = _job.Arena.Take<double>(_b.Length),
            start = _job.Arena.Take<double>(_b.Length);
        double LossAt(double share)
        {
            TensorPrimitives.MultiplyAdd<double>(step, share, start, _b);
            _eta.Span.Clear();
            _view.AddCombination(_free, _b, _eta);
            return family(_eta, Residuals, _curvatures);
        }

        _b.CopyTo(start);
        step.Span.Clear();
        double loss = LossAt(0);
        for (int count = 0; count < MostSteps; count++)
        {
            // The first weights are equal, so a small pivot there is the columns' own doing.
            if (Factorise() < LeastPivot && count == 0)
                IsCollinear = true;
            _view.Products(_free, Residuals, step);
            double score = Norms.Largest(step);
            _factor!.Solve(step);
            IsSeparated = score < SmallScore && LargestMove(step) > LargeMove;
            if (IsSeparated || score < ScoreTolerance)
                return true;
            _b.CopyTo(start);
            double before = loss;
            for (double share = 1; !((loss = LossAt(share)) <= before * (1 + 1e-13)); share /= 2)
            {
                if (share < 1e-10)
                    return false;
            }
        }

        return false;
    }

    private double Factorise()
    {
        if (_factor is null)
            (_factor, _gram) = (new(_job, _job.Arena, _free.Length), new(_job.Arena, _free.Length));
        _view.ExtendGram(_free, 0, _curvatures, _gram);
        _factor.Clear();
        return _factor.Add(_gram, [.. Enumerable.Range(0, _free.Length)], new double[_free.Length]);
    }
}

using NativePen.Numerics;
using NativePen.Penalties;

namespace NativePen.Solvers;

/// <summary>
/// Jumps toward the minimum over the non-zero members by conjugate gradients. The preconditioner is the diagonal, or a Cholesky factor once
/// the iterations it would save exceed its upkeep; with an exact factor one iteration is the whole solve.
/// </summary>
internal sealed class NewtonStep<TPenalty>(Job job, int capacity, WorkingSet set, WorkingPenalty<TPenalty> penalty)
    where TPenalty : struct, IPenalty
{
    private const int MostIterations = 100;

    // The signs may still be wrong, so a jump only shrinks the residual by this much.
    private const double Reduction = 0.03;

    private readonly Face<TPenalty> _face = new(job.Arena, capacity, set, penalty);
    private readonly Slab<double> _scores = job.Arena.Take<double>(capacity),
        _residual = job.Arena.Take<double>(capacity);
    private readonly Slab<double> _step = job.Arena.Take<double>(capacity),
        _stepImage = job.Arena.Take<double>(capacity);
    private readonly Slab<double> _direction = job.Arena.Take<double>(capacity),
        _product = job.Arena.Take<double>(capacity);
    private readonly Slab<double> _diagonal = job.Arena.Take<double>(capacity),
        _work = job.Arena.Take<double>(capacity);
    private readonly Slab<int> _stopped = job.Arena.Take<int>(capacity),
        _stoppedSlots = job.Arena.Take<int>(capacity);
    private double _plainSpent,
        _staleSpent,
        _lastPlain = 4;
    private bool _wasCut;

    /// <summary>Moves the coefficients and the model together, never uphill, and returns the number of iterations.</summary>
    /// <param name="model">At the working set's coefficients.</param>
    /// <param name="trigger">Nothing is done unless a violation exceeds this.</param>
    /// <param name="tolerance">A violation that is small enough.</param>
    /// <param name="most">The most iterations.</param>
    public int Take(QuadraticModel model, double trigger, double tolerance, int most)
    {
        // A step cut short at a zero is followed by one on the smaller face. A sweep now would only let that member back in.
        int iterations = 0,
            size;
        do
        {
            (size, _wasCut) = (iterations == 0 ? int.MaxValue : _face.Size, false);
            iterations += Jump(model, trigger, tolerance, Math.Min(MostIterations, most - iterations));
        } while (_wasCut && penalty.IsConvex && _face.Size < size && iterations < most);
        return iterations;
    }

    private int Jump(QuadraticModel model, double trigger, double tolerance, int most)
    {
        _face.Gather();
        int size = _face.Size;
        model.Scores(_face.Slots, _scores);
        _scores[..size].CopyTo(_residual);
        _face.SubtractGradient(_residual);
        double start = _face.LargestScore(_residual);
        if (!(start > trigger))
            return 0;

        _face.Diagonal(_diagonal);
        ActiveFactor? factor = ChooseFactor(model.Factor, model.FactorCost);
        for (int i = 0; i < size; i++)
            _diagonal[i] = _diagonal[i] + model.Diagonal(_face.Slots[i]) is double sum and > 0 ? sum : 1e300;
        if (factor is null)
            _face.Invert(_diagonal);
        int iterations = Iterate(model, factor, Math.Max(tolerance, Reduction * start), most);
        if (factor is null)
            _plainSpent += Math.Max((_lastPlain = iterations) - model.FactorCost, 0);
        else
            _staleSpent += iterations - 1;
        Commit(model);
        return iterations;
    }

    private ActiveFactor? ChooseFactor(ActiveFactor? factor, double cost)
    {
        // The penalty's curvature across a block changes with every step, so a factor would always be stale.
        if (
            factor is null
            || !penalty.IsScalar
            || _lastPlain <= cost
            || _plainSpent + _lastPlain - cost < cost * factor.UpkeepCost(_face.Slots)
        )
            return null;
        // The factor holds the penalty's curvature as it was when each slot joined.
        if (_staleSpent > ActiveFactor.RebuildCost(_face.Size) && penalty.IsConvex)
        {
            factor.Clear();
            _staleSpent = 0;
        }

        factor.Follow(_face.Slots, _diagonal);
        _plainSpent = 0;
        return factor;
    }

    private int Iterate(QuadraticModel model, ActiveFactor? factor, double target, int most)
    {
        int size = _face.Size;
        Slab<double> residual = _residual[..size],
            direction = _direction[..size],
            product = _product[..size];
        _step[..size].Span.Clear();
        _stepImage[..size].Span.Clear();
        double lastFit = 0;
        for (int iteration = 1; ; iteration++)
        {
            job.Checkpoint();
            if (factor is not null)
                factor.Solve(residual, _work);
            else
                _face.Precondition(residual, _work);
            double fit = Kernels.Dot(residual, _work);
            if (iteration > 1)
                Kernels.Add(fit / lastFit, direction, _work);
            _work[..size].CopyTo(direction);
            lastFit = fit;

            model.Probe(_face.Slots, direction, product);
            product.CopyTo(_work);
            _face.AddProduct(direction, _work);
            double curvature = Kernels.Dot(direction, _work);
            if (!(curvature > 0) && _face.KeepsPieces)
                return iteration;

            // Signs may be crossed, and mended afterwards, unless the step is so long that H must be nearly singular.
            double length = curvature > 0 ? fit / curvature : double.PositiveInfinity,
                room = _face.KeepsPieces || length * _face.RelativeSize(direction) > 1 ? _face.Room(_step, direction) : length;
            bool blocked = length > room;
            if (blocked)
                (length, _wasCut) = (room, true);
            if (!double.IsFinite(length))
                return iteration;

            model.Advance(length);
            Kernels.Add(length, direction, _step);
            Kernels.Add(length, product, _stepImage);
            Kernels.Add(-length, _work[..size], residual);
            if (blocked || iteration >= most || !(_face.LargestScore(residual) > target))
                return iteration;
        }
    }

    /// <summary>The model has taken the whole step. Stops members at zero, and shortens the step until the objective falls.</summary>
    private void Commit(QuadraticModel model)
    {
        int size = _face.Size;
        Slab<double> step = _step[..size],
            b = _direction[..size];
        double gain = Kernels.Dot(step, _scores),
            bend = Kernels.Dot(step, _stepImage),
            share = 1;
        while (true)
        {
            int count = _face.Project(step, share, b, _stopped);
            if (count == 0 && (penalty.IsScalar || share == 0))
                break;

            double change = share * ((share * bend / 2) - gain);
            for (int k = 0; k < count; k++)
            {
                int i = _stopped[k];
                (_stoppedSlots[k], _work[k]) = (_face.Slots[i], b[i] - set.B[_face.Slots[i]] - (share * step[i]));
                change += _work[k] * ((share * _stepImage[i]) - _scores[i]);
            }

            model.Probe(_stoppedSlots[..count], _work, _product);
            if (change + (Kernels.Dot(_work[..count], _product) / 2) + _face.Rise(b) <= 0)
            {
                model.Advance(1);
                break;
            }

            // Up to the first zero the objective is the quadratic that was minimised, so that much is always safe.
            _work[..size].Span.Clear();
            double room = _face.Room(_work, step);
            share =
                share > room && share / 2 < room ? room
                : share > 1e-6 ? share / 2
                : Math.Min(room, share) < share ? room
                : 0;
        }

        if (share < 1)
        {
            _wasCut = true;
            model.Probe(_face.Slots, step, _product);
            model.Advance(share - 1);
        }

        for (int i = 0; i < size; i++)
            set.B[_face.Slots[i]] = b[i];
    }
}

using NativePen.Data;
using NativePen.Families;

namespace NativePen.Solvers;

/// <summary>
/// When a fit is done. Violations are in the units of a standardised column's score. A fit must get below one level, and aims for a
/// smaller one while that comes cheaply.
/// </summary>
internal sealed class StoppingRule<TFamily>(IColumns design, Likelihood<TFamily> likelihood, bool isConvex, Precision precision)
    where TFamily : struct, IFamily
{
    // Below this many entries, solving almost exactly costs next to nothing.
    private const double SmallProblem = 1e5;
    private const double SmallAim = 1e-4;

    // Shares of glmnet's bound. At half of it, some ill-conditioned paths end with a worse objective than glmnet's.
    private const double QuadraticShare = 0.28;
    private const double ConvexShare = 0.1;
    private const double NonConvexShare = 0.01;

    // Many small violations add up in the objective, so this share of their norm counts as one too.
    private const double DenseNormShare = 0.14;
    private const double SparseNormShare = 0.25;

    // Scores grow with the root of the curvature, and so does their rounding. Up to this the fit is simply held closer.
    private const double HarmlessCurvature = 1e4;

    // The objective and the curvature are the last fit's, and are too large if lambda has fallen below this share of that one's.
    private const double UsualKept = 0.85;

    // Where rows are short, a large coefficient fits its column's rows almost surely, and leaves that column little curvature.
    private const double ShortRowsShare = 0.35;

    // A step's model is only solved until the violation has shrunk by this much, since the model itself is no better.
    private const double StepReduction = 0.05;

    private const int NonConvexGrace = 100;

    private readonly double _curvature = Math.Min(precision.Curvature, Math.Max(precision.Curvature / HarmlessCurvature, 1)),
        _startLoss = likelihood.Loss;
    private double? _fixed;
    private double _largestLambda,
        _lastLambda,
        _firstLoss,
        _normShare,
        _largest;
    private int _step,
        _lastPass;

    public double Required { get; private set; }

    public double Aim { get; private set; }

    /// <summary>As of the last <see cref="IsMet"/>.</summary>
    public double Violation { get; private set; }

    /// <summary>Likewise, whether the fit would do if it could go no further.</summary>
    public bool IsEnough { get; private set; }

    public int MostSteps { get; private set; } = 10_000;

    /// <summary>Floats make as good a model as any, until the tolerance nears their rounding.</summary>
    public bool MayRoundModel => Required > 1e-6 * ScoreSize(likelihood.Loss);

    /// <summary>How far scores that follow a rounded model may drift before they are taken from the data again.</summary>
    public double MostDrift => 0.3 * Required;

    /// <summary>For the step from a forecast along the path.</summary>
    public Goal ForecastGoal => new(Required) { NormShare = _normShare, IsForecast = true };

    /// <summary>Rounded columns move a score by about 3e-8 of the residuals' size over the root of the rows.</summary>
    public bool MayRoundColumns(int slots) =>
        !TFamily.IsQuadratic && design.Costs.Depth * slots > SmallProblem && Aim > 1e-7 * ScoreSize(_firstLoss);

    public void Fix(double violation, int mostSteps) => (_fixed, MostSteps) = (violation, mostSteps);

    /// <summary>The unpenalised blocks are fitted, and nothing else enters above this lambda.</summary>
    public void StartPath(double largestLambda) =>
        (_largestLambda, _lastLambda, _firstLoss) = (largestLambda, largestLambda, likelihood.Loss);

    /// <summary>The whole grid rests on the fit of the unpenalised blocks, so it aims for rounding.</summary>
    public void SetForStart()
    {
        Set(0, likelihood.Loss, 0, isSwept: false);
        Aim = Math.Min(Aim, 1e-11 * ScoreSize(likelihood.Loss));
    }

    /// <summary>
    /// glmnet stops when no move exceeds sqrt(thresh D), D being the mean null deviance. This aims to bound the violations that remain, by
    /// a fraction of that with the present deviance for D, and to keep them small beside lambda, for without a penalty a small score can
    /// hide a long way to go among nearly collinear columns. A large convex fit settles for a fraction of glmnet's own bound once the aim
    /// is dear. A non-convex fit is held closer, because what it leaves undone decides where the next one goes.
    /// </summary>
    /// <param name="lambda">That of the fit.</param>
    /// <param name="objective">Of the fit before.</param>
    /// <param name="slots">The size of the working set.</param>
    /// <param name="isSwept">Whether that is too large for a Gram matrix.</param>
    public void Set(double lambda, double objective, int slots, bool isSwept)
    {
        double kept = lambda / _lastLambda;
        (_normShare, _lastLambda) = (0, lambda);
        if (_fixed is double given)
        {
            (Required, Aim) = (given, given);
            return;
        }

        bool isSmall = (double)design.Rows * design.Count <= SmallProblem;
        double thresh = precision.Thresh,
            floor = 1e-13 * ScoreSize(_startLoss),
            usual = (isConvex ? ConvexShare : NonConvexShare) * ScoreSize(2 * thresh * objective),
            beside = lambda < _largestLambda ? 10 * Math.Sqrt(thresh) * lambda : usual,
            closeness = isSmall ? SmallAim : (isConvex ? 1 : 0.1);
        bool isClose = isSmall || !isConvex || lambda >= _largestLambda || lambda < 1e-5 * _largestLambda;
        // In the last case, a violation v costs the objective v^2 / 2 over the curvature.
        double required =
            isClose ? Math.Clamp(beside, 0.01 * usual, usual)
            : TFamily.IsQuadratic ? QuadraticShare * ScoreSize(2 * thresh * _firstLoss)
            : 3 * usual * Math.Sqrt(likelihood.MeanCurvature() / _curvature) * Caution(kept);
        Required = Math.Max(required, 10 * floor);
        Aim = Math.Max(Math.Clamp(beside, 1e-6 * usual, closeness * usual), floor);
        if (isClose || TFamily.IsQuadratic)
            return;
        if (design.Costs.Depth * slots > SmallProblem || (design.Costs.IsSparse && (isSwept || (double)slots * slots > SmallProblem / 4)))
            (Aim, _normShare) = (Required, design.Costs.IsSparse ? SparseNormShare : DenseNormShare);
        Aim = Math.Min(Aim, Required);
    }

    /// <summary>Judges the fit before a step.</summary>
    /// <param name="step">How many have been taken since the working set last changed.</param>
    /// <param name="violations">At present.</param>
    /// <param name="passes">Of the whole path so far.</param>
    /// <param name="model">The one that a step would use.</param>
    /// <param name="hasSettled">Whether the last descent gave up the aim.</param>
    public bool IsMet(int step, Violations violations, int passes, QuadraticModel model, bool hasSettled)
    {
        double before = step == 0 ? double.PositiveInfinity : Violation;
        (_step, _largest, _lastPass) = (step, Math.Max(violations.Entered, violations.Waiting), step == 0 ? int.MaxValue : _lastPass);
        Violation = Math.Max(_largest, violations.Norm * _normShare);
        IsEnough = Violation <= Required || (!TFamily.IsQuadratic && Violation > before / 2 && Violation < likelihood.ScoreRounding());
        if (IsEnough)
            _lastPass = Math.Min(_lastPass, passes + (isConvex ? Goal.Grace(model) : NonConvexGrace));
        return Violation <= Aim || (IsEnough && (passes >= _lastPass || (TFamily.IsQuadratic && step > 0 && hasSettled)));
    }

    /// <summary>For the step after the last judgement.</summary>
    /// <param name="violation">Of the members that may move.</param>
    /// <param name="measuresNorm">Whether the descent will measure the norm of the violations, and not only the largest.</param>
    public Goal StepGoal(double violation, bool measuresNorm)
    {
        if (TFamily.IsQuadratic)
            return new(Aim) { Enough = isConvex ? Required : 0, Failures = _step };
        double aim = _normShare > 0 && measuresNorm ? 0.85 * Aim : Aim / 2 * (Violation > 0 ? _largest / Violation : 1);
        return new(Math.Max(aim, StepReduction * violation)) { NormShare = _normShare, Failures = _step };
    }

    /// <summary>For the cases in which the last fit's mean curvature overstates this one's.</summary>
    private double Caution(double kept) =>
        Math.Min(Math.Clamp(Math.Pow(kept / UsualKept, 3), 0.25, 1), design.Costs.GramPasses is null ? 1 : ShortRowsShare);

    /// <summary>That of a score whose mending would lower the loss by about so much.</summary>
    private double ScoreSize(double loss) => Math.Sqrt(_curvature) * Math.Sqrt(loss);
}

using NativePen.Tuning;

namespace NativePen.Tests;

/// <summary>What C# callers reach and the packages do not.</summary>
public sealed class PublicInterfaceTests
{
    private const int Rows = 120;
    private static readonly double[][] Columns = new Random(1).Columns(Rows, 4);
    private static readonly Predictors X = Columns.AsMatrix();
    private static readonly double[] Y = new Random(2).Outcome(Columns, Family.Gaussian);
    private static readonly double[] Periods = [.. Y.Select(y => Math.Clamp(Math.Ceiling(2 - y), 1, 4))];
    private static readonly Responses Times = Responses.Survival(Periods, Periods.Select((_, i) => i % 5 == 0 ? 0.0 : 1).ToArray());

    [Fact]
    public void OnlyOptionsCanBeConstructedAndNoMemberExposesAnArray()
    {
        Type[] types = [.. typeof(PenGlm).Assembly.GetExportedTypes().Where(type => !type.IsEnum)];
        Assert.All(
            types.Where(type => type.GetConstructors().Length > 0),
            type =>
            {
                Assert.EndsWith("Options", type.Name, StringComparison.Ordinal);
                Assert.Empty(Assert.Single(type.GetConstructors()).GetParameters());
            }
        );
        Assert.Empty(types.SelectMany(type => type.GetFields()));
        Assert.DoesNotContain(types.SelectMany(type => type.GetProperties()), property => property.PropertyType.IsArray);
    }

    [Fact]
    public void AnOffsetForEachResponseIsTakenOffIt()
    {
        double[] y = [.. Y, .. Y.Reverse()],
            offset = [.. Columns[0], .. Columns[1].Select(Math.Abs)];
        static Responses Two(double[] values) => Responses.Columns(Predictors.ColumnMajor(values, Rows, 2));
        var options = new PenGlmOptions
        {
            Family = Family.MultiGaussian,
            Lambda = [0.05],
            Thresh = 1e-16,
        };
        var offsets = Variable.Columns(offset, Rows, 2);
        Matrix with = PenGlm.Fit(X, Two(y), options with { Offset = offsets }).Predict(X, newoffset: offsets),
            without = PenGlm.Fit(X, Two([.. y.Zip(offset, (a, b) => a - b)]), options).Predict(X);
        Close.Within(without.Values.ToArray().Zip(offset, (a, b) => a + b), with.Values.ToArray(), 1e-7);
    }

    [Fact]
    public void ABlendPredictsBetweenTheFitAndItsRefit()
    {
        PenGlmFit fit = PenGlm.Fit(X, Y, new() { Lambda = [0.2], Relax = true });
        Close.Within((0.25 * fit.Predict(X)[3, 0]) + (0.75 * fit.Relaxed!.Predict(X)[3, 0]), fit.Blend(0.25).Predict(X)[3, 0], 1e-12);
    }

    [Fact]
    public void EveryEstimatorGoesThroughTheWorkflow()
    {
        var stages = PsnrOutcome.Passed(Periods.Select(period => Math.Min(period - 1, 2)).ToArray());
        var few = new FoldOptions { Nfolds = 3 };
        Estimator[] all =
        [
            PenGlm.Estimator(X, Y, s: LambdaChoice.Bic),
            PenGlm.CvEstimator(X, Y, cv: new() { Folds = few }),
            PenGroup.Estimator(X, Y, s: LambdaChoice.Bic),
            PenGroup.CvEstimator(X, Y, cv: new() { Folds = few }),
            Psnr.Estimator(X, stages),
            Psnr.CvEstimator(X, stages, cv: new() { Folds = few }),
            Psnr.StagewiseEstimator(X, stages, new() { Folds = few }),
            PenOdds.Estimator(X, Times, new() { Nlambda = 5 }),
            Discnet.Estimator(
                X,
                Times,
                new()
                {
                    Alpha = [1],
                    NuS = [1],
                    Nlambda = 2,
                    Nperm = 10,
                }
            ),
            Smrt.Estimator(X, [SmrtOutcome.Of(Y)]),
        ];
        Assert.All(
            all,
            estimator =>
            {
                StabilityResult stable = Workflow.Stability(estimator, new() { Replicates = 2, Seed = 1 });
                Assert.Equal((Rows, 2), (stable.Nobs, stable.Sizes.Count(double.IsFinite)));
            }
        );
    }

    [Fact]
    public void ANumberThatNamesNoChoiceIsRefused()
    {
        AssertRefused("Link: 7 is not", () => Discnet.Fit(X, Times, new() { Link = (HazardLink)7 }));
        AssertRefused("Refit: 7 is not", () => Discnet.Fit(X, Times, new() { Refit = (DiscnetRefitMethod)7 }));
        AssertRefused("Type: 7 is not", () => PenGlm.Fit(X, Y).Predict(X, type: (PredictionType)7));
    }

    [Fact]
    public void APredictionThatOverflowsIsRefused()
    {
        double[] small = [.. Columns[0].Select(value => value / 1000)];
        SmrtFit fit = Smrt.Fit(
            Predictors.Frame(small),
            [SmrtOutcome.Of(Y)],
            new()
            {
                Penalty = SmrtPenalty.None,
                Nperturb = 0,
                Nperm = 0,
            }
        );
        AssertRefused("Newx: has values so large", () => fit.Predict(Predictors.Frame(new[] { 1e308 })));
    }

    private static void AssertRefused(string start, Func<object> call) =>
        Assert.StartsWith(start, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
}

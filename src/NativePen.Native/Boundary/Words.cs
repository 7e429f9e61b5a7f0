namespace NativePen.Native;

/// <summary>The choices that estimators share.</summary>
internal static class Words
{
    public static readonly Choices<Family> Families = new(
        ("gaussian", Family.Gaussian),
        ("binomial", Family.Binomial),
        ("poisson", Family.Poisson),
        ("cox", Family.Cox),
        ("multinomial", Family.Multinomial),
        ("mgaussian", Family.MultiGaussian),
        ("quasibinomial", Family.QuasiBinomial),
        ("quasipoisson", Family.QuasiPoisson),
        ("Gamma", Family.Gamma),
        ("inverse.gaussian", Family.InverseGaussian),
        ("negative.binomial", Family.NegativeBinomial)
    );

    public static readonly Choices<Measure> Measures = new(
        ("default", Measure.Default),
        ("deviance", Measure.Deviance),
        ("mse", Measure.Mse),
        ("mae", Measure.Mae),
        ("class", Measure.Class),
        ("auc", Measure.Auc),
        ("C", Measure.C)
    );

    public static readonly Choices<CoxTies> Ties = new(("breslow", CoxTies.Breslow), ("efron", CoxTies.Efron), ("order", CoxTies.Order));
}

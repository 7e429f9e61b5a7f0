namespace NativePen.Native;

/// <summary>The fields that the cross-validated fits of penglm and pengroup share.</summary>
internal static class PathFields
{
    /// <summary>Adds them to an estimator's own.</summary>
    public static Fields Write(CvPathFit cv, PathFit fit, Fields fields)
    {
        fields.Add("type.measure", Words.Measures.WordFor(cv.TypeMeasure));
        fields.Add("name", fit.Model.Distribution.NameOf(cv.TypeMeasure));
        fields.Add("lambda.min", cv.LambdaMin);
        fields.Add("lambda.1se", cv.Lambda1se);
        fields.Add("index", Positions.Of([cv.IndexMin, cv.Index1se]));
        fields.Add("foldid", Positions.Of(cv.Foldid));
        fields.Add("Y", cv.Y);
        fields.Add("null.dev", cv.NullDeviance);
        fields.Add("r.squared", cv.RSquared);
        fields.Add("snr", cv.SignalToNoise);
        fields.Add("sigma", cv.Sigma);
        fields.Add("pe", cv.Curve.Errors);
        return fields;
    }
}

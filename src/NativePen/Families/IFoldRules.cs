namespace NativePen.Families;

/// <summary>What folds need to know of an outcome.</summary>
internal interface IFoldRules
{
    /// <summary>What folds should spread evenly.</summary>
    int Stratum(double y);

    /// <summary>Why the rows of positive weight cannot be fitted, or null.</summary>
    string? Objection(Response response, ReadOnlySpan<double> weights);
}

namespace NativePen.Estimators.Exposures;

/// <summary>
/// The mean and the standard deviation, with divisor n - 1, of the values that are not missing. Constant values get a scale of 1.
/// </summary>
internal readonly record struct Standardization(double Center, double Scale)
{
    public static Standardization Of(ReadOnlySpan<double> values)
    {
        double anchor = values[Math.Max(values.IndexOfAnyExcept(double.NaN), 0)],
            sum = 0,
            largest = 0,
            squares = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
                (sum, largest, count) = (sum + (value - anchor), Math.Max(largest, Math.Abs(value - anchor)), count + 1);
        }

        if (largest == 0)
            return new(anchor, 1);
        double center = anchor + (sum / count);
        foreach (double value in values)
        {
            if ((value - center) / largest is double share && !double.IsNaN(share))
                squares += share * share;
        }

        return new(center, largest * Math.Sqrt(squares / (count - 1)));
    }

    public double Apply(double value) => (value - Center) / Scale;
}

using System.Globalization;
using CsvHelper;

namespace NativePen.Tests;

/// <summary>A CSV file under tests/reference, or some of its rows.</summary>
internal sealed class Table(IReadOnlyList<IDictionary<string, object>> rows)
{
    public int Count => rows.Count;

    public static Table Read(string estimator, string name)
    {
        using var text = new StreamReader(Path.Combine(AppContext.BaseDirectory, "reference", estimator, name + ".csv"));
        using var csv = new CsvReader(text, CultureInfo.InvariantCulture);
        return new([.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()]);
    }

    public Table Where(string column, string value) => new([.. rows.Where(row => (string)row[column] == value)]);

    public string[] Texts(string column) => [.. rows.Select(row => (string)row[column])];

    /// <summary>An empty cell, or NA, is NaN.</summary>
    public double[] Numbers(string column) =>
        Array.ConvertAll(Texts(column), text => text is "" or "NA" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture));
}

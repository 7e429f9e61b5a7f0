using NativePen.Data;
using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The matrix that a fit would see.</summary>
internal static class SchemaOperations
{
    public static Fields Encode(Job job, Arguments arguments)
    {
        Predictors x = arguments.NeedPredictors("x");
        Schema? schema = arguments.List("schema") is Arguments fields ? SchemaFields.Read(fields) : null;
        arguments.RefuseUnread();

        Source source = schema is null ? Source.Open(job, "x", x) : Design.OpenNew(job, "x", x, schema);
        var rows = new RowSelection(source.Rows);
        Design design = schema is null
            ? Design.Learn(job, source, rows, allowMissing: true)
            : Design.Apply(job, source, rows, schema, allowMissing: true);
        Memory<double> values = job.NewResult<double>((long)rows.Count * design.Matrix.Columns);
        for (int j = 0; j < design.Matrix.Columns; j++)
            design.Matrix.Column(j).CopyTo(values.Span[(j * rows.Count)..]);
        return new() { { "x", new Matrix(values, rows.Count, design.Matrix.Columns) }, { "schema", SchemaFields.Write(design.Schema) } };
    }
}

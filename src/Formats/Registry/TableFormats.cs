using System.Buffers;
using Coterie.Formats.Parquet;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Registry;

/// <summary>The formats in which results are written as tables: <c>csv</c>, <c>tsv</c> and <c>parquet</c>.</summary>
public static class TableFormats
{
    /// <summary>The most memory that a writer holds back.</summary>
    public static long WorkingMemory(string format) => format == "parquet" ? ParquetRowWriter.MostMemory : 0;

    /// <summary>Starts a table with its header.</summary>
    /// <param name="verbatim">See <see cref="RowWriter"/>.</param>
    public static IRowWriter Start(string format, TableField[] fields, IBufferWriter<byte> output, bool verbatim)
    {
        if (format == "parquet")
        {
            return ParquetRowWriter.Create(output, fields);
        }

        RowWriter rows = new(output, (byte)(format == "tsv" ? '\t' : ','), verbatim);
        rows.Row(Array.ConvertAll(fields, field => field.Title));
        return rows;
    }

    public static void Row(this IRowWriter rows, params ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
        {
            rows.Cell(cell);
        }

        rows.EndRow();
    }
}

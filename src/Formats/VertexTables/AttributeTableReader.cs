using System.Collections;
using Coterie.Formats.Attributes;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;

namespace Coterie.Formats.VertexTables;

/// <summary>Reads a table of attributes, which has a row for each vertex.</summary>
public sealed class AttributeTableReader(InputFile file, ReadingHints tableHints, string? keyColumn, KnownVertices vertices)
{
    public AttributeTable Read(AttributeHints hints)
    {
        file.ListsVertices = true;
        if (!FormatDetector.Detect(file, new()).ResemblesTable)
        {
            throw file.Error("it is not a table; attributes come as CSV, TSV, Excel or Parquet, with a row for each vertex");
        }

        AttributeLayout layout = new(file, tableHints, keyColumn, vertices);
        AttributeTable table = new(file, hints) { SuggestsDecimalCommas = layout.Separator == ';' };
        int?[] columns = Array.ConvertAll(layout.Attributes, name => name is null ? null : (int?)table.ColumnOf(name, layout.TopLine));
        ReadRows(layout, table, columns);
        return columns.Any(column => column is not null) ? table : throw file.Error("it has no column beside the vertices' names");
    }

    private void ReadRows(AttributeLayout layout, AttributeTable table, int?[] columns)
    {
        BitArray hasRow = new(vertices.Count);
        int known = 0;
        long unknown = 0;
        string? firstUnknown = null;
        using RowReader row = new(file, layout.Separator);
        while (row.Next())
        {
            if (row.Line < layout.FirstLine)
            {
                continue;
            }

            int vertex = vertices.Find(row.Text(layout.Key));
            if (vertex >= 0)
            {
                AddRow(table, columns, row, vertex);

                // In an edited graph, a vertex's number may lie beyond the count of vertices.
                hasRow.Length = vertex < hasRow.Length ? hasRow.Length : (2 * vertex) + 1;
                known += hasRow[vertex] ? 0 : 1;
                hasRow[vertex] = true;
            }
            else if (!row.HasCommentMark)
            {
                unknown++;
                firstUnknown ??= $"{SafeText.Quote(row.Name(layout.Key))} on line {row.Line}";
            }
        }

        if (known == 0)
        {
            string key = keyColumn is null ? $"{layout.Key + 1}" : SafeText.Quote(keyColumn);
            throw file.Error(vertices.DescribeMismatch($"no row of the column {key}"));
        }

        if (unknown > 0)
        {
            file.Note($"Skipped {SafeText.Count(unknown, "row")} of the table for no vertex of the graph, such as {firstUnknown}.");
        }

        if (known < vertices.Count)
        {
            file.Note($"The table has no row for {SafeText.Count(vertices.Count - known, "vertex", "vertices")}.");
        }
    }

    private void AddRow(AttributeTable table, int?[] columns, RowReader row, int vertex)
    {
        int count = row.CountFields();
        if (count > columns.Length)
        {
            throw file.ErrorAt(
                row.Line, $"it has {count} cells and the table has {columns.Length} columns; a cell with the separator in it needs quotes");
        }

        for (int column = 0; column < count; column++)
        {
            if (columns[column] is { } attribute)
            {
                table.AddCell(attribute, row.Text(column), CellKind.Untyped, row.Line);
            }
        }

        table.EndRow(vertex, row.Line);
    }
}

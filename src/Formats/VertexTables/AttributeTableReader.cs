using System.Collections;
using Coterie.Formats.Attributes;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.VertexTables;

/// <summary>The vertices of the graph that a table is for.</summary>
/// <param name="Examples">A few names, for a message.</param>
/// <param name="NumberOf">Negative for a name that is no vertex.</param>
internal sealed record KnownVertices(int Count, string[] Examples, Func<string, int> NumberOf);

/// <summary>Reads a table with a row for each vertex. It knows the graph's names, which tell it the key column and the header.</summary>
internal sealed class AttributeTableReader(InputFile file, ReadingHints layout, string? keyColumn, KnownVertices vertices)
{
    private const long CellsToChooseKey = 2_000_000;
    private const int BytesPerCandidate = 32;

    private TableSample _sample = null!;

    public AttributeTable Read(AttributeHints hints)
    {
        _sample = TakeSample();
        SampleRow top = FindTop();
        int key = FindKey(top);
        (string[]? header, long firstLine) = FindHeader(top, key);
        string[] titles = Title(header, key);
        if (keyColumn is null)
        {
            string title = header?.ElementAtOrDefault(key) is { Length: > 0 } named ? SafeText.Quote(named) : $"{key + 1}";
            file.Note($"The table's column {title} names the vertices; --key-column chooses another.");
        }

        AttributeTable table = new(file, hints) { SuggestsDecimalCommas = _sample.Separator == ';' };
        int?[] columns =
            [.. titles.Select((title, column) => column == key || (column == 0 && IsRowIndex(header)) ? null : (int?)table.ColumnOf(title, top.Line))];
        ReadRows(table, columns, key, firstLine);
        return columns.Any(column => column is not null) ? table : throw file.Error("it has no column beside the vertices' names");
    }

    private static bool IsRowIndex(string[]? header) => header is [var first, ..] && ColumnNames.IsRowIndex(first);

    private TableSample TakeSample()
    {
        file.ListsVertices = true;
        if (!FormatDetector.Detect(file, new()).ResemblesTable)
        {
            throw file.Error("it is not a table; attributes come as CSV, TSV, Excel or Parquet, with a row for each vertex");
        }

        // Where most cells are empty, blanks seem to suit better than the true separator.
        TableSample sample = TableSample.Take(file, layout.Separator);
        return sample.Separator != RowReader.Blanks || layout.Separator is not null || sample.Body.Count == 0 ? sample
            : new[] { (Mark: ';', Name: "semicolon"), (Mark: ',', Name: "comma") }
                .Where(separator => sample.Body[0].Cells.Any(cell => cell.Contains(separator.Mark)))
                .Select(separator => TableSample.Take(file, separator.Name))
                .FirstOrDefault(other => other.Body[0].Cells.Length > 1 && other.Body.Any(row => Find(row[0]) >= 0)) ?? sample;
    }

    /// <summary>The header or the first row of data: the first row that is not a title above the table.</summary>
    private SampleRow FindTop()
    {
        IReadOnlyList<SampleRow> body = _sample.Body.Count > 0 ? _sample.Body : throw file.Error("it is empty");
        SampleRow[] above =
            [.. body.Take(TableSample.MostTitleRows).TakeWhile((row, place) => !row.Cells.Any(cell => Find(cell) >= 0) || (place == 0 && IsWordy(row)))];

        // R writes no title for its row names. Rows that name unknown vertices may lie between the header and the first that is known.
        int least = Math.Max(2, _sample.Width - (_sample.Separator is RowReader.Blanks or (byte)'\t' ? 1 : 0));
        return file.HasHeader ? _sample.Rows[0]
            : above.FirstOrDefault(row => keyColumn is not null && row.Cells.Length > 1 && row.Cells.Contains(keyColumn, StringComparer.OrdinalIgnoreCase))
            ?? above.Where(row => row.Cells.Length >= least && IsWordy(row))
                .MaxBy(row => (row.Cells.Any(GroupFile.IsVertexWord), row.Cells.Length >= _sample.Width))
            ?? body.Take(TableSample.MostTitleRows).FirstOrDefault(row => row.Cells.Length >= least || row.Cells.Any(cell => Find(cell) >= 0))
            ?? body[0];

        static bool IsWordy(SampleRow row) => !row.Cells.All(Numbers.IsNumeric);
    }

    private int FindKey(SampleRow top)
    {
        string[] titles = TitlesAt(top);
        if (keyColumn is null)
        {
            return GuessKey(titles, top.Line);
        }

        return Array.IndexOf(titles, keyColumn) is >= 0 and int exact ? exact
            : Array.FindIndex(titles, title => title.Length > 0 && ColumnNames.Same(title, keyColumn)) is >= 0 and int similar ? similar
            : ColumnNames.ByNumber(keyColumn, MostCells) is { } numbered ? numbered
            : throw file.Error($"--key-column asks for {SafeText.Quote(keyColumn)}, but its columns are {AttributeTable.List(titles.Select(SafeText.Quote))}");
    }

    private int MostCells => _sample.Body.Max(row => row.Cells.Length);

    /// <summary>The titles, if this row is the header or stands just below a header that is a comment.</summary>
    private string[] TitlesAt(SampleRow top) => Commented(top) ?? (
        _sample.Separator is RowReader.Blanks or (byte)'\t' && top[0].Length > 0 && _sample.Body.Count > 1
        && _sample.Body.All(row => row.Line <= top.Line || row.Cells.Length == top.Cells.Length + 1) && !top.Cells.Any(cell => Find(cell) >= 0)
            ? ["", .. top.Cells]
            : top.Cells);

    private string[]? Commented(SampleRow top)
    {
        SampleRow? above = _sample.Rows.LastOrDefault(row => row.Line < top.Line);
        if (above is not { HasCommentMark: true } || Find(above[0]) >= 0 || !top.Cells.Any(cell => Find(cell) >= 0))
        {
            return null;
        }

        string first = above[0].TrimStart('#', '%', ' ');
        string[] titles = first.Length == 0 && _sample.Separator == RowReader.Blanks ? above.Cells[1..] : [first, .. above.Cells[1..]];
        return titles.Length == MostCells ? titles : null;
    }

    /// <summary>The column that names the most vertices. Row numbers may do so by chance, so of those that do about equally well, the title decides.</summary>
    private int GuessKey(string[] titles, long firstLine)
    {
        List<HashSet<int>> named = [];
        long found = 0;
        using RowReader row = new(file, _sample.Separator);
        for (long cells = 0; cells < CellsToChooseKey && row.Next();)
        {
            for (int column = 0; row.Line >= firstLine && column < Math.Min(row.Count, AttributeTable.MostColumns); column++)
            {
                named.AddRange(column == named.Count ? [[]] : []);
                if (Find(row.Text(column)) is >= 0 and int vertex && named[column].Add(vertex))
                {
                    found++;
                    file.KeepBriefly(BytesPerCandidate * found);
                }
            }

            cells += cells > 0 || named.Any(column => column.Count > 0) ? row.Count : 0;
        }

        int most = named.Select(column => column.Count).DefaultIfEmpty().Max();
        return most == 0 ? throw NoVertices("no column") : Enumerable.Range(0, named.Count)
            .Where(column => named[column].Count >= 0.9 * most)
            .MaxBy(column => (GroupFile.IsVertexWord(titles.ElementAtOrDefault(column) ?? ""), !(column == 0 && IsRowIndex(titles)), named[column].Count));
    }

    /// <summary>The titles, or null if there are none, and the first line of data.</summary>
    private (string[]?, long) FindHeader(SampleRow top, int key)
    {
        if (layout.Header != false && Commented(top) is { } commented)
        {
            return (commented, _sample.Rows.Last(row => row.Line < top.Line).Line + 1);
        }

        string[] titles = TitlesAt(top);
        string title = titles.ElementAtOrDefault(key) ?? "";
        bool isCertain = file.HasHeader || GroupFile.IsVertexWord(title) || (keyColumn is not null && !Numbers.IsNumeric(keyColumn));
        bool hasHeader = layout.Header ?? (isCertain || (Find(title) < 0 && !Numbers.IsNumeric(title)));
        if (layout.Header is null && !isCertain && !(hasHeader && _sample.Body.Where(row => row.Line > top.Line).All(row => Numbers.IsNumeric(row[key]))))
        {
            file.Note(
                $"Line {top.Line} of the table was taken for {(hasHeader ? "its header" : "a vertex, not a header")}; {HeaderFlag(!hasHeader)} changes that.");
        }

        // A name may start as a comment does.
        return hasHeader ? (titles, top.Line + 1) : (null, _sample.Rows.First(row => row.Line >= top.Line || row.HasCommentMark).Line);

        static string HeaderFlag(bool wanted) => wanted ? "--attributes-header" : "--no-attributes-header";
    }

    /// <summary>A name of its own for each column.</summary>
    private string[] Title(string[]? header, int key)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        int count = Math.Max(key + 1, header?.Length ?? (_sample.Separator == RowReader.Blanks ? _sample.Width : MostCells));
        return [.. Enumerable.Range(0, count).Select(column =>
        {
            string title =
                header?.ElementAtOrDefault(column) is { Length: > 0 } given ? given : header is null && count == 2 ? "value" : $"column {column + 1}";
            return column == key ? title : Enumerable.Range(1, count + 1).Select(use => use == 1 ? title : $"{title} ({use})").First(taken.Add);
        })];
    }

    private void ReadRows(AttributeTable table, int?[] columns, int key, long firstLine)
    {
        (long unknown, string example) = (0, "");
        BitArray hasRow = new(vertices.Count);
        int known = 0;
        using RowReader row = new(file, _sample.Separator);
        while (row.Next())
        {
            int vertex = row.Line < firstLine ? -1 : Find(row.Text(key));
            if (vertex >= 0)
            {
                AddRow(table, columns, row, vertex);
                hasRow.Length = vertex < hasRow.Length ? hasRow.Length : (2 * vertex) + 1;
                known += hasRow[vertex] ? 0 : 1;
                hasRow[vertex] = true;
            }
            else if (row.Line >= firstLine && !row.HasCommentMark && unknown++ == 0)
            {
                example = $"{SafeText.Quote(row.Name(key))} on line {row.Line}";
            }
        }

        if (known == 0)
        {
            throw NoVertices($"no row of the column {(keyColumn is null ? $"{key + 1}" : SafeText.Quote(keyColumn))}");
        }

        if (unknown > 0)
        {
            file.Note($"Skipped {SafeText.Count(unknown, "row")} of the table for no vertex of the graph, such as {example}.");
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
            throw file.ErrorAt(row.Line, $"it has {count} cells and the table has {columns.Length} columns; a cell with the separator in it needs quotes");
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

    // pandas turns a column of integers with a gap into 7.0, and text copied from a page has no-break spaces.
    private int Find(string name) => vertices.NumberOf(name) is >= 0 and int vertex
        ? vertex
        : vertices.NumberOf(name is [.., >= '0' and <= '9', '.', '0'] ? name[..^2] : name.Replace('\u00A0', ' ').Trim());

    private InputException NoVertices(string where) => file.Error(
        $"{where} names a vertex of the graph, whose names are such as {string.Join(", ", vertices.Examples.Select(SafeText.Quote))}");
}

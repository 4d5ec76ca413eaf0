using Coterie.Formats.Attributes;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.VertexTables;

/// <summary>
/// Where a table of attributes starts and which column names the vertices. The graph's names tell most. Guesses are
/// noted.
/// </summary>
internal sealed class AttributeLayout
{
    private const long CellsToChooseKey = 2_000_000;
    private const int BytesPerCandidate = 32;

    private readonly InputFile _file;
    private readonly ReadingHints _hints;
    private readonly string? _keyColumn;
    private readonly KnownVertices _vertices;
    private readonly TableSample _sample;
    private readonly SampleRow _top;

    /// <param name="keyColumn">The column with the vertices, by its title or its number from 1, or null to work it out.</param>
    public AttributeLayout(InputFile file, ReadingHints hints, string? keyColumn, KnownVertices vertices)
    {
        _file = file;
        _hints = hints;
        _keyColumn = keyColumn;
        _vertices = vertices;
        _sample = TakeSample();
        _top = FindTop();
        Key = keyColumn is null ? GuessKey() : FindKey(keyColumn);
        (string[]? header, FirstLine) = FindHeader();
        Attributes = NameAttributes(header);
        if (keyColumn is null)
        {
            string title = header?.ElementAtOrDefault(Key) is { Length: > 0 } given ? SafeText.Quote(given) : $"{Key + 1}";
            file.Note($"The table's column {title} names the vertices; --key-column chooses another.");
        }
    }

    public byte Separator => _sample.Separator;

    /// <summary>The line of the header, or of the first row of data.</summary>
    public long TopLine => _top.Line;

    /// <summary>No line before it holds data.</summary>
    public long FirstLine { get; }

    /// <summary>The column that names the vertices.</summary>
    public int Key { get; }

    /// <summary>For each column, a name of its own. Null for the key and for row numbers.</summary>
    public string?[] Attributes { get; }

    private int MostCells => _sample.Body.Max(row => row.Cells.Length);

    /// <summary>R writes blanks or tabs, and no title above its row names. So such a header may be one cell short.</summary>
    private bool MayLackFirstTitle => Separator is RowReader.Blanks or (byte)'\t';

    private static bool StartsWithRowIndex(string[]? titles) => titles is [var first, ..] && ColumnNames.IsRowIndex(first);

    private static bool HasWords(SampleRow row) => !row.Cells.All(Numbers.IsNumeric);

    private bool NamesVertex(SampleRow row) => row.Cells.Any(_vertices.Contains);

    /// <summary>A word such as "user" marks a header only above vertices. In another column it may be a value.</summary>
    private bool TitlesVertices(SampleRow row) => Enumerable.Range(0, row.Cells.Length).Any(column =>
        HeaderWords.MeansVertex(row[column]) && _sample.Body.Any(other => other.Line > row.Line && _vertices.Contains(other[column])));

    /// <summary>Whether the row has words beside its key, and each is also a value of its column.</summary>
    private bool HasOnlyValues(SampleRow row)
    {
        int[] words = [.. Enumerable.Range(0, row.Cells.Length).Where(column => column != Key && IsWord(row[column]))];
        return words.Length > 0 && words.All(column => Recurs(row, column));

        static bool IsWord(string cell) => cell.Length > 0 && !Numbers.IsNumeric(cell);
    }

    /// <summary>A header may be repeated where tables were joined, so only rows that name a vertex count.</summary>
    private bool Recurs(SampleRow row, int column) =>
        _sample.Body.Any(other => other.Line > row.Line && other[column] == row[column] && NamesVertex(other));

    private TableSample TakeSample()
    {
        TableSample sample = TableSample.Take(_file, _hints.Separator);
        if (sample.Separator != RowReader.Blanks || _hints.Separator is not null || sample.Body.Count == 0)
        {
            return sample;
        }

        // Where most cells are empty, blanks seem to suit better than the true separator.
        return TrySeparator(';', "semicolon") ?? TrySeparator(',', "comma") ?? sample;

        TableSample? TrySeparator(char mark, string name)
        {
            if (!sample.Body[0].Cells.Any(cell => cell.Contains(mark)))
            {
                return null;
            }

            TableSample other = TableSample.Take(_file, name);
            return other.Body is [{ Cells.Length: > 1 }, ..] && other.Body.Any(row => _vertices.Contains(row[0])) ? other : null;
        }
    }

    /// <summary>The header or the first row of data: the first row that is not a title above the table.</summary>
    private SampleRow FindTop()
    {
        if (_sample.Body.Count == 0)
        {
            throw _file.Error("it is empty");
        }

        if (_file.HasHeader)
        {
            return _sample.Rows[0];
        }

        SampleRow[] first = [.. _sample.Body.Take(TableSample.MostTitleRows)];
        SampleRow[] aboveData = [.. first.TakeWhile((row, place) => !NamesVertex(row) || (place == 0 && HasWords(row)))];
        if (_keyColumn is not null && Array.Find(aboveData, HasKeyTitle) is { } withKey)
        {
            return withKey;
        }

        // Rows that name unknown vertices may lie between the header and the first row that names a known one.
        int fewestCells = Math.Max(2, _sample.Width - (MayLackFirstTitle ? 1 : 0));
        SampleRow? header = aboveData
            .Where(row => row.Cells.Length >= fewestCells && HasWords(row))
            .MaxBy(row => (TitlesVertices(row), row.Cells.Length >= _sample.Width));
        return header ?? Array.Find(first, row => row.Cells.Length >= fewestCells || NamesVertex(row)) ?? first[0];

        bool HasKeyTitle(SampleRow row) => row.Cells.Length > 1 && row.Cells.Contains(_keyColumn, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The titles, if the top row is the header or stands just below a header that is a comment.</summary>
    private string[] PossibleTitles()
    {
        if (CommentedTitles() is { } commented)
        {
            return commented;
        }

        bool lacksFirstTitle = MayLackFirstTitle && _top[0].Length > 0 && _sample.Body.Count > 1 && !NamesVertex(_top)
            && _sample.Body.All(row => row.Line <= _top.Line || row.Cells.Length == _top.Cells.Length + 1);
        return lacksFirstTitle ? ["", .. _top.Cells] : _top.Cells;
    }

    private string[]? CommentedTitles()
    {
        SampleRow? above = _sample.Rows.LastOrDefault(row => row.Line < _top.Line);
        if (above is not { HasCommentMark: true } || _vertices.Contains(above[0]) || !NamesVertex(_top))
        {
            return null;
        }

        string first = above[0].TrimStart('#', '%', ' ');
        string[] titles = first.Length == 0 && Separator == RowReader.Blanks ? above.Cells[1..] : [first, .. above.Cells[1..]];
        return titles.Length == MostCells ? titles : null;
    }

    private int FindKey(string wanted)
    {
        string[] titles = PossibleTitles();
        int column = Array.IndexOf(titles, wanted);
        if (column < 0)
        {
            column = Array.FindIndex(titles, title => title.Length > 0 && ColumnNames.Same(title, wanted));
        }

        if (column >= 0)
        {
            return column;
        }

        string columns = SafeText.List(titles.Select(SafeText.Quote));
        return ColumnNames.ByNumber(wanted, MostCells)
            ?? throw _file.Error($"--key-column asks for {SafeText.Quote(wanted)}, but its columns are {columns}");
    }

    /// <summary>
    /// The column that names the most vertices. Row numbers may do so by chance, so of those that do about equally well, the title decides.
    /// </summary>
    private int GuessKey()
    {
        string[] titles = PossibleTitles();
        int[] counts = CountVerticesByColumn();
        int most = counts.DefaultIfEmpty().Max();
        if (most == 0)
        {
            throw _file.Error(_vertices.DescribeMismatch("no column"));
        }

        return Enumerable.Range(0, counts.Length).Where(column => counts[column] >= 0.9 * most).MaxBy(column =>
        {
            bool hasVertexTitle = HeaderWords.MeansVertex(titles.ElementAtOrDefault(column) ?? "");
            bool isRowIndex = column == 0 && StartsWithRowIndex(titles);
            return (hasVertexTitle, !isRowIndex, counts[column]);
        });
    }

    /// <summary>How many different vertices each column names. The cells to look at are counted from the first that names one.</summary>
    private int[] CountVerticesByColumn()
    {
        List<HashSet<int>> named = [];
        long found = 0;
        long cells = 0;
        using RowReader row = new(_file, Separator);
        while (cells < CellsToChooseKey && row.Next())
        {
            int columns = row.Line < _top.Line ? 0 : Math.Min(row.Count, AttributeTable.MostColumns);
            for (int column = 0; column < columns; column++)
            {
                if (column == named.Count)
                {
                    named.Add([]);
                }

                int vertex = _vertices.Find(row.Text(column));
                if (vertex >= 0 && named[column].Add(vertex))
                {
                    found++;
                    _file.KeepBriefly(BytesPerCandidate * found);
                }
            }

            cells += found > 0 ? row.Count : 0;
        }

        return [.. named.Select(column => column.Count)];
    }

    private (string[]? Titles, long FirstLine) FindHeader()
    {
        if (_hints.Header != false && CommentedTitles() is { } commented)
        {
            return (commented, _sample.Rows.Last(row => row.Line < _top.Line).Line + 1);
        }

        string[] titles = PossibleTitles();
        if (_hints.Header ?? GuessHasHeader(titles.ElementAtOrDefault(Key) ?? ""))
        {
            return (titles, _top.Line + 1);
        }

        // A name may start with a comment mark, so marked rows above the top may be data too.
        return (null, _sample.Rows.First(row => row.Line >= _top.Line || row.HasCommentMark).Line);
    }

    private bool GuessHasHeader(string keyTitle)
    {
        if (_file.HasHeader || HeaderWords.MeansVertex(keyTitle) || (_keyColumn is not null && !Numbers.IsNumeric(_keyColumn)))
        {
            return true;
        }

        if (_vertices.Contains(keyTitle) || Numbers.IsNumeric(keyTitle) || HasOnlyValues(_top))
        {
            _file.Note($"Line {_top.Line} of the table was taken for a vertex, not a header; --attributes-header changes that.");
            return false;
        }

        bool isAboveNumbers = _sample.Body.Where(row => row.Line > _top.Line).All(row => Numbers.IsNumeric(row[Key]));
        if (!isAboveNumbers)
        {
            _file.Note($"Line {_top.Line} of the table was taken for its header; --no-attributes-header changes that.");
        }

        return true;
    }

    private string?[] NameAttributes(string[]? header)
    {
        int width = header?.Length ?? (Separator == RowReader.Blanks ? _sample.Width : MostCells);
        string?[] names = new string?[Math.Max(Key + 1, width)];
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        for (int column = 0; column < names.Length; column++)
        {
            string fallback = header is null && names.Length == 2 ? "value" : $"column {column + 1}";
            string title = header?.ElementAtOrDefault(column) is { Length: > 0 } given ? given : fallback;
            names[column] = column == Key ? null : TakeUnique(title, taken);
        }

        if (StartsWithRowIndex(header))
        {
            names[0] = null;
        }

        return names;
    }

    private static string TakeUnique(string title, HashSet<string> taken)
    {
        string name = title;
        for (int use = 2; !taken.Add(name); use++)
        {
            name = $"{title} ({use})";
        }

        return name;
    }
}

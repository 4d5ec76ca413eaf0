using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Coterie.Formats.Attributes;

/// <summary>
/// Keeps the attributes of a file's vertices as text while it is read. Only after all have been seen is it settled
/// what type each has, and then the values can be taken out.
/// </summary>
internal sealed class AttributeTable(InputFile file, AttributeHints hints)
{
    public const int MostColumns = 4096;

    private const int Skipped = -1;
    private const int LongestName = 256;
    private const int BytesPerRow = 48;
    private const int NamesInNote = 12;
    private const int PageBytes = 64 << 10;

    private readonly Dictionary<string, int> _places = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<ColumnSurvey> _surveys = [];
    private readonly List<Row> _rows = [];
    private readonly ArrayBufferWriter<byte> _cells = new();
    private (int Place, TypedColumn? Typed)[] _settled = [];
    private ArraySegment<byte> _restOfPage = ArraySegment<byte>.Empty;

    /// <summary>The memory that the cells take. Their values, written compactly, take at most twice as much.</summary>
    public long Bytes { get; private set; }

    /// <summary>Whether a vertex's later value replaces its earlier one, as in graph files. In a table, that would be a mistake.</summary>
    public bool LaterValuesWin { get; set; }

    /// <summary>Whether the file's separator hints at decimal commas.</summary>
    public bool SuggestsDecimalCommas { get; set; }

    /// <summary>Settles the types, and returns the attributes that have any value.</summary>
    /// <param name="numberOf">From a vertex as it was added to its number for <see cref="ValuesOf"/>.</param>
    public AttributeColumn[] Settle(Func<int, int> numberOf)
    {
        if (hints.Named.FirstOrDefault(name => !_places.ContainsKey(name)) is { } unknown)
        {
            throw file.Error($"--attribute-types names {SafeText.Quote(unknown)}, but its attributes are {List(_places.Keys.Select(SafeText.Quote))}");
        }

        foreach (ref Row row in CollectionsMarshal.AsSpan(_rows))
        {
            row = row with { Vertex = numberOf(row.Vertex) };
        }

        _rows.Sort(Row.ByVertex);
        Dictionary<int, (long Earlier, long Later)> clashes = LaterValuesWin ? [] : FindClashes();

        // What one column shows of the decimal mark holds for those that could have either.
        bool? commas = _surveys.Find(survey => survey is { AreNumbers: true } and ({ NotWithPoint: not null } or { NotWithComma: not null })) is { } telling
            ? telling.NotWithComma is null
            : null;
        int kept = 0;
        _settled = [.. _surveys.Select((survey, column) => survey.Filled == 0 ? default : (kept++, (TypedColumn?)Settle(survey, column)))];
        AttributeColumn[] columns = [.. _settled.Select(entry => entry.Typed?.Column).OfType<AttributeColumn>()];
        if (columns.Length > 0)
        {
            IEnumerable<string> typed = columns.Select(column => $"{SafeText.Quote(column.Name)} ({column.Type.ToString().ToLowerInvariant()})");
            file.Note($"Read the vertex attribute{(columns.Length > 1 ? "s" : "")} {List(typed)}; --attribute-types chooses other types.");
        }

        return columns;

        TypedColumn Settle(ColumnSurvey survey, int column) => new(
            survey,
            clashes.TryGetValue(column, out (long, long) lines) ? Reconcile(survey, lines) : hints.TypeOf(survey.Name),
            commas ?? SuggestsDecimalCommas,
            file);
    }

    /// <summary>The vertex's values, each with its attribute's place among those that <see cref="Settle"/> has returned.</summary>
    public List<(int Attribute, object Value)> ValuesOf(int number)
    {
        SortedDictionary<int, object> values = [];
        for (int row = ~_rows.BinarySearch(new(number, -1, 0, default), Row.ByVertex); row < _rows.Count && _rows[row].Vertex == number; row++)
        {
            foreach ((int column, string text) in _rows[row].Read())
            {
                (int place, TypedColumn? typed) = _settled[column];
                object? value = typed!.Read(text);
                if (value is string[] terms && !LaterValuesWin && values.GetValueOrDefault(place) is List<string> earlier)
                {
                    earlier.AddRange(terms);
                }
                else if (value is not null)
                {
                    values[place] = value is string[] first ? first.ToList() : value;
                }
            }
        }

        return [.. values.Select(entry => (entry.Key, entry.Value is List<string> terms ? terms.Distinct().ToArray() : entry.Value))];
    }

    /// <summary>The attribute's number for <see cref="AddCell"/>. Names that differ only in case are the same.</summary>
    public int ColumnOf(string name, long line)
    {
        if (!_places.TryGetValue(name, out int column))
        {
            column = hints.Skips(name) ? Skipped : _surveys.Count;
            if (column != Skipped)
            {
                _surveys.Add(column >= MostColumns ? throw TooMuch(line, $"there are more than {MostColumns} attributes")
                    : name.Length > LongestName ? throw TooMuch(line, $"an attribute's name has more than {LongestName} characters")
                    : new(name, hints.TermSeparator));
            }

            // Skipped names have no limit, so only the first are remembered.
            if (column != Skipped || _places.Count < 2 * MostColumns)
            {
                _places.Add(name, column);
            }
        }

        return column;
    }

    public void AddCell(int column, string text, CellKind kind, long line)
    {
        if (column != Skipped && text.Length > 0)
        {
            file.Keep(_surveys[column].MemoryToAdd(text));
            _surveys[column].Add(text, kind, line);
            _cells.Write(MemoryMarshal.AsBytes([column, Encoding.UTF8.GetByteCount(text)]));
            Encoding.UTF8.GetBytes(text, _cells);
        }
    }

    /// <summary>Gives the cells since the last call to this vertex.</summary>
    public void EndRow(int vertex, long line)
    {
        if (_cells.WrittenCount == 0)
        {
            return;
        }

        Bytes += BytesPerRow + _cells.WrittenCount;
        if (Bytes > file.Limits.AttributeBytes)
        {
            throw TooMuch(line, $"the attributes take more than the limit --max-attributes of {file.Limits.AttributeBytes} bytes");
        }

        file.Keep(BytesPerRow + _cells.WrittenCount);
        _rows.Add(new(vertex, _rows.Count, line, TakeCells()));
    }

    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [] => "none",
        { Length: > NamesInNote } all => $"{string.Join(", ", all[..NamesInNote])} and {all.Length - NamesInNote:N0} more",
        var all => string.Join(", ", all),
    };

    /// <summary>Short rows share pages, so that the collector has few objects to trace.</summary>
    private ArraySegment<byte> TakeCells()
    {
        int length = _cells.WrittenCount;
        if (length > _restOfPage.Count)
        {
            _restOfPage = new byte[length > PageBytes / 16 ? length : PageBytes];
        }

        ArraySegment<byte> cells = _restOfPage[..length];
        _restOfPage = _restOfPage[length..];
        _cells.WrittenSpan.CopyTo(cells);
        _cells.ResetWrittenCount();
        return cells;
    }

    private InputException TooMuch(long line, string cause) =>
        file.ErrorAt(line, $"{cause}; --attribute-types '*=skip' leaves out all that it does not name", overLimit: true);

    /// <summary>For each column, the first two lines that give one vertex different values.</summary>
    private Dictionary<int, (long, long)> FindClashes()
    {
        Dictionary<int, (long, long)> clashes = [];
        Dictionary<int, (string Text, long Line)> seen = [];
        for (int row = 0; row < _rows.Count; row++)
        {
            bool repeats = row > 0 && _rows[row - 1].Vertex == _rows[row].Vertex;
            if (!repeats)
            {
                seen.Clear();
            }

            foreach ((int column, string text) in repeats || (row + 1 < _rows.Count && _rows[row + 1].Vertex == _rows[row].Vertex) ? _rows[row].Read() : [])
            {
                if (!seen.TryAdd(column, (text, _rows[row].Line)) && seen[column].Text != text)
                {
                    clashes.TryAdd(column, (seen[column].Line, _rows[row].Line));
                }
            }
        }

        return clashes;
    }

    /// <summary>Pairs of a vertex and a term are a usual way to write sets. In a wider table, a second row is more likely a mistake.</summary>
    private ColumnType Reconcile(ColumnSurvey survey, (long Earlier, long Later) lines) =>
        (hints.TypeOf(survey.Name) ?? (_surveys.Count == 1 && survey.Guess != ColumnType.Numeric ? ColumnType.Terms : survey.Guess)) == ColumnType.Terms
            ? ColumnType.Terms
            : throw file.ErrorAt(
                lines.Later,
                $"its vertex has another {SafeText.Quote(survey.Name)} on line {lines.Earlier}; to keep both, give that the type terms with --attribute-types");

    /// <param name="Cells">For each, its column and its length as 32-bit numbers, then its text in UTF-8.</param>
    private readonly record struct Row(int Vertex, int Order, long Line, ArraySegment<byte> Cells)
    {
        public static Comparer<Row> ByVertex { get; } =
            Comparer<Row>.Create((first, second) => (first.Vertex, first.Order).CompareTo((second.Vertex, second.Order)));

        public IEnumerable<(int Column, string Text)> Read()
        {
            for (int start = 0; start < Cells.Count;)
            {
                (int column, int length) = (BitConverter.ToInt32(Cells[start..]), BitConverter.ToInt32(Cells[(start + sizeof(int))..]));
                yield return (column, Encoding.UTF8.GetString(Cells.Slice(start + (2 * sizeof(int)), length)));
                start += (2 * sizeof(int)) + length;
            }
        }
    }
}

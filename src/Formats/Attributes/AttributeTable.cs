using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Coterie.Formats.Attributes;

/// <summary>
/// Keeps the attributes of a file's vertices as text while it is read. Only after all have been seen is it settled
/// what type each has, and then the values can be taken out.
/// </summary>
public sealed class AttributeTable(InputFile file, AttributeHints hints)
{
    public const int MostColumns = 4096;

    private const int Skipped = -1;
    private const int LongestName = 256;
    private const int BytesPerRow = 48;
    private const int PageBytes = 64 << 10;

    private readonly Dictionary<string, int> _places = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<ColumnProfile> _profiles = [];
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
            string known = SafeText.List(_places.Keys.Select(SafeText.Quote));
            throw file.Error($"--attribute-types names {SafeText.Quote(unknown)}, but its attributes are {known}");
        }

        foreach (ref Row row in CollectionsMarshal.AsSpan(_rows))
        {
            row = row with { Vertex = numberOf(row.Vertex) };
        }

        _rows.Sort(Row.ByVertex);
        AttributeColumn[] columns = SettleTypes();
        if (columns.Length > 0)
        {
            string typed = SafeText.List(columns.Select(Describe));
            file.Note($"Read the vertex attribute{(columns.Length > 1 ? "s" : "")} {typed}; --attribute-types chooses other types.");
        }

        return columns;
    }

    /// <summary>The vertex's values, each with its attribute's place among those that <see cref="Settle"/> has returned.</summary>
    public List<(int Attribute, object Value)> ValuesOf(int number)
    {
        SortedDictionary<int, object> values = [];

        // No row has the order −1, so the search ends just before the vertex's first row.
        int firstRow = ~_rows.BinarySearch(new(number, Order: -1, Line: 0, Cells: default), Row.ByVertex);
        for (int row = firstRow; row < _rows.Count && _rows[row].Vertex == number; row++)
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
        if (_places.TryGetValue(name, out int column))
        {
            return column;
        }

        if (hints.Skips(name))
        {
            // Skipped names have no limit, so only the first are remembered.
            if (_places.Count < 2 * MostColumns)
            {
                _places.Add(name, Skipped);
            }

            return Skipped;
        }

        column = _profiles.Count;
        if (column >= MostColumns)
        {
            throw TooMuch(line, $"there are more than {MostColumns} attributes");
        }

        if (name.Length > LongestName)
        {
            throw TooMuch(line, $"an attribute's name has more than {LongestName} characters");
        }

        _profiles.Add(new(name, hints.TermSeparator));
        _places.Add(name, column);
        return column;
    }

    internal void AddCell(int column, string text, CellKind kind, long line)
    {
        if (column != Skipped && text.Length > 0)
        {
            file.Keep(_profiles[column].MemoryToAdd(text));
            _profiles[column].Add(text, kind, line);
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

    private static string Describe(AttributeColumn column) =>
        $"{SafeText.Quote(column.Name)} ({column.Type.ToString().ToLowerInvariant()})";

    private AttributeColumn[] SettleTypes()
    {
        Dictionary<int, Clash> clashes = LaterValuesWin ? [] : FindClashes();

        // What one column shows of the decimal mark holds for those that could have either.
        ColumnProfile? telling = _profiles.Find(profile => profile.AreNumbers && profile.ShowsDecimalMark);
        bool commasAreDecimal = telling is null ? SuggestsDecimalCommas : telling.NotWithComma is null;
        List<AttributeColumn> kept = [];
        _settled = new (int, TypedColumn?)[_profiles.Count];
        for (int column = 0; column < _profiles.Count; column++)
        {
            ColumnProfile profile = _profiles[column];
            if (profile.Filled > 0)
            {
                ColumnType? chosen = clashes.TryGetValue(column, out Clash? clash) ? Reconcile(profile, clash) : hints.TypeOf(profile.Name);
                TypedColumn typed = new(profile, chosen, commasAreDecimal, file);
                _settled[column] = (kept.Count, typed);
                kept.Add(typed.Column);
            }
        }

        return [.. kept];
    }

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
    private Dictionary<int, Clash> FindClashes()
    {
        Dictionary<int, Clash> clashes = [];
        Dictionary<int, (string Text, long Line)> seen = [];
        for (int row = 0; row < _rows.Count; row++)
        {
            bool repeats = row > 0 && _rows[row - 1].Vertex == _rows[row].Vertex;
            bool isRepeated = row + 1 < _rows.Count && _rows[row + 1].Vertex == _rows[row].Vertex;
            if (!repeats)
            {
                seen.Clear();
            }

            if (!repeats && !isRepeated)
            {
                continue;
            }

            foreach ((int column, string text) in _rows[row].Read())
            {
                if (!seen.TryAdd(column, (text, _rows[row].Line)) && seen[column].Text != text)
                {
                    clashes.TryAdd(column, new(seen[column].Line, _rows[row].Line));
                }
            }
        }

        return clashes;
    }

    /// <summary>
    /// Pairs of a vertex and a term are a usual way to write sets. In a wider table, a second row is more likely a
    /// mistake.
    /// </summary>
    private ColumnType Reconcile(ColumnProfile profile, Clash clash)
    {
        bool arePairs = _profiles.Count == 1 && profile.Guess != ColumnType.Numeric;
        ColumnType type = hints.TypeOf(profile.Name) ?? (arePairs ? ColumnType.Terms : profile.Guess);
        if (type != ColumnType.Terms)
        {
            throw file.ErrorAt(
                clash.LaterLine,
                $"its vertex has another {SafeText.Quote(profile.Name)} on line {clash.EarlierLine}; " +
                "to keep both, give that the type terms with --attribute-types");
        }

        return type;
    }

    private sealed record Clash(long EarlierLine, long LaterLine);

    /// <param name="Cells">For each, its column and its length as 32-bit numbers, then its text in UTF-8.</param>
    private readonly record struct Row(int Vertex, int Order, long Line, ArraySegment<byte> Cells)
    {
        public static Comparer<Row> ByVertex { get; } =
            Comparer<Row>.Create((first, second) => (first.Vertex, first.Order).CompareTo((second.Vertex, second.Order)));

        public IEnumerable<(int Column, string Text)> Read()
        {
            int start = 0;
            while (start < Cells.Count)
            {
                int column = BitConverter.ToInt32(Cells[start..]);
                int length = BitConverter.ToInt32(Cells[(start + sizeof(int))..]);
                start += 2 * sizeof(int);
                yield return (column, Encoding.UTF8.GetString(Cells.Slice(start, length)));
                start += length;
            }
        }
    }
}

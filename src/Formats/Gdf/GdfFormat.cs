using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;
using Coterie.Formats.Text;

namespace Coterie.Formats.Gdf;

/// <summary>The format of GUESS, Gephi and Netvizz: a table of nodes and one of edges, each below a line with its columns.</summary>
internal sealed class GdfFormat : NodeLinkFormat
{
    private const string NodeMark = "nodedef>";
    private const string EdgeMark = "edgedef>";

    public override string Name => "gdf";

    public override string[] Extensions => ["gdf"];

    public override bool CanWrite => false;

    public override Evidence Explain(FileStart start) =>
        start.StartsWith(NodeMark) || start.StartsWith(EdgeMark) ? Evidence.Syntax : ByExtension(start);

    protected override void Parse(InputFile file, ReadingHints hints, Action<NodeOrEdge> take)
    {
        GdfColumn[] columns = [];
        bool areEdges = false;
        using LineReader lines = new(file);
        while (lines.Next())
        {
            string line = Encoding.UTF8.GetString(lines.Line).Trim();
            bool startsEdges = line.StartsWith(EdgeMark, StringComparison.OrdinalIgnoreCase);
            if (startsEdges || line.StartsWith(NodeMark, StringComparison.OrdinalIgnoreCase))
            {
                areEdges = startsEdges;
                columns = [.. Split(line[NodeMark.Length..]).Select(GdfColumn.Of)];
            }
            else if (line.Length > 0 && !(columns.Length == 0 && line[0] == '#'))
            {
                take(ReadItem(file, columns, Split(line), new(areEdges, lines.Number)));
            }
        }

        if (!areEdges)
        {
            throw file.Error($"it has no line that starts with '{EdgeMark}', so it may be cut short");
        }
    }

    private static NodeOrEdge ReadItem(InputFile file, GdfColumn[] columns, List<string> cells, NodeOrEdge item)
    {
        if (cells.FindLastIndex(cell => cell.Length > 0) >= columns.Length)
        {
            throw file.ErrorAt(
                item.Line,
                columns.Length == 0
                    ? $"a GDF file starts with '{NodeMark}'"
                    : $"it has {cells.Count} fields for {columns.Length} columns; a value with a comma in it needs quotes");
        }

        foreach ((int place, GdfColumn column) in columns.Index())
        {
            if ((cells.ElementAtOrDefault(place) is { Length: > 0 } cell ? cell : column.Default) is { } text)
            {
                item.Fields.TryAdd(column.Name, new(text, item.Line, Kind: column.Kind));
            }
        }

        FieldValue? first = columns.Length > 0 ? item.Find(columns[0].Name) : null;
        item.Id = first;
        item.Source = item.Find("node1") ?? first;
        item.Target = item.Find("node2") ?? (columns.Length > 1 ? item.Find(columns[1].Name) : null);
        return item;
    }

    /// <summary>Values may stand in single or double quotes. A quote closes a value only before a comma or the line's end.</summary>
    private static List<string> Split(string line)
    {
        List<string> cells = [];
        for (ReadOnlySpan<char> rest = line + ","; !rest.IsEmpty;)
        {
            rest = rest.TrimStart(' ');
            int closing = rest[0] is '\'' or '"' ? FindClosingQuote(rest) : -1;
            int end = Math.Max(0, closing) + rest[Math.Max(0, closing)..].IndexOf(',');
            cells.Add(closing < 0 ? rest[..end].Trim().ToString() : Unescape(rest[1..closing].ToString(), rest[0]));
            rest = rest[(end + 1)..];
        }

        return cells;
    }

    private static int FindClosingQuote(ReadOnlySpan<char> rest)
    {
        for (int place = 1; place < rest.Length; place++)
        {
            if (rest[place] == rest[0] && rest[(place + 1)..].TrimStart(' ') is [',', ..])
            {
                return place;
            }
        }

        return -1;
    }

    private static string Unescape(string text, char quote) =>
        text.Replace($"{quote}{quote}", $"{quote}", StringComparison.Ordinal).Replace($"\\{quote}", $"{quote}", StringComparison.Ordinal);

    private sealed record GdfColumn(string Name, CellKind Kind, string? Default)
    {
        private static readonly string[] Types = ["varchar", "double", "float", "int", "integer", "bigint", "tinyint", "long", "boolean"];

        /// <param name="definition">Such as <c>weight DOUBLE default 1.0</c>.</param>
        public static GdfColumn Of(string definition)
        {
            string[] words = FileStart.WordsOf(definition);
            string[] plain = Array.ConvertAll(words, word => word.Split('(')[0].ToLowerInvariant());
            int fallback = Array.LastIndexOf(plain, "default");
            int end = fallback > 0 ? fallback : words.Length;
            bool hasType = end > 1 && Types.Contains(plain[end - 1]);
            string? value = fallback > 0 && fallback + 1 < words.Length ? string.Join(' ', words[(fallback + 1)..]).Trim('\'', '"') : null;
            bool isText = hasType && plain[end - 1] == "varchar";
            return new(string.Join(' ', words[..(hasType ? end - 1 : end)]), isText ? CellKind.Text : CellKind.Untyped, value);
        }
    }
}

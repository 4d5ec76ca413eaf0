using System.Net;
using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.NodeLink;
using Coterie.Formats.Text;

namespace Coterie.Formats.Gml;

/// <summary>One pass over GML, which is nested lists of keys and values (Himsolt, "GML: A portable graph file format", 1996).</summary>
internal sealed class GmlParser(InputFile file, Action<NodeOrEdge> take) : IDisposable
{
    private readonly LineReader _lines = new(file);
    private int _position;
    private bool _sawGraph;

    private enum Token
    {
        End,
        Open,
        Close,
        Word,
        Quoted,
    }

    private ReadOnlySpan<byte> Rest => _lines.Line.AsSpan(_position);

    public void Parse()
    {
        Stack<(string Key, long Line)> open = [];
        NodeOrEdge? item = null;
        bool inGraph = false;
        long itemBytes = 0;
        for (Token token = Next(out string key); token != Token.End; token = Next(out key))
        {
            long line = _lines.Number;
            if (token == Token.Close && open.TryPop(out _))
            {
                if (open.Count == 1 && item is not null)
                {
                    (item.Id, item.Source, item.Target) = (Find(item, "id"), Find(item, "source"), Find(item, "target"));
                    take(item);
                    item = null;
                    itemBytes = 0;
                }
            }
            else if (ReadValue(token, key) is { } value)
            {
                itemBytes += open.Count == 2 && item is not null ? InputFile.SizeOf(key) + InputFile.SizeOf(value.Text) : 0;
                file.KeepBriefly(itemBytes);
                if (open.Count == 2 && item is not null && !item.Fields.TryAdd(key, value) && !item.IsEdge)
                {
                    item.Fields[key] = Repeat(item.Fields[key], value);
                }
            }
            else
            {
                inGraph = open.Count == 0 ? StartsGraph(key) : inGraph;
                item ??= inGraph && open.Count == 1 ? StartItem(key, line) : null;
                open.Push((key, line));
                file.CheckNesting(open.Count, line);
            }
        }

        if (open.TryPeek(out (string Key, long Line) unclosed))
        {
            throw file.ErrorAt(unclosed.Line, $"the list {SafeText.Quote(unclosed.Key)} is not closed, so the file may be cut short");
        }

        if (!_sawGraph)
        {
            throw file.Error("it has no 'graph [ … ]', as GML must; --input-format chooses another format");
        }
    }

    public void Dispose() => _lines.Dispose();

    private static NodeOrEdge? StartItem(string key, long line) =>
        Is(key, "node") || Is(key, "edge") ? new(Is(key, "edge"), line) : null;

    /// <summary>NetworkX writes a list as a repeated key, and puts a mark before a list of one.</summary>
    private static Field Repeat(Field first, Field next)
    {
        List<string> items = first.Items ?? (first.Text == "_networkx_list_start" ? [] : [first.Text]);
        items.Add(next.Text);
        return first with { Items = items };
    }

    private static Field? Find(NodeOrEdge item, string key) => item.Fields.TryGetValue(key, out Field field) ? field : null;

    private static bool Is(string key, string wanted) => key.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    private bool StartsGraph(string key)
    {
        if (Is(key, "graph") && _sawGraph)
        {
            throw file.ErrorAt(_lines.Number, "a second graph starts here, and a file may hold only one");
        }

        _sawGraph |= Is(key, "graph");
        return Is(key, "graph");
    }

    /// <summary>The value after a key, or null if a list opens.</summary>
    private Field? ReadValue(Token keyToken, string key)
    {
        long line = _lines.Number;
        if (keyToken != Token.Word || !(char.IsLetter(key[0]) || key[0] == '_'))
        {
            throw file.ErrorAt(line, $"GML needs a key where {SafeText.Quote(key)} stands");
        }

        return Next(out string value) switch
        {
            Token.Open => null,
            Token.Word => new Field(value, line),
            Token.Quoted => new Field(value, line, Kind: CellKind.Text),
            _ => throw file.ErrorAt(line, $"the key {SafeText.Quote(key)} has no value"),
        };
    }

    private Token Next(out string text)
    {
        text = "";
        while (Rest.TrimStart(" \t"u8) is [] or [(byte)'#', ..])
        {
            if (!_lines.Next())
            {
                return Token.End;
            }

            _position = 0;
        }

        _position += Rest.IndexOfAnyExcept(" \t"u8);
        byte first = Rest[0];
        if (first == '"')
        {
            text = ReadQuoted();
            return Token.Quoted;
        }

        int length = first is (byte)'[' or (byte)']' ? 1 : Rest.IndexOfAny(" \t[]\""u8) is >= 0 and int end ? end : Rest.Length;
        text = Encoding.UTF8.GetString(Rest[..length]);
        _position += length;
        return first == '[' ? Token.Open : first == ']' ? Token.Close : Token.Word;
    }

    private string ReadQuoted()
    {
        long opened = _lines.Number;
        StringBuilder text = new();
        int length;
        for (_position++; (length = Rest.IndexOf((byte)'"')) < 0; _position = 0)
        {
            text.Append(Encoding.UTF8.GetString(Rest)).Append('\n');
            file.KeepBriefly((long)InputFile.BytesPerByteOfLine * text.Length);
            if (text.Length > file.Limits.LineBytes || !_lines.Next())
            {
                throw file.ErrorAt(opened, "it opens a quote that is not closed");
            }
        }

        text.Append(Encoding.UTF8.GetString(Rest[..length]));
        _position += length + 1;
        return WebUtility.HtmlDecode(text.ToString());
    }
}

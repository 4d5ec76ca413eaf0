using Coterie.Formats.Attributes;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Gml;

/// <summary>One pass over GML, which is nested lists of keys and values (Himsolt, "GML: A portable graph file format", 1996).</summary>
internal sealed class GmlParser(InputFile file, Action<NodeOrEdge> take) : IDisposable
{
    // The graph is a list at the top, and its nodes and edges are lists directly inside it.
    private const int GraphDepth = 1;
    private const int ItemDepth = 2;

    private readonly GmlTokenizer _tokens = new(file);
    private readonly Stack<(string Key, long Line)> _openLists = [];
    private NodeOrEdge? _item;
    private long _itemBytes;
    private bool _isInGraph;
    private bool _sawGraph;

    public void Parse()
    {
        for (GmlToken token = _tokens.Next(out string key); token != GmlToken.End; token = _tokens.Next(out key))
        {
            long line = _tokens.Line;
            if (token == GmlToken.Close && _openLists.Count > 0)
            {
                CloseList();
            }
            else if (ReadValue(token, key) is { } value)
            {
                AddField(key, value);
            }
            else
            {
                OpenList(key, line);
            }
        }

        if (_openLists.TryPeek(out (string Key, long Line) unclosed))
        {
            throw file.ErrorAt(unclosed.Line, $"the list {SafeText.Quote(unclosed.Key)} is not closed, so the file may be cut short");
        }

        if (!_sawGraph)
        {
            throw file.Error("it has no 'graph [ … ]', as GML must; --input-format chooses another format");
        }
    }

    public void Dispose() => _tokens.Dispose();

    private static bool Is(string key, string wanted) => key.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    /// <summary>NetworkX writes a list as a repeated key, and puts a mark before a list of one.</summary>
    private static FieldValue Append(FieldValue first, FieldValue next)
    {
        List<string> items = first.Items ?? (first.Text == "_networkx_list_start" ? [] : [first.Text]);
        items.Add(next.Text);
        return first with { Items = items };
    }

    private void OpenList(string key, long line)
    {
        if (_openLists.Count == 0)
        {
            _isInGraph = Is(key, "graph");
            if (_isInGraph && _sawGraph)
            {
                throw file.ErrorAt(_tokens.Line, "a second graph starts here, and a file may hold only one");
            }

            _sawGraph |= _isInGraph;
        }
        else if (_isInGraph && _openLists.Count == GraphDepth && (Is(key, "node") || Is(key, "edge")))
        {
            _item = new(isEdge: Is(key, "edge"), line);
        }

        _openLists.Push((key, line));
        file.CheckNesting(_openLists.Count, line);
    }

    private void CloseList()
    {
        _openLists.Pop();
        if (_openLists.Count == GraphDepth && _item is not null)
        {
            _item.Id = _item.Find("id");
            _item.Source = _item.Find("source");
            _item.Target = _item.Find("target");
            take(_item);
            _item = null;
            _itemBytes = 0;
        }
    }

    private void AddField(string key, FieldValue value)
    {
        if (_openLists.Count != ItemDepth || _item is null)
        {
            return;
        }

        _itemBytes += InputFile.SizeOf(key) + InputFile.SizeOf(value.Text);
        file.KeepBriefly(_itemBytes);
        if (!_item.Fields.TryAdd(key, value) && !_item.IsEdge)
        {
            _item.Fields[key] = Append(_item.Fields[key], value);
        }
    }

    /// <summary>The value after a key, or null if a list opens.</summary>
    private FieldValue? ReadValue(GmlToken keyToken, string key)
    {
        long line = _tokens.Line;
        if (keyToken != GmlToken.Word || !(char.IsLetter(key[0]) || key[0] == '_'))
        {
            throw file.ErrorAt(line, $"GML needs a key where {SafeText.Quote(key)} stands");
        }

        return _tokens.Next(out string value) switch
        {
            GmlToken.Open => null,
            GmlToken.Word => new FieldValue(value, line),
            GmlToken.Quoted => new FieldValue(value, line, Kind: CellKind.Text),
            _ => throw file.ErrorAt(line, $"the key {SafeText.Quote(key)} has no value"),
        };
    }
}

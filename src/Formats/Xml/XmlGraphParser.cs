using System.Text;
using System.Xml;
using Coterie.Formats.Attributes;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Xml;

/// <summary>One pass over GraphML or GEXF, which differ little but for how attributes are declared and given. Nested graphs are flattened.</summary>
internal sealed class XmlGraphParser(InputFile file, Action<NodeOrEdge> take)
{
    private readonly Dictionary<(bool? OfEdges, string Id), Declared> _attributes = [];
    private readonly Dictionary<string, Field> _edgeDefaults = [];
    private readonly Dictionary<string, Field> _nodeDefaults = [];
    private readonly Stack<(NodeOrEdge Item, int Depth)> _open = [];
    private readonly StringBuilder _text = new();
    private (Dictionary<string, Field> Into, Declared Attribute, int Depth, long Line)? _capture;
    private (bool? OfEdges, Declared Attribute) _declaring = (null, new(""));
    private string _format = "";
    private int _graphs;
    private long _itemBytes;

    public void Parse()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using CheckedStream bytes = file.OpenBytes();
        (long tokenStart, long line) = (0, 1);
        bytes.BeforeRead = () => CheckLength(bytes.BytesRead - tokenStart, line);
        try
        {
            // A document type is skipped, so entities are never expanded and nothing is fetched.
            XmlReaderSettings settings =
                new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true, NameTable = new CountedNames(file) };
            using XmlReader xml = XmlReader.Create(bytes, settings);
            for (; xml.Read(); tokenStart = bytes.BytesRead)
            {
                Visit(xml, line = ((IXmlLineInfo)xml).LineNumber);
            }
        }
        catch (XmlException error)
        {
            throw file.ErrorAt(
                Math.Max(error.LineNumber, line), $"it is not valid XML ({SafeText.Shorten(error.Message.Split(" Line ")[0].TrimEnd('.'), 120)})");
        }

        if (_graphs == 0)
        {
            throw file.Error("it has no graph element");
        }
    }

    private void CheckLength(long length, long line)
    {
        if (length > file.Limits.LineBytes)
        {
            throw file.ErrorAt(line, $"a tag or text is longer than the limit --max-line of {file.Limits.LineBytes} bytes", overLimit: true);
        }

        file.KeepBriefly(InputFile.BytesPerByteOfLine * length);
    }

    /// <summary>Counts a field of the node or edge that is open.</summary>
    private void KeepField(string text)
    {
        _itemBytes += InputFile.SizeOf(text);
        file.KeepBriefly(_itemBytes);
    }

    private void Visit(XmlReader xml, long line)
    {
        if (xml.NodeType == XmlNodeType.Element)
        {
            file.CheckNesting(xml.Depth + 1, line);
            Start(xml, line);
        }
        else if (xml.NodeType != XmlNodeType.EndElement && xml.Depth - 1 == _capture?.Depth)
        {
            CheckLength(_text.Append(xml.Value).Length, line);
        }

        if (xml.NodeType == XmlNodeType.EndElement || (xml.NodeType == XmlNodeType.Element && xml.IsEmptyElement))
        {
            End(xml.Depth);
        }
    }

    private void Start(XmlReader xml, long line)
    {
        NodeOrEdge? item = _open.TryPeek(out (NodeOrEdge Item, int Depth) innermost) ? innermost.Item : null;
        if (xml.Depth == 0)
        {
            _format = xml.LocalName is "graphml" or "gexf"
                ? xml.NamespaceURI
                : throw file.ErrorAt(line, $"the XML is {SafeText.Quote(xml.LocalName)}, not graphml or gexf");
        }

        switch (xml.NamespaceURI == _format || xml.LocalName == "NodeLabel" ? xml.LocalName : "")
        {
            case "graph" when xml.Depth == 1 && ++_graphs > 1:
                throw file.ErrorAt(line, "a second graph starts here, and a file may hold only one");
            case "hyperedge":
                throw file.ErrorAt(line, "it has a hyperedge, and an edge joins two vertices");
            case "attributes":
                _declaring = (xml["class"] == "edge", new(""));
                break;
            case "attribute" or "key" when xml["id"] is { } id:
                Declare(xml, id);
                break;
            case "default" when _declaring.OfEdges is { } ofEdges && (ofEdges || _declaring.Attribute.Name != "label"):
                Capture(ofEdges ? _edgeDefaults : _nodeDefaults, _declaring.Attribute, xml.Depth, line);
                break;
            case "node" or "edge":
                _open.Push((StartItem(xml, line), xml.Depth));
                break;
            case "data" when item is not null && xml["key"] is { } key && xml.Depth == innermost.Depth + 1:
                Capture(item.Fields, _attributes.GetValueOrDefault((null, key), new(key)), xml.Depth, line);
                break;
            case "NodeLabel" when item is { IsEdge: false }:
                Capture(item.Fields, new("label"), xml.Depth, line);
                break;
            case "attvalue" when item is not null && (xml["for"] ?? xml["id"]) is { } key && xml["value"] is { } value:
                KeepField(value);
                (string name, CellKind kind) = _attributes.GetValueOrDefault((item.IsEdge, key), new(key));
                if (!item.Fields.TryAdd(name, new(XmlText.Restore(value), line, Kind: kind)) && item.IsEdge
                    && name.Equals("weight", StringComparison.OrdinalIgnoreCase))
                {
                    file.Note("Where an edge has several weights over time, the first was read.");
                }

                break;
        }
    }

    private void Declare(XmlReader xml, string id)
    {
        string type = xml["attr.type"] ?? xml["type"] ?? "";
        CellKind kind = type == "string" ? CellKind.Text : type.StartsWith("list", StringComparison.Ordinal) ? CellKind.List : CellKind.Untyped;
        bool? ofEdges = xml.LocalName != "key" ? _declaring.OfEdges : xml["for"] switch { null or "all" or "edge" => true, "node" => false, _ => null };
        _declaring = (ofEdges, new(XmlText.Restore(xml["attr.name"] ?? xml["title"] ?? id), kind));
        file.Keep(InputFile.SizeOf(id) + InputFile.SizeOf(_declaring.Attribute.Name));
        _attributes[(xml.LocalName == "key" ? null : ofEdges, id)] = _declaring.Attribute;
    }

    private static NodeOrEdge StartItem(XmlReader xml, long line)
    {
        NodeOrEdge item = new(xml.LocalName == "edge", line) { Id = Read("id"), Source = Read("source"), Target = Read("target") };
        if (Read(item.IsEdge ? "weight" : "label") is { } field)
        {
            item.Fields[item.IsEdge ? "weight" : "label"] = field;
        }

        return item;

        Field? Read(string attribute) => xml[attribute] is { } value ? new(XmlText.Restore(value), line) : null;
    }

    private void Capture(Dictionary<string, Field> into, Declared attribute, int depth, long line)
    {
        _capture = (into, attribute, depth, line);
        _text.Clear();
    }

    private void End(int depth)
    {
        if (_capture is var (into, attribute, captureDepth, line) && captureDepth == depth)
        {
            _capture = null;
            if (_text.ToString().Trim() is { Length: > 0 } text)
            {
                KeepField(text);
                into.TryAdd(attribute.Name, new(XmlText.Restore(text), line, Kind: attribute.Kind));
            }
        }

        if (_open.TryPeek(out (NodeOrEdge Item, int Depth) open) && open.Depth == depth)
        {
            foreach ((string key, Field value) in open.Item.IsEdge ? _edgeDefaults : _nodeDefaults)
            {
                open.Item.Fields.TryAdd(key, value);
            }

            take(_open.Pop().Item);
            _itemBytes = 0;
        }
    }

    private readonly record struct Declared(string Name, CellKind Kind = CellKind.Untyped);

    /// <summary>The XML reader keeps every distinct name of an element or attribute.</summary>
    private sealed class CountedNames(InputFile file) : NameTable
    {
        public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? Add(new string(key, start, len));

        public override string Add(string key)
        {
            file.Keep(Get(key) is null ? key : null);
            return base.Add(key);
        }
    }
}

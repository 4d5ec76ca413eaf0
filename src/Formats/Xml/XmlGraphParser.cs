using System.Text;
using System.Xml;
using Coterie.Formats.Attributes;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Xml;

/// <summary>
/// One pass over GraphML or GEXF, which differ little but for how attributes are declared and given. Nested graphs are
/// flattened.
/// </summary>
internal sealed class XmlGraphParser(InputFile file, Action<NodeOrEdge> take)
{
    private readonly Dictionary<(bool? OfEdges, string Id), Declared> _attributes = [];
    private readonly Dictionary<string, FieldValue> _edgeDefaults = [];
    private readonly Dictionary<string, FieldValue> _nodeDefaults = [];
    private readonly Stack<(NodeOrEdge Item, int Depth)> _open = [];
    private readonly StringBuilder _text = new();
    private Capture? _capture;

    // The attribute that was declared last, and whether it is of edges, of nodes, or (if null) of something else.
    private Declared _lastDeclared = new("");
    private bool? _declaresForEdges;
    private string _namespace = "";
    private bool _sawGraph;
    private long _itemBytes;

    public void Parse()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using CheckedStream bytes = file.OpenBytes();
        long tokenStart = 0;
        long line = 1;
        bytes.BeforeRead = () => CheckLength(bytes.BytesRead - tokenStart, line);
        try
        {
            // A document type is skipped, so entities are never expanded and nothing is fetched.
            XmlReaderSettings settings = new()
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                IgnoreComments = true,
                NameTable = new CountedNames(file),
            };
            using XmlReader xml = XmlReader.Create(bytes, settings);
            while (xml.Read())
            {
                line = ((IXmlLineInfo)xml).LineNumber;
                Visit(xml, line);
                tokenStart = bytes.BytesRead;
            }
        }
        catch (XmlException error)
        {
            // The library ends its sentence with the place, which the message already has.
            string cause = SafeText.Shorten(error.Message.Split(" Line ")[0].TrimEnd('.'), 120);
            throw file.ErrorAt(Math.Max(error.LineNumber, line), $"it is not valid XML ({cause})");
        }

        if (!_sawGraph)
        {
            throw file.Error("it has no graph element");
        }
    }

    private void CheckLength(long length, long line)
    {
        if (length > file.Limits.LineBytes)
        {
            throw file.ErrorAt(
                line, $"a tag or text is longer than the limit --max-line of {file.Limits.LineBytes} bytes", overLimit: true);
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
            _text.Append(xml.Value);
            CheckLength(_text.Length, line);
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
            _namespace = xml.LocalName is "graphml" or "gexf"
                ? xml.NamespaceURI
                : throw file.ErrorAt(line, $"the XML is {SafeText.Quote(xml.LocalName)}, not graphml or gexf");
        }

        // Of the elements of other namespaces, only yEd's label counts.
        switch (xml.NamespaceURI == _namespace || xml.LocalName == "NodeLabel" ? xml.LocalName : "")
        {
            case "graph" when xml.Depth == 1:
                if (_sawGraph)
                {
                    throw file.ErrorAt(line, "a second graph starts here, and a file may hold only one");
                }

                _sawGraph = true;
                break;
            case "hyperedge":
                throw file.ErrorAt(line, "it has a hyperedge, and an edge joins two vertices");
            case "attributes":
                _declaresForEdges = xml["class"] == "edge";
                _lastDeclared = new("");
                break;
            case "attribute" or "key" when xml["id"] is { } id:
                Declare(xml, id);
                break;
            case "default" when _declaresForEdges is { } ofEdges && (ofEdges || _lastDeclared.Name != "label"):
                StartCapture(new(ofEdges ? _edgeDefaults : _nodeDefaults, _lastDeclared, xml.Depth, line));
                break;
            case "node" or "edge":
                _open.Push((StartItem(xml, line), xml.Depth));
                break;
            case "data" when item is not null && xml["key"] is { } key && xml.Depth == innermost.Depth + 1:
                StartCapture(new(item.Fields, _attributes.GetValueOrDefault((null, key), new(key)), xml.Depth, line));
                break;
            case "NodeLabel" when item is { IsEdge: false }:
                StartCapture(new(item.Fields, new("label"), xml.Depth, line));
                break;
            case "attvalue" when item is not null && (xml["for"] ?? xml["id"]) is { } key && xml["value"] is { } value:
                AddGexfValue(item, key, value, line);
                break;
        }
    }

    private void AddGexfValue(NodeOrEdge item, string key, string value, long line)
    {
        KeepField(value);
        (string name, CellKind kind) = _attributes.GetValueOrDefault((item.IsEdge, key), new(key));
        bool isFirst = item.Fields.TryAdd(name, new(XmlText.Restore(value), line, Kind: kind));
        if (!isFirst && item.IsEdge && name.Equals("weight", StringComparison.OrdinalIgnoreCase))
        {
            file.Note("Where an edge has several weights over time, the first was read.");
        }
    }

    /// <summary>A GraphML key says itself what it is for, and has an id of its own. GEXF has separate ids for nodes and edges.</summary>
    private void Declare(XmlReader xml, string id)
    {
        bool isGraphMLKey = xml.LocalName == "key";
        if (isGraphMLKey)
        {
            _declaresForEdges = xml["for"] switch
            {
                null or "all" or "edge" => true,
                "node" => false,
                _ => null,
            };
        }

        CellKind kind = (xml["attr.type"] ?? xml["type"]) switch
        {
            "string" => CellKind.Text,
            { } type when type.StartsWith("list", StringComparison.Ordinal) => CellKind.List,
            _ => CellKind.Untyped,
        };
        _lastDeclared = new(XmlText.Restore(xml["attr.name"] ?? xml["title"] ?? id), kind);
        file.Keep(InputFile.SizeOf(id) + InputFile.SizeOf(_lastDeclared.Name));
        _attributes[(isGraphMLKey ? null : _declaresForEdges, id)] = _lastDeclared;
    }

    private static NodeOrEdge StartItem(XmlReader xml, long line)
    {
        NodeOrEdge item = new(xml.LocalName == "edge", line) { Id = Read("id"), Source = Read("source"), Target = Read("target") };
        string ownField = item.IsEdge ? "weight" : "label";
        if (Read(ownField) is { } field)
        {
            item.Fields[ownField] = field;
        }

        return item;

        FieldValue? Read(string attribute) => xml[attribute] is { } value ? new(XmlText.Restore(value), line) : null;
    }

    private void StartCapture(Capture capture)
    {
        _capture = capture;
        _text.Clear();
    }

    private void End(int depth)
    {
        if (_capture is { } capture && capture.Depth == depth)
        {
            _capture = null;
            if (_text.ToString().Trim() is { Length: > 0 } text)
            {
                KeepField(text);
                capture.Into.TryAdd(capture.Attribute.Name, new(XmlText.Restore(text), capture.Line, Kind: capture.Attribute.Kind));
            }
        }

        if (_open.TryPeek(out (NodeOrEdge Item, int Depth) open) && open.Depth == depth)
        {
            foreach ((string key, FieldValue value) in open.Item.IsEdge ? _edgeDefaults : _nodeDefaults)
            {
                open.Item.Fields.TryAdd(key, value);
            }

            take(_open.Pop().Item);
            _itemBytes = 0;
        }
    }

    private readonly record struct Declared(string Name, CellKind Kind = CellKind.Untyped);

    /// <summary>An open element whose text becomes the value of a field.</summary>
    private readonly record struct Capture(Dictionary<string, FieldValue> Into, Declared Attribute, int Depth, long Line);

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

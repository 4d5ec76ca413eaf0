using System.Globalization;
using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Text;

namespace Coterie.Formats.NodeLink;

/// <summary>
/// Reads the formats that list nodes and edges with attributes. It takes two passes, because the names and the weight field
/// are known only after all nodes and edges have been seen.
/// </summary>
/// <param name="parse">Makes one pass.</param>
/// <param name="lenient">Whether a node may be declared twice, or only by an edge.</param>
internal sealed class NodeLinkReader(InputFile file, ReadingHints hints, Action<Action<NodeOrEdge>> parse, bool lenient)
{
    // Beside its texts: the rest of its entry, and its place in the arrays of names and numbers.
    private const int BytesPerNode = 64;

    private readonly OrderedDictionary<string, (string? Label, string? Name, long Line)> _nodes = [];
    private readonly Dictionary<string, FieldValue> _undeclared = [];
    private bool _hasNumberIds;
    private int _declared;

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink, AttributeTable? attributes)
    {
        string? weightKey = CollectNodes();
        string[] names = ChooseNames();
        int[] vertices = [.. names.Zip(_nodes.Values, (name, node) => sink.AddVertex(Encoding.UTF8.GetBytes(name), file, node.Line))];
        long missingWeights = 0;
        parse(item =>
        {
            if (!item.IsEdge)
            {
                int node = Find(item.Id!.Value);
                AddAttributes(attributes, item, names[node], vertices[node]);
                return;
            }

            double? weight = weightKey is null ? null : ReadWeight(item, weightKey);
            missingWeights += weight is null ? 1 : 0;
            sink.AddEdge(vertices[Find(item.Source!.Value)], vertices[Find(item.Target!.Value)], weight ?? 1);
        });
        file.NoteWeights(weightKey is null ? null : $"the field {SafeText.Quote(weightKey)}", missingWeights);
        return weightKey is not null;
    }

    private double? ReadWeight(NodeOrEdge edge, string key) => edge.Find(key) is { Text.Length: > 0 } weight
        ? Numbers.ParseWeight(Encoding.UTF8.GetBytes(weight.Text), file, weight.Line)
        : null;

    private static void AddAttributes(AttributeTable? attributes, NodeOrEdge node, string name, int vertex)
    {
        if (attributes is null)
        {
            return;
        }

        foreach ((string key, FieldValue field) in node.Fields)
        {
            bool repeatsName = field.Text == name || field.Text == node.Id!.Value.Text;
            if ((repeatsName && key.ToLowerInvariant() is "id" or "key" or "name" or "label") || key.Length == 0 || field.Items is [])
            {
                continue;
            }

            int column = attributes.ColumnOf(key, field.Line);
            if (field.Items is null)
            {
                attributes.AddCell(column, field.Text, field.Kind, field.Line);
            }
            else
            {
                attributes.AddCell(column, TermList.Write(field.Items), CellKind.List, field.Line);
            }
        }

        attributes.LaterValuesWin = true;
        attributes.EndRow(vertex, node.Line);
    }

    /// <summary>The first pass.</summary>
    /// <returns>The key of the weights, if there are any.</returns>
    private string? CollectNodes()
    {
        string wanted = hints.WeightColumn ?? "weight";
        bool hasWanted = false;
        long values = 0;
        long numericValues = 0;
        parse(item =>
        {
            if (!item.IsEdge)
            {
                Declare(item);
                return;
            }

            Mention(item.Source ?? throw file.ErrorAt(item.Line, "the edge has no source"));
            Mention(item.Target ?? throw file.ErrorAt(item.Line, "the edge has no target"));
            hasWanted |= item.Fields.ContainsKey(wanted);
            if (item.Fields.TryGetValue("value", out FieldValue value))
            {
                values++;
                numericValues += Numbers.IsNumeric(value.Text) ? 1 : 0;
            }
        });
        _declared = _nodes.Count;
        AddUndeclared();
        if (hints.Unweighted)
        {
            return null;
        }

        if (hasWanted)
        {
            return wanted;
        }

        if (hints.WeightColumn is not null)
        {
            throw file.Error($"--weight-column asks for {SafeText.Quote(wanted)}, but no edge has that field");
        }

        return numericValues > 0 && 2 * numericValues >= values ? "value" : null;
    }

    private void Declare(NodeOrEdge node)
    {
        FieldValue id = node.Id ?? throw file.ErrorAt(node.Line, "the node has no id");
        if (_nodes.TryGetValue(id.Text, out (string? Label, string? Name, long Line) known) && !lenient)
        {
            throw file.ErrorAt(id.Line, $"the id {SafeText.Quote(id.Text)} already belongs to the node on line {known.Line}");
        }

        string? label = node.Find("label")?.Text ?? known.Label;
        string? name = node.Find("name")?.Text ?? known.Name;
        long idBytes = known.Line == 0 ? BytesPerNode + InputFile.SizeOf(id.Text) : 0;
        long labelBytes = known.Label is null ? InputFile.SizeOf(label) : 0;
        long nameBytes = known.Name is null ? InputFile.SizeOf(name) : 0;
        file.Keep(idBytes + labelBytes + nameBytes);
        _nodes[id.Text] = (label, name, node.Line);
        _hasNumberIds |= id.IsNumber;
    }

    private void Mention(FieldValue end)
    {
        if (!_nodes.ContainsKey(end.Text) && _undeclared.TryAdd(end.Text, end))
        {
            file.Keep((2 * BytesPerNode) + InputFile.SizeOf(end.Text));
        }
    }

    private void AddUndeclared()
    {
        foreach (FieldValue end in _undeclared.Values.Where(end => Find(end) < 0))
        {
            if (!lenient)
            {
                throw file.ErrorAt(end.Line, $"the edge's end {SafeText.Quote(end.Text)} is not the id of any node");
            }

            _nodes.Add(end.Text, (null, null, end.Line));
        }

        if (_nodes.Count > _declared && _declared > 0)
        {
            string example = SafeText.Quote(_nodes.GetAt(_declared).Key);
            file.Note($"Added {SafeText.Count(_nodes.Count - _declared, "vertex", "vertices")} that only edges name, such as {example}.");
        }
    }

    /// <summary>The place of the node with this id, or −1.</summary>
    private int Find(FieldValue id)
    {
        int place = _nodes.IndexOf(id.Text);
        if (place >= 0 || !id.IsNumber || _hasNumberIds)
        {
            return place;
        }

        // Where all ids are text, a number can only be a node's position, as D3 and old versions of NetworkX write it.
        bool isPosition = int.TryParse(id.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int position);
        return isPosition && position < _declared ? position : -1;
    }

    /// <summary>Whether the id is a number, or is like igraph's n0 and n1.</summary>
    private static bool IsCounter(string id) => !id.AsSpan().TrimStart('n').ContainsAnyExceptInRange('0', '9');

    private string[] ChooseNames()
    {
        // A field called name replaces ids that are counters, but not those that mean something, such as users' handles.
        bool unlabelled = _nodes.All(node => string.IsNullOrEmpty(node.Value.Label) || node.Value.Label == node.Key);
        bool usesNames = unlabelled && _nodes.Keys.All(IsCounter) && _nodes.Values.Any(node => node.Name is not null);
        string?[] labels = [.. _nodes.Values.Select(node => usesNames ? node.Name : node.Label)];
        return VertexLabels.AreNames(labels, _nodes.Count, file) ? Array.ConvertAll(labels, label => label!) : [.. _nodes.Keys];
    }
}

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
    private readonly Dictionary<string, Field> _undeclared = [];
    private bool _hasNumberIds;
    private int _declared;

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink, AttributeTable? attributes)
    {
        string? weightKey = Survey();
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

            Field weight = weightKey is null ? default : item.Fields.GetValueOrDefault(weightKey);
            byte[] text = Encoding.UTF8.GetBytes(weight.Text ?? "");
            missingWeights += text.Length == 0 ? 1 : 0;
            double value = text.Length == 0 ? 1 : Numbers.ParseWeight(text, text, file, weight.Line);
            sink.AddEdge(vertices[Find(item.Source!.Value)], vertices[Find(item.Target!.Value)], value);
        });
        file.NoteWeights(weightKey is null ? null : $"the field {SafeText.Quote(weightKey)}", missingWeights);
        return weightKey is not null;
    }

    private static void AddAttributes(AttributeTable? attributes, NodeOrEdge node, string name, int vertex)
    {
        if (attributes is null)
        {
            return;
        }

        foreach ((string key, Field field) in node.Fields)
        {
            bool namesIt = (field.Text == name || field.Text == node.Id!.Value.Text) && key.ToLowerInvariant() is "id" or "key" or "name" or "label";
            if (!namesIt && key.Length > 0 && field.Items is not [])
            {
                (string text, CellKind kind) = field.Items is null ? (field.Text, field.Kind) : (TermList.Write(field.Items), CellKind.List);
                attributes.AddCell(attributes.ColumnOf(key, field.Line), text, kind, field.Line);
            }
        }

        attributes.LaterValuesWin = true;
        attributes.EndRow(vertex, node.Line);
    }

    /// <summary>Collects the nodes, and returns the key of the weights if there are any.</summary>
    private string? Survey()
    {
        string wanted = hints.WeightColumn ?? "weight";
        (bool hasWanted, long numericValues, long otherValues) = (false, 0, 0);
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
            if (item.Fields.TryGetValue("value", out Field value))
            {
                (Numbers.IsNumeric(value.Text) ? ref numericValues : ref otherValues)++;
            }
        });
        _declared = _nodes.Count;
        AddUndeclared();
        return hints.Unweighted ? null
            : hasWanted ? wanted
            : hints.WeightColumn is not null ? throw file.Error($"--weight-column asks for {SafeText.Quote(wanted)}, but no edge has that field")
            : numericValues >= Math.Max(1, otherValues) ? "value"
            : null;
    }

    private void Declare(NodeOrEdge node)
    {
        Field id = node.Id ?? throw file.ErrorAt(node.Line, "the node has no id");
        if (_nodes.TryGetValue(id.Text, out (string? Label, string? Name, long Line) known) && !lenient)
        {
            throw file.ErrorAt(id.Line, $"the id {SafeText.Quote(id.Text)} already belongs to the node on line {known.Line}");
        }

        string? label = node.Fields.GetValueOrDefault("label").Text ?? known.Label;
        string? name = node.Fields.GetValueOrDefault("name").Text ?? known.Name;
        long idBytes = known.Line == 0 ? BytesPerNode + InputFile.SizeOf(id.Text) : 0;
        file.Keep(idBytes + (known.Label is null ? InputFile.SizeOf(label) : 0) + (known.Name is null ? InputFile.SizeOf(name) : 0));
        _nodes[id.Text] = (label, name, node.Line);
        _hasNumberIds |= id.IsNumber;
    }

    private void Mention(Field end)
    {
        if (!_nodes.ContainsKey(end.Text) && _undeclared.TryAdd(end.Text, end))
        {
            file.Keep((2 * BytesPerNode) + InputFile.SizeOf(end.Text));
        }
    }

    private void AddUndeclared()
    {
        foreach (Field end in _undeclared.Values.Where(end => Find(end) < 0))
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

    // Where all ids are text, a number can only be a node's position, as D3 and old versions of NetworkX write it.
    private int Find(Field end) =>
        _nodes.IndexOf(end.Text) is >= 0 and int index ? index
        : end.IsNumber && !_hasNumberIds && int.TryParse(end.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int position) && position < _declared
            ? position
        : -1;

    private string[] ChooseNames()
    {
        // Numbers and igraph's n0, n1, … are no names, but an id such as a user's handle is one, and a field called name does not replace it.
        bool idsAreCounters = _nodes.Keys.All(id => id.AsSpan().TrimStart('n') is var digits && !digits.ContainsAnyExceptInRange('0', '9'));
        string?[] labels = [.. _nodes.Values.Select(node => node.Label)];
        bool unlabelled = _nodes.All(node => string.IsNullOrEmpty(node.Value.Label) || node.Value.Label == node.Key);
        labels = unlabelled && idsAreCounters && _nodes.Values.Any(node => node.Name is not null) ? [.. _nodes.Values.Select(node => node.Name)] : labels;
        return VertexLabels.AreNames(labels, _nodes.Count, file) ? Array.ConvertAll(labels, label => label!) : [.. _nodes.Keys];
    }
}

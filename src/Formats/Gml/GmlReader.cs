using System.Text;
using Coterie.Formats.Text;

namespace Coterie.Formats.Gml;

/// <summary>Reads GML in two passes, because the names and the weight field are known only after all nodes and edges have been seen.</summary>
internal sealed class GmlReader(InputFile file, ReadingHints hints)
{
    private readonly OrderedDictionary<string, (string? Label, long Line)> _nodes = [];

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        string? weightKey = Survey();
        bool useLabels = ChooseLabels();
        int[] vertices =
            [.. _nodes.Select(node => sink.AddVertex(Encoding.UTF8.GetBytes(useLabels ? node.Value.Label! : node.Key), file, node.Value.Line))];

        long missingWeights = 0;
        using GmlParser parser = new(file);
        foreach (GmlItem edge in parser.ReadItems().Where(item => item.IsEdge))
        {
            double weight = 1;
            if (weightKey is not null && edge.Fields.TryGetValue(weightKey, out GmlValue value))
            {
                byte[] text = Encoding.UTF8.GetBytes(value.Text);
                weight = Numbers.ParseWeight(text, text, file, value.Line);
            }
            else
            {
                missingWeights++;
            }

            sink.AddEdge(vertices[FindEnd(edge, "source")], vertices[FindEnd(edge, "target")], weight);
        }

        if (weightKey is not null)
        {
            file.Note($"Weights come from the field {SafeText.Quote(weightKey)}; --unweighted ignores them.");
            if (missingWeights > 0)
            {
                file.Note($"Gave a weight of 1 to {SafeText.Count(missingWeights, "edge")} without one.");
            }
        }

        return weightKey is not null;
    }

    /// <summary>Collects the nodes, and returns the key of the weights if there are any.</summary>
    private string? Survey()
    {
        string wanted = hints.WeightColumn ?? "weight";
        (bool hasWanted, long numericValues, long otherValues) = (false, 0, 0);
        using GmlParser parser = new(file);
        foreach (GmlItem item in parser.ReadItems())
        {
            if (!item.IsEdge)
            {
                GmlValue id = Require(item, "id");
                if (!_nodes.TryAdd(id.Text, (item.Fields.GetValueOrDefault("label").Text, item.Line)))
                {
                    throw file.ErrorAt(id.Line, $"the id {SafeText.Quote(id.Text)} already belongs to the node on line {_nodes[id.Text].Line}");
                }

                continue;
            }

            hasWanted |= item.Fields.ContainsKey(wanted);
            if (item.Fields.TryGetValue("value", out GmlValue value))
            {
                _ = Numbers.IsNumeric(value.Text) ? numericValues++ : otherValues++;
            }
        }

        return hints.Unweighted ? null
            : hasWanted ? wanted
            : hints.WeightColumn is not null ? throw file.Error($"--weight-column asks for {SafeText.Quote(wanted)}, but no edge has that field")
            : numericValues > otherValues ? "value"
            : null;
    }

    private bool ChooseLabels()
    {
        int distinct = _nodes.Values.Select(node => node.Label).Where(label => !string.IsNullOrEmpty(label)).Distinct().Count();
        if (distinct > 0 && distinct < _nodes.Count)
        {
            file.Note("Not every vertex has a label of its own, so vertices are named by their ids.");
        }

        return distinct == _nodes.Count;
    }

    private int FindEnd(GmlItem edge, string key)
    {
        GmlValue id = Require(edge, key);
        return _nodes.IndexOf(id.Text) is >= 0 and int index
            ? index
            : throw file.ErrorAt(id.Line, $"the {key} {SafeText.Quote(id.Text)} is not the id of any node");
    }

    private GmlValue Require(GmlItem item, string key) =>
        item.Fields.TryGetValue(key, out GmlValue value) ? value : throw file.ErrorAt(item.Line, $"the {(item.IsEdge ? "edge" : "node")} has no {key}");
}

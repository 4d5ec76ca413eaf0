using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Xml;

/// <summary>GEXF 1.2, the latest that both Gephi and NetworkX read.</summary>
internal sealed class GexfWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    private long _edges;

    public override void Begin()
    {
        Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n");
        Write("  <graph defaultedgetype=\"undirected\" mode=\"static\">\n");
        Write(Fields.Length > 0 ? "    <attributes class=\"node\">\n" : "");
        foreach (WrittenField field in Fields)
        {
            string type = field switch
            {
                { Source: null } => "integer",
                { Type: FieldType.List } => "liststring",
                _ => XmlText.TypeOf(field),
            };
            Write($"      <attribute id=\"{field.Place}\" title=\"{XmlText.Escape(field.Title)}\" type=\"{type}\"/>\n");
        }

        Write(Fields.Length > 0 ? "    </attributes>\n    <nodes>\n" : "    <nodes>\n");
    }

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        string data = SpellFields(
            community, values, (field, text) => $"<attvalue for=\"{field.Place}\" value=\"{XmlText.Escape(text)}\"/>");
        string rest = data.Length > 0 ? $"><attvalues>{data}</attvalues></node>" : "/>";
        Write($"      <node id=\"{XmlText.Escape(name)}\" label=\"{XmlText.Escape(name)}\"{rest}\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        string weightField = Shape.Weighted ? $" weight=\"{Number(weight)}\"" : "";
        Write(_edges == 0 ? "    </nodes>\n    <edges>\n" : "");
        Write($"      <edge id=\"{_edges}\" source=\"{XmlText.Escape(source)}\" target=\"{XmlText.Escape(target)}\"{weightField}/>\n");
        _edges++;
    }

    public override void Finish() => Write($"    {(_edges == 0 ? "</nodes><edges/>" : "</edges>")}\n  </graph>\n</gexf>\n");
}

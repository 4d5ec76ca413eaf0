using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Xml;

internal sealed class GraphMLWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    public override void Begin()
    {
        Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
        Write(Shape.Weighted ? "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n" : "");
        foreach (WrittenField field in Fields)
        {
            string type = field.Source is null ? "int" : XmlText.TypeOf(field);
            Write($"  <key id=\"{KeyOf(field)}\" for=\"node\" attr.name=\"{XmlText.Escape(field.Title)}\" attr.type=\"{type}\"/>\n");
        }

        Write("  <graph edgedefault=\"undirected\">\n");
    }

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        string data = SpellFields(community, values, (field, text) => $"<data key=\"{KeyOf(field)}\">{XmlText.Escape(text)}</data>");
        Write($"    <node id=\"{XmlText.Escape(name)}\"{(data.Length > 0 ? $">{data}</node>" : "/>")}\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        string rest = Shape.Weighted ? $"><data key=\"weight\">{Number(weight)}</data></edge>" : "/>";
        Write($"    <edge source=\"{XmlText.Escape(source)}\" target=\"{XmlText.Escape(target)}\"{rest}\n");
    }

    public override void Finish() => Write("  </graph>\n</graphml>\n");

    private static string KeyOf(WrittenField field) => field.Source is null ? "community" : $"a{field.Place}";
}

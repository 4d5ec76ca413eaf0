using System.Buffers;
using System.Security;
using System.Text.RegularExpressions;

namespace Coterie.Formats.Xml;

/// <summary>XML 1.0 cannot hold most control characters even as references, so they are spelt <c>_x001B_</c>, as Office documents do.</summary>
internal static partial class XmlText
{
    public static string Attribute(string text) => Blank().Replace(
        SecurityElement.Escape(Forbidden().Replace(text, match => $"_x{(int)match.Value[0]:X4}_")), match => $"&#{(int)match.Value[0]};");

    public static string Restore(string text) => Spelt().Replace(text, match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}");

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|_(?=x(00[01][0-9A-F]|005F|FFF[EF]))")]
    private static partial Regex Forbidden();

    [GeneratedRegex("_x(00[01][0-9A-F]|005F|FFF[EF])_")]
    private static partial Regex Spelt();

    [GeneratedRegex(@"[\t\r\n]")]
    private static partial Regex Blank();
}

internal sealed class GraphMLWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    public override string MediaType => "application/xml";

    public override void Begin()
    {
        Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
        Write(Shape.Weighted ? "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n" : "");
        Write(Shape.HasCommunities ? "  <key id=\"community\" for=\"node\" attr.name=\"community\" attr.type=\"int\"/>\n" : "");
        Write("  <graph edgedefault=\"undirected\">\n");
    }

    public override void WriteVertex(string name, int community) =>
        Write($"    <node id=\"{XmlText.Attribute(name)}\"{(Shape.HasCommunities ? $"><data key=\"community\">{Number(community)}</data></node>" : "/>")}\n");

    public override void WriteEdge(string source, string target, double weight) => Write(
        $"    <edge source=\"{XmlText.Attribute(source)}\" target=\"{XmlText.Attribute(target)}\"{(Shape.Weighted ? $"><data key=\"weight\">{Number(weight)}</data></edge>" : "/>")}\n");

    public override void Finish() => Write("  </graph>\n</graphml>\n");
}

/// <summary>GEXF 1.2, the latest that both Gephi and NetworkX read.</summary>
internal sealed class GexfWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    private long _edges;

    public override string MediaType => "application/xml";

    public override void Begin()
    {
        Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n  <graph defaultedgetype=\"undirected\" mode=\"static\">\n");
        Write(Shape.HasCommunities
            ? "    <attributes class=\"node\"><attribute id=\"0\" title=\"community\" type=\"integer\"/></attributes>\n    <nodes>\n"
            : "    <nodes>\n");
    }

    public override void WriteVertex(string name, int community)
    {
        string rest = Shape.HasCommunities ? $"><attvalues><attvalue for=\"0\" value=\"{Number(community)}\"/></attvalues></node>" : "/>";
        Write($"      <node id=\"{XmlText.Attribute(name)}\" label=\"{XmlText.Attribute(name)}\"{rest}\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        Write(_edges == 0 ? "    </nodes>\n    <edges>\n" : "");
        Write($"      <edge id=\"{_edges++}\" source=\"{XmlText.Attribute(source)}\" target=\"{XmlText.Attribute(target)}\"{(Shape.Weighted ? $" weight=\"{Number(weight)}\"" : "")}/>\n");
    }

    public override void Finish() => Write($"    {(_edges == 0 ? "</nodes><edges/>" : "</edges>")}\n  </graph>\n</gexf>\n");
}

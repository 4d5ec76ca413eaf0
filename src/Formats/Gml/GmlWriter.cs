using System.Buffers;
using System.Text;

namespace Coterie.Formats.Gml;

/// <summary>Writes GML in ASCII, with entities for everything else, as NetworkX and igraph require.</summary>
internal sealed class GmlWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    public override void Begin() => Write("graph [\n  directed 0\n");

    public override void WriteVertex(string name, int community)
    {
        base.WriteVertex(name, community);
        string label = string.Concat(name.EnumerateRunes().Select(Escape));
        Write($"  node [ id {NumberOf(name)} label \"{label}\"{(Shape.HasCommunities ? " community " + Number(community) : "")} ]\n");
    }

    public override void WriteEdge(string source, string target, double weight) =>
        Write($"  edge [ source {NumberOf(source)} target {NumberOf(target)}{(Shape.Weighted ? " weight " + Real(weight) : "")} ]\n");

    public override void Finish() => Write("]\n");

    private static string Escape(Rune rune) => rune.Value switch
    {
        '"' => "&quot;",
        '&' => "&amp;",
        < ' ' or > '~' => $"&#{rune.Value};",
        _ => rune.ToString(),
    };

    // A GML real with an exponent needs a point.
    private static string Real(double value)
    {
        string text = Number(value);
        return text.Contains('.') ? text : text.Replace("E", ".0E", StringComparison.Ordinal);
    }
}

using System.Buffers;
using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Gml;

/// <summary>Writes GML in ASCII, with entities for everything else, as NetworkX and igraph require.</summary>
internal sealed class GmlWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    public override void Begin() => Write("graph [\n  directed 0\n");

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        base.WriteVertex(name, community);
        Write($"  node [ id {NumberOf(name)} label {Quote(name)}{SpellFields(community, values, Spell)} ]\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        string weightField = Shape.Weighted ? " weight " + Real(Number(weight)) : "";
        Write($"  edge [ source {NumberOf(source)} target {NumberOf(target)}{weightField} ]\n");
    }

    public override void Finish() => Write("]\n");

    protected override string SpellAttribute(string name) =>
        (char.IsAsciiLetter(name[0]) ? "" : "a") + string.Concat(name.Select(c => IsPlain(c) ? c : '_'));

    private static string Spell(WrittenField field, string text) =>
        $" {field.Title} {(field.Type is FieldType.Integer or FieldType.Real ? Real(text) : Quote(text))}";

    private static string Quote(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(Escape))}\"";

    private static string Escape(Rune rune) => rune.Value switch
    {
        '"' => "&quot;",
        '&' => "&amp;",
        < ' ' or > '~' => $"&#{rune.Value};",
        _ => rune.ToString(),
    };

    // A GML real with an exponent needs a point.
    private static string Real(string number) => number.Contains('.') ? number : number.Replace("E", ".0E", StringComparison.Ordinal);
}

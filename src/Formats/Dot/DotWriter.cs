using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Dot;

/// <summary>
/// An id cannot hold every run of backslashes, so a name with one has them doubled, and is given as a label too, where
/// a pair means one.
/// </summary>
internal sealed class DotWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    public override void Begin() => Write("graph {\n");

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        string label = name.Contains('\\') ? $" [label={Quote(name)}]" : "";
        Write($"  {Quote(name)}{label}{SpellFields(community, values, Spell)};\n");
    }

    public override void WriteEdge(string source, string target, double weight) =>
        Write($"  {Quote(source)} -- {Quote(target)}{(Shape.Weighted ? $" [weight=\"{Number(weight)}\"]" : "")};\n");

    public override void Finish() => Write("}\n");

    private static string Spell(WrittenField field, string text) =>
        field.Source is null ? $" [community={text}]" : $" [{Quote(field.Title)}={Quote(text)}]";

    private static string Quote(string name)
    {
        string escaped = name.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }
}

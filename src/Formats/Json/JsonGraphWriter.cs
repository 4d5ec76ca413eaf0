using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Json;

/// <summary>Node-link JSON. The edges are called links, as D3 and NetworkX before 3.6 expect.</summary>
internal sealed class JsonGraphWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    private const string StartOfLinks = "\n],\"links\":[";

    private bool _hasVertex;
    private bool _hasEdge;

    public override void Begin() => Write("{\"directed\":false,\"multigraph\":false,\"graph\":{},\"nodes\":[");

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        string fields = SpellFields(community, values, Spell);
        Write($"{(_hasVertex ? "," : "")}\n{{\"id\":{Quote(name)}{fields}}}");
        _hasVertex = true;
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        string weightField = Shape.Weighted ? $",\"weight\":{Number(weight)}" : "";
        Write($"{(_hasEdge ? "," : StartOfLinks)}\n{{\"source\":{Quote(source)},\"target\":{Quote(target)}{weightField}}}");
        _hasEdge = true;
    }

    public override void Finish() => Write($"{(_hasEdge ? "" : StartOfLinks)}\n]}}\n");

    private static string Spell(WrittenField field, string text) =>
        $",{Quote(field.Title)}:{(field.Type == FieldType.Text ? Quote(text) : text)}";

    private static string Quote(string name) => $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}

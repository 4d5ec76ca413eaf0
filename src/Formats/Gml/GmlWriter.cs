using System.Buffers;
using System.Globalization;
using System.Text;

namespace Coterie.Formats.Gml;

/// <summary>Writes GML in ASCII, with entities for everything else, as NetworkX and igraph require.</summary>
internal sealed class GmlWriter(IBufferWriter<byte> output, bool weighted) : GraphWriter
{
    private readonly Dictionary<string, int> _ids = [];

    public override string MediaType => "text/plain";

    public override bool ListsVertices => true;

    public override void Begin() => Write($"graph [\n  directed 0\n");

    public override void WriteVertex(string name)
    {
        Write($"  node [ id {_ids.Count} label \"{string.Concat(name.EnumerateRunes().Select(Escape))}\" ]\n");
        _ids.Add(name, _ids.Count);
    }

    public override void WriteEdge(string source, string target, double weight) =>
        Write($"  edge [ source {_ids[source]} target {_ids[target]}{(weighted ? " weight " + Real(weight) : "")} ]\n");

    public override void Finish() => Write($"]\n");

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
        string text = value.ToString(CultureInfo.InvariantCulture);
        return text.Contains('.') ? text : text.Replace("E", ".0E", StringComparison.Ordinal);
    }

    private void Write(FormattableString text) => Encoding.UTF8.GetBytes(FormattableString.Invariant(text), output);
}

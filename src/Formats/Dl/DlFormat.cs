using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Dl;

/// <summary>UCINET's data language.</summary>
internal sealed class DlFormat : GraphFormat
{
    public override string Name => "dl";

    public override string[] Extensions => ["dl"];

    public override bool CanWrite => false;

    /// <summary>A vertex may be called DL too, so a setting must follow.</summary>
    public override Evidence Explain(FileStart start)
    {
        bool opens = start.StartsWith("dl")
            && start.Text.ToLowerInvariant().Split([' ', '\t', '\n', ',', '='], 3, StringSplitOptions.RemoveEmptyEntries)
                is ["dl", "n" or "nr" or "nc" or "nm" or "format", _];
        return opens && (start.Contains("=") || start.Contains("data:")) ? Evidence.Syntax : Evidence.None;
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new DlReader(file, hints, sink).Read();
}

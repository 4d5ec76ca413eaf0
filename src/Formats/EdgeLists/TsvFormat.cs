using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.EdgeLists;

/// <summary>A table of edges with tabs between its cells.</summary>
internal sealed class TsvFormat : GraphFormat
{
    public override string Name => "tsv";

    public override string[] Extensions => ["tsv"];

    public override string MediaType => "text/tab-separated-values";

    public override bool IsGeneralPurpose => true;

    public override bool ResemblesTable => true;

    public override bool HasLayouts => true;

    public override Evidence Explain(FileStart start) => ByExtension(start);

    /// <summary>Only the user's word fixes the separator. A file that merely has the extension may have another.</summary>
    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        string? separator = hints.Separator ?? (hints.Format == Name ? "tab" : null);
        return new EdgeListReader(file, hints with { Separator = separator }).Read(sink);
    }

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new EdgeListWriter(output, shape, (byte)'\t');
}

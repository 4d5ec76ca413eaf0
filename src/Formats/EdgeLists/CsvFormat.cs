using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.EdgeLists;

/// <summary>A table of edges that is written with commas. The reader works out the separator, as many such files have semicolons.</summary>
internal sealed class CsvFormat : GraphFormat
{
    public override string Name => "csv";

    public override string[] Extensions => ["csv"];

    public override string MediaType => "text/csv";

    public override bool IsGeneralPurpose => true;

    public override bool ResemblesTable => true;

    public override bool HasLayouts => true;

    public override Evidence Explain(FileStart start) => ByExtension(start);

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new EdgeListReader(file, hints).Read(sink);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new EdgeListWriter(output, shape, (byte)',');
}

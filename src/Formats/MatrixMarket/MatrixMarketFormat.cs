using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.MatrixMarket;

internal sealed class MatrixMarketFormat : GraphFormat
{
    public override string Name => "mtx";

    public override string[] Extensions => ["mtx", "mm"];

    public override bool DeclaresEdges => true;

    /// <summary>A file without the banner cannot be read as a matrix, so the extension is no evidence.</summary>
    public override Evidence Explain(FileStart start) =>
        start.StartsWith("%%MatrixMarket") || start.StartsWith("%MatrixMarket") ? Evidence.Signature : Evidence.None;

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new MatrixMarketReader(file, hints).Read(sink);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new MatrixMarketWriter(output, shape);
}

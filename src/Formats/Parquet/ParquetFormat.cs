using System.Buffers;
using Coterie.Formats.EdgeLists;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Parquet;

internal sealed class ParquetFormat : BinaryTableFormat
{
    public override string Name => "parquet";

    public override string Title => "Parquet";

    public override string[] Extensions => ["parquet", "pq"];

    public override string MediaType => "application/vnd.apache.parquet";

    public override bool AlwaysHasHeader => true;

    /// <summary>A vertex may be called PAR1 too, so the next byte must be one that text does not have.</summary>
    public override bool HasSignature(ReadOnlySpan<byte> head) => head.StartsWith("PAR1"u8) && head[4..] is [0x15 or < 9, ..];

    public override IEnumerable<ReadOnlyMemory<byte>> ReadRows(Stream source, InputFile file) => ParquetTable.ReadRows(source, file);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new ParquetEdgeWriter(output, shape);
}

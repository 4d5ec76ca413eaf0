using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>An edge on each line, as SNAP, KONECT, NCOL and NetworkX have it. The reader works out the separator.</summary>
internal sealed class EdgeListFormat : GraphFormat
{
    public override string Name => "edges";

    public override string[] Extensions => ["edges", "edgelist", "ncol", "el"];

    public override bool ResemblesTable => true;

    /// <summary>People give these extensions to any list of a graph's edges, also to one in METIS, so they are no evidence.</summary>
    public override Evidence Explain(FileStart start) => Evidence.Possible;

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new EdgeListReader(file, hints).Read(sink);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) =>
        new EdgeListWriter(output, shape, RowReader.Blanks);
}

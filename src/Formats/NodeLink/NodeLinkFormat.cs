using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.NodeLink;

/// <summary>A format that lists nodes and edges with their attributes. It needs only a parser, and shares the reader.</summary>
internal abstract class NodeLinkFormat : GraphFormat
{
    public override bool HoldsAttributes => true;

    /// <summary>Whether a node may be declared twice, or only by an edge.</summary>
    protected virtual bool IsLenient => true;

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new NodeLinkReader(file, hints, take => Parse(file, hints, take), IsLenient).Read(sink, attributes);

    /// <summary>Makes one pass over the file.</summary>
    protected abstract void Parse(InputFile file, ReadingHints hints, Action<NodeOrEdge> take);
}

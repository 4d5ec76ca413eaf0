using System.Buffers;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Xml;

internal sealed class GraphMLFormat : XmlFormat
{
    public override string Name => "graphml";

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new GraphMLWriter(output, shape);
}

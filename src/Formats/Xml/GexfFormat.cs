using System.Buffers;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Xml;

/// <summary>Gephi's format.</summary>
internal sealed class GexfFormat : XmlFormat
{
    public override string Name => "gexf";

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new GexfWriter(output, shape);
}

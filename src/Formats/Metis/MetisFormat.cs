using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Metis;

internal sealed class MetisFormat : GraphFormat
{
    public override string Name => "metis";

    public override string[] Extensions => ["metis", "graph"];

    public override bool DeclaresEdges => true;

    public override bool ResemblesTable => true;

    public override Evidence Explain(FileStart start)
    {
        if (HasExtension(start.Extension))
        {
            return Evidence.Extension;
        }

        return MayStartWithCounts(start) ? Evidence.Shape : Evidence.None;
    }

    /// <summary>A list of numbered edges starts in the same way, so without the extension the whole file must fit its header.</summary>
    public override bool Confirm(InputFile file, Evidence evidence) => evidence == Evidence.Extension || MetisReader.FitsHeader(file);

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new MetisReader(file, hints).Read(sink);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new MetisWriter(output, shape);

    private static bool MayStartWithCounts(FileStart start)
    {
        // Comments may fill the whole start, and joined files have a byte-order mark at each seam.
        string first = start.Text.Split('\n')
            .Select(line => line.TrimStart('\uFEFF', ' ', '\t'))
            .FirstOrDefault(line => !line.StartsWith('%'), "");
        return first.All(c => char.IsAsciiDigit(c) || c is ' ' or '\t');
    }
}

using System.Buffers;
using System.Text.RegularExpressions;
using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Gml;

internal sealed partial class GmlFormat : NodeLinkFormat
{
    public override string Name => "gml";

    public override string[] Extensions => ["gml"];

    protected override bool IsLenient => false;

    public override Evidence Explain(FileStart start) =>
        start.Contains("[") && start.Contains("graph") && OpensGraph(start) ? Evidence.Syntax : ByExtension(start);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new GmlWriter(output, shape);

    protected override void Parse(InputFile file, ReadingHints hints, Action<NodeOrEdge> take)
    {
        using GmlParser parser = new(file, take);
        parser.Parse();
    }

    private static bool OpensGraph(FileStart start) => GraphAfterPreamble().IsMatch(start.Text);

    [GeneratedRegex("""\A(?>#.*\n|(Creator|Version|comment)\s+("[^"]*"|[\d.]+)\s*)*graph\s*\[""", RegexOptions.IgnoreCase)]
    private static partial Regex GraphAfterPreamble();
}

using System.Buffers;
using System.Text.RegularExpressions;
using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Dot;

/// <summary>Graphviz's DOT language.</summary>
internal sealed partial class DotFormat : NodeLinkFormat
{
    public override string Name => "dot";

    public override string[] Extensions => ["dot", "gv"];

    public override string MediaType => "text/vnd.graphviz";

    public override Evidence Explain(FileStart start) =>
        start.Contains("{") && start.Contains("graph") && OpensGraph(start) ? Evidence.Syntax : ByExtension(start);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new DotWriter(output, shape);

    protected override void Parse(InputFile file, ReadingHints hints, Action<NodeOrEdge> take)
    {
        using DotParser parser = new(file, take);
        parser.Parse();
    }

    private static bool OpensGraph(FileStart start) => GraphAfterComments().IsMatch(start.Text);

    // A quote after the brace shows an edge of a vertex called graph, with NetworkX's data: graph theory {'weight': 2}.
    [GeneratedRegex(
        """\A(?>(//|#).*\n|/\*[\s\S]*?\*/\s*)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.]+)?\s*\{(?!')""", RegexOptions.IgnoreCase)]
    private static partial Regex GraphAfterComments();
}

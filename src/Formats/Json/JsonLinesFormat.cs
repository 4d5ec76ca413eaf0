using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Json;

/// <summary>JSON Lines: an edge on each line, as pandas and Spark write them, or a node or a relationship, as Neo4j's APOC does.</summary>
internal sealed class JsonLinesFormat : GraphFormat
{
    public override string Name => "jsonl";

    public override string[] Extensions => ["jsonl", "ndjson"];

    public override bool CanWrite => false;

    public override bool IsGeneralPurpose => true;

    /// <summary>Each line is JSON too, so the evidence must be stronger than that for JSON.</summary>
    public override Evidence Explain(FileStart start)
    {
        bool hasRecords = start.Lines is [['{', .., '}'], ['{', ..], ..] or [['[', not '[' and not '{', .., ']'], ['[', ..], ..];
        bool isNamed = HasExtension(start.Extension) && (start.StartsWith("{") || start.StartsWith("["));
        bool holdsGraph = start.Contains("\"nodes\":") || start.Contains("\"links\":") || start.Contains("\"edges\":");
        return (hasRecords && start.Text[1] is '"' or ' ' or (>= '0' and <= '9')) || (isNamed && !holdsGraph)
            ? Evidence.Signature
            : ByExtension(start);
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        return new NodeLinkReader(file, hints, Parse, lenient: true).Read(sink, attributes);

        void Parse(Action<NodeOrEdge> take)
        {
            using JsonGraphParser parser = new(file, hints, take);
            parser.ParseLines();
        }
    }
}

using System.Buffers;
using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Json;

/// <summary>Node-link JSON.</summary>
internal sealed class JsonFormat : NodeLinkFormat
{
    public override string Name => "json";

    public override string[] Extensions => ["json"];

    public override string MediaType => "application/json";

    public override bool IsGeneralPurpose => true;

    public override Evidence Explain(FileStart start)
    {
        ReadOnlySpan<char> afterFirst = start.Text.AsSpan(1).TrimStart();
        bool opensObject = start.StartsWith("{") && afterFirst is ['"', ..];
        bool opensList = start.StartsWith("[") && afterFirst is ['{' or '[', ..];
        return opensObject || opensList ? Evidence.Syntax : ByExtension(start);
    }

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new JsonGraphWriter(output, shape);

    protected override void Parse(InputFile file, ReadingHints hints, Action<NodeOrEdge> take)
    {
        using JsonGraphParser parser = new(file, hints, take);
        parser.Parse();
    }
}

using System.Text.Json;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>Packs a record with many versions in far less time than its length would take, since a commit changes few of them.</summary>
internal sealed class GraphRecordPacker
{
    // A record with fewer is quickly packed as a whole.
    private const int FewestItems = 128;

    private PackedList<Receipt>? _receipts;
    private PackedList<StoredVersion>? _versions;
    private PackedList<StoredLayer>? _layers;

    /// <summary>The record's JSON, gzipped. Null for a short record.</summary>
    public byte[]? TryPack(GraphRecord record)
    {
        if (record.History is not { } history || history.Versions.Length + record.Receipts.Length < FewestItems)
        {
            return null;
        }

        GraphRecord frame = record with { Receipts = [], History = history with { Versions = [], Layers = [] } };
        ReadOnlyMemory<byte> rest = JsonSerializer.SerializeToUtf8Bytes(frame, VersionJson.Default.GraphRecord);
        List<byte[]> members = [];
        Fill("\"receipts\":["u8, _receipts ??= new(VersionJson.Default.ReceiptArray), record.Receipts);
        Fill("\"versions\":["u8, _versions ??= new(VersionJson.Default.StoredVersionArray), history.Versions);
        Fill("\"layers\":["u8, _layers ??= new(VersionJson.Default.StoredLayerArray), history.Layers);
        members.Add(GzipMember.Of(rest.Span));
        return GzipMember.Join(members);

        // JSON escapes the quotes in a text, so no user's words can pass for an opening.
        void Fill<T>(ReadOnlySpan<byte> opening, PackedList<T> list, T[] items)
            where T : class
        {
            int end = rest.Span.IndexOf(opening) + opening.Length;
            members.Add(GzipMember.Of(rest.Span[..end]));
            members.AddRange(list.Pack(items));
            rest = rest[end..];
        }
    }
}

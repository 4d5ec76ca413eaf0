using System.Buffers;
using System.IO.Hashing;
using System.Text;
using MessagePack;

namespace Coterie.Engine.Storage;

/// <summary>
/// The wrapping of everything stored: the MessagePack array [format, checksum, payload].
/// The checksum is XXH3, seeded by the key, so that sound data in the wrong place is caught too.
/// </summary>
public static class Envelope
{
    /// <summary>The newest format that this build reads. It writes that one only for an item that needs it.</summary>
    public const int Format = 4;

    /// <summary>That of 0.1.109.</summary>
    public const int FirstFormat = 1;

    /// <summary>The first in which the record of a graph names community indexes.</summary>
    public const int FormatWithIndexes = 3;

    /// <summary>The first in which a graph has two sides, or keeps rows and rules for its appends.</summary>
    public const int FormatWithEvents = 4;

    /// <summary>That of a graph with a deleted version between two others, which an older silo would try to read.</summary>
    public const int FormatWithGaps = 4;

    public const int LongestHeader = 16;

    public static ReadOnlyMemory<byte> Seal(string key, ReadOnlySpan<byte> payload, int format = FirstFormat)
    {
        ArrayBufferWriter<byte> output = new(LongestHeader + payload.Length);
        MessagePackWriter writer = new(output);
        writer.WriteArrayHeader(3);
        writer.Write(format);
        writer.WriteUInt64(Checksum(key, payload));
        writer.Write(payload);
        writer.Flush();
        return output.WrittenMemory;
    }

    /// <summary>The payload, in place.</summary>
    public static ReadOnlyMemory<byte> Open(string key, ReadOnlyMemory<byte> envelope, int newestFormat = Format)
    {
        try
        {
            MessagePackReader reader = new(envelope);
            int format = reader.ReadArrayHeader() > 0 ? reader.ReadInt32() : 0;
            if (format > newestFormat)
            {
                throw Damaged(key, $"has format {format}, which needs a newer Coterie than this one of format {newestFormat}");
            }

            ulong checksum = reader.ReadUInt64();
            ReadOnlyMemory<byte> payload = reader.ReadBytes()?.First ?? default;
            return checksum == Checksum(key, payload.Span) ? payload : throw Damaged(key, "fails its checksum; restore it from a backup");
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw Damaged(key, "is damaged; restore it from a backup");
        }
    }

    public static CoterieException Damaged(string key, string cause) => new(ErrorCodes.DamagedData, $"The stored item {key} {cause}.");

    private static ulong Checksum(string key, ReadOnlySpan<byte> payload) =>
        XxHash3.HashToUInt64(payload, (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(key)));
}

using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Coterie.Engine.Storage;

/// <summary>A text as one member of a gzip file (RFC 1952).</summary>
internal static class GzipMember
{
    // Starting the compressor takes longer than storing this much does.
    private const int LongestUncompressed = 4 << 10;

    // Deflate with no time and no name, and then the start of a last block that is not compressed (RFC 1951, 3.2.4).
    private static ReadOnlySpan<byte> Opening => [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff, 1];

    public static byte[] Of(ReadOnlySpan<byte> text)
    {
        if (text.Length <= LongestUncompressed)
        {
            return Uncompressed(text);
        }

        using MemoryStream packed = new();
        using (GZipStream packer = new(packed, CompressionLevel.Fastest))
        {
            packer.Write(text);
        }

        return packed.ToArray();
    }

    /// <summary>Members that follow each other read as one text.</summary>
    public static byte[] Join(List<byte[]> members)
    {
        byte[] joined = GC.AllocateUninitializedArray<byte>(members.Sum(member => member.Length));
        int filled = 0;
        foreach (byte[] member in members)
        {
            member.CopyTo(joined, filled);
            filled += member.Length;
        }

        return joined;
    }

    private static byte[] Uncompressed(ReadOnlySpan<byte> text)
    {
        Span<byte> lengths = stackalloc byte[4];
        BinaryPrimitives.WriteUInt16LittleEndian(lengths, (ushort)text.Length);
        BinaryPrimitives.WriteUInt16LittleEndian(lengths[2..], (ushort)~text.Length);
        Span<byte> trailer = stackalloc byte[8];
        BinaryPrimitives.WriteUInt32LittleEndian(trailer, Crc32.HashToUInt32(text));
        BinaryPrimitives.WriteInt32LittleEndian(trailer[4..], text.Length);
        return [.. Opening, .. lengths, .. text, .. trailer];
    }
}

using System.IO.Compression;
using ZstdSharp;

namespace Coterie.Formats.Containers;

/// <summary>Knows compression and archives by their first bytes.</summary>
internal static class Packing
{
    /// <summary>How many bytes it takes to know them all. The signature of tar comes latest.</summary>
    public const int HeadBytes = 264;

    private const int TarSignatureOffset = 257;

    /// <summary>
    /// The compression that a stream has, or null. Each decoder is made in a lambda, so its library loads only if it is
    /// used.
    /// </summary>
    public static Decompressor? DecompressorFor(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => new("gzip", packed => new GZipStream(packed, CompressionMode.Decompress)),
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31 or 0x17, 0x41 or 0x72, 0x59 or 0x45, ..] =>
            new("bzip2", packed => new JoinedBZip2Stream(packed)),
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] =>
            new("zstd", packed => new DecompressionStream(packed, leaveOpen: false)),
        _ => null,
    };

    public static bool IsZip(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    public static bool IsTar(ReadOnlySpan<byte> head) =>
        head.Length > 262 && head[TarSignatureOffset..].StartsWith("ustar"u8) && head.Contains((byte)0);

    /// <summary>Why a file of a binary kind that is known cannot be read, and what to do. Null for any other file.</summary>
    public static string? Unsupported(ReadOnlySpan<byte> head)
    {
        if (head is [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] || head.StartsWith("Rar!\x1A"u8))
        {
            return "it is packed with xz, 7z or rar; unpack it, or use gzip, bzip2, zstd, zip or tar";
        }

        string? kind = head switch
        {
            [0x93, .. var rest] when rest.StartsWith("NUMPY"u8) => "a NumPy array",
            [0x80, >= 2 and <= 5, ..] => "a Python pickle",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file",
            [0xE2, 0x9B, 0xBE, (byte)' ', (byte)'g', (byte)'t', < 9, ..] => "in graph-tool's format",
            _ when head.StartsWith("MATLAB "u8) && head.Contains((byte)0) => "a MATLAB file",
            _ when head.StartsWith("RDX2\n"u8) || head.StartsWith("RDX3\n"u8) || head.StartsWith("X\n\0\0"u8) => "a file of R's data",
            _ when head.StartsWith("SQLite format 3\0"u8) => "a SQLite database",
            _ when head.StartsWith("ARROW1\0"u8) => "an Arrow or Feather file",
            _ when head.StartsWith("%PDF-"u8) => "a PDF document",
            _ => null,
        };
        return kind is null ? null : $"it is {kind}, which is not read; export the edges as CSV or Parquet";
    }

    /// <param name="name">In lower case.</param>
    public static string WithoutExtension(string name) =>
        Path.GetExtension(name) is ".gz" or ".gzip" or ".bz2" or ".zst" or ".zstd" or ".zip" or ".tar" or ".tgz"
            ? Path.GetFileNameWithoutExtension(name)
            : name;
}

/// <param name="Name">For messages.</param>
internal sealed record Decompressor(string Name, Func<Stream, Stream> Open);

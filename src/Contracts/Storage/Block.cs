using System.Runtime.InteropServices;

namespace Coterie.Contracts.Storage;

/// <summary>Consecutive rows of bytes: their number, where each ends, then the rows. Numbers are 32-bit and little-endian.</summary>
[GenerateSerializer, Immutable, Alias("coterie.block")]
public readonly record struct Block([property: Id(0)] ReadOnlyMemory<byte> Bytes)
{
    /// <summary>A block is closed once it has this size. It is small, so that a row which is not cached costs little to fetch.</summary>
    public const int TargetBytes = 16 << 10;

    /// <summary>A block must fit one of a cluster's messages, which hold 100 MiB.</summary>
    public const int LongestRow = 96_000_000;

    public int Count => MemoryMarshal.Read<int>(Bytes.Span);

    public ReadOnlyMemory<byte> this[int row] => Bytes[Locate(row)];

    /// <summary>A block of one row.</summary>
    public static Block Of(ReadOnlySpan<byte> row)
    {
        const int Header = 2 * sizeof(int);
        byte[] bytes = GC.AllocateUninitializedArray<byte>(Header + row.Length);
        MemoryMarshal.AsBytes<int>([1, row.Length]).CopyTo(bytes);
        row.CopyTo(bytes.AsSpan(Header));
        return new(bytes);
    }

    public Range Locate(int row)
    {
        ReadOnlySpan<int> table = MemoryMarshal.Cast<byte, int>(Bytes.Span);
        int rowsStart = sizeof(int) * (1 + table[0]);
        return (rowsStart + (row == 0 ? 0 : table[row]))..(rowsStart + table[row + 1]);
    }
}

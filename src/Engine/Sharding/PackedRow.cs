using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Coterie.Engine.Sharding;

/// <summary>
/// All that a search needs of one vertex: a word with its degree and a width, the gaps between its neighbours in so many bits each,
/// its weights as doubles if the graph has any, and its name. This is part of the stored format.
/// </summary>
internal readonly ref struct PackedRow(ReadOnlySpan<byte> bytes, bool weighted)
{
    /// <summary>The most by which a packed row is longer than its plain row and its name.</summary>
    public const int MostOverhead = 2 * sizeof(int);

    private const int WidthBits = 5;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private readonly int _header = MemoryMarshal.Read<int>(bytes);

    public ReadOnlySpan<byte> Name => _bytes[(EndOfGaps + WeightBytes)..];

    /// <summary>The length of the plain row, as the column of rows has it.</summary>
    public int PlainLength => (sizeof(int) * Degree) + WeightBytes;

    private int Degree => _header >> WidthBits;

    private int Width => _header & ((1 << WidthBits) - 1);

    private int EndOfGaps => sizeof(int) + GapBytes(Degree, Width);

    private int WeightBytes => weighted ? sizeof(double) * Degree : 0;

    public static void Write(IBufferWriter<byte> to, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, ReadOnlySpan<byte> name)
    {
        int gapBits = 0;
        int previous = 0;
        foreach (int neighbour in neighbours)
        {
            gapBits |= neighbour - previous;
            previous = neighbour;
        }

        int width = BitOperations.Log2((uint)gapBits) + 1;
        to.Write(MemoryMarshal.AsBytes<int>([(neighbours.Length << WidthBits) | width]));
        int length = GapBytes(neighbours.Length, width);
        PackGaps(neighbours, width, to.GetSpan(length)[..length]);
        to.Advance(length);
        to.Write(MemoryMarshal.AsBytes(weights));
        to.Write(name);
    }

    /// <param name="plain">Of <see cref="PlainLength"/> bytes.</param>
    public void Unpack(Span<byte> plain)
    {
        Span<int> neighbours = MemoryMarshal.Cast<byte, int>(plain)[..Degree];
        int width = Width;
        int lastWord = _bytes.Length - sizeof(ulong);
        long bit = 8 * sizeof(int);
        int previous = 0;
        for (int i = 0; i < neighbours.Length; i++, bit += width)
        {
            // Near the end of the row, the word that is read starts earlier than the gap does.
            int start = Math.Min((int)(bit >> 3), lastWord);
            ulong word = MemoryMarshal.Read<ulong>(_bytes[start..]);
            previous += (int)((word >> (int)(bit - (8L * start))) & ((1UL << width) - 1));
            neighbours[i] = previous;
        }

        _bytes.Slice(EndOfGaps, WeightBytes).CopyTo(plain[(sizeof(int) * Degree)..]);
    }

    /// <summary>With the header, there is always a whole 64-bit word to read.</summary>
    private static int GapBytes(int degree, int width) => (int)Math.Max(sizeof(int), (((long)degree * width) + 7) / 8);

    private static void PackGaps(ReadOnlySpan<int> neighbours, int width, Span<byte> gaps)
    {
        ulong pending = 0;
        int pendingBits = 0;
        int written = 0;
        int previous = 0;
        foreach (int neighbour in neighbours)
        {
            pending |= (ulong)(neighbour - previous) << pendingBits;
            previous = neighbour;
            for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>= 8)
            {
                gaps[written++] = (byte)pending;
            }
        }

        for (; written < gaps.Length; pending >>= 8)
        {
            gaps[written++] = (byte)pending;
        }
    }
}

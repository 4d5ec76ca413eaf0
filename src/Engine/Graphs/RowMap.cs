using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Graphs;

/// <param name="Weights">Null if they are all 1.</param>
internal readonly record struct EditedRow(int[] Neighbours, double[]? Weights, double Strength)
{
    public static EditedRow Empty { get; } = new([], null, 0);

    public long Bytes => 48 + (sizeof(int) * (long)Neighbours.Length) + (Weights is null ? 0 : 24 + (sizeof(double) * (long)Weights.Length));
}

/// <summary>
/// An unchanging map from vertex numbers to rows. A changed copy shares all pages that it does not touch,
/// and whether a vertex is in it can be read from little enough memory to stay in the processor's cache.
/// </summary>
internal sealed class RowMap
{
    /// <summary>The <see cref="StrengthCode"/> of a row that has weights, or is too long for one.</summary>
    public const int NoCode = byte.MaxValue;

    private const int PageBits = 8;
    private const int PageBytes = 344;
    private const int MostPrefetched = 128;

    private static readonly Page NoRows = new(default, default, []);

    private readonly Page[] _pages;

    private RowMap(Page[] pages, long rowBytes, long bytesMadeAnew)
    {
        _pages = pages;
        RowBytes = rowBytes;
        BytesMadeAnew = bytesMadeAnew;
    }

    public static RowMap Empty { get; } = new([], 0, 0);

    /// <summary>What a merge would save.</summary>
    public long RowBytes { get; }

    public long Bytes => RowBytes + ((long)IntPtr.Size * _pages.Length);

    /// <summary>What it does not share with the map that it was made from.</summary>
    public long BytesMadeAnew { get; }

    public ref readonly EditedRow this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _pages[vertex >> PageBits][vertex];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int vertex) => _pages[vertex >> PageBits].Has(vertex);

    /// <summary>The row's strength plus 1, or 0 if the map has no row. Searches read so many strengths that going to the rows would slow them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StrengthCode(int vertex) => _pages[vertex >> PageBits].Codes[(byte)vertex];

    /// <summary>Starts loading the codes of these vertices, so that their cache misses overlap.</summary>
    public void PrefetchCodes(ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            Prefetch.Value(in _pages[vertex >> PageBits].Codes[(byte)vertex]);
        }
    }

    /// <summary>The same for their rows. That takes two passes, as the place of a row's neighbours is itself far off in memory.</summary>
    public void PrefetchRows(ReadOnlySpan<int> vertices)
    {
        Span<int> edited = stackalloc int[MostPrefetched];
        int count = 0;
        foreach (int vertex in vertices[..Math.Min(vertices.Length, MostPrefetched)])
        {
            edited[count] = vertex;
            count += Has(vertex) ? 1 : 0;
        }

        foreach (int vertex in edited[..count])
        {
            Prefetch.Value(in this[vertex]);
        }

        foreach (int vertex in edited[..count])
        {
            Prefetch.Row(this[vertex].Neighbours);
        }
    }

    /// <param name="numbers">One more than the highest vertex that the map will be asked about.</param>
    /// <param name="rows">By rising vertex.</param>
    public RowMap With(int numbers, IReadOnlyList<(int Vertex, EditedRow Row)> rows)
    {
        Page[] pages = new Page[(numbers >> PageBits) + 1];
        Array.Fill(pages, NoRows);
        _pages.CopyTo(pages, 0);
        long bytes = RowBytes;
        long anew = (long)IntPtr.Size * pages.Length;
        List<EditedRow> merged = [];
        for (int next = 0; next < rows.Count; merged.Clear())
        {
            int index = rows[next].Vertex >> PageBits, taken = 0;
            Page old = pages[index];
            Presence presence = pages[index].Presence;
            Codes codes = pages[index].Codes;
            for (; next < rows.Count && rows[next] is var (vertex, row) && vertex >> PageBits == index; next++)
            {
                merged.AddRange(old.Rows.AsSpan(taken..(taken = old.CountBefore(vertex))));
                merged.Add(row);
                bytes = bytes + row.Bytes - (old.Has(vertex) ? old.Rows[taken++].Bytes : 0);
                anew = anew + row.Bytes;
                presence[(vertex >> 6) & 3] |= 1UL << vertex;
                codes[(byte)vertex] = (byte)(row.Weights is null ? Math.Min(row.Neighbours.Length + 1, NoCode) : NoCode);
            }

            pages[index] = new(presence, codes, [.. merged, .. old.Rows.AsSpan(taken)]);
            bytes = bytes + (old == NoRows ? PageBytes : 0);
            anew = anew + PageBytes + (24L * pages[index].Rows.Length);
        }

        return new(pages, bytes, anew);
    }

    [InlineArray(4)]
    private struct Presence
    {
        private ulong _word;
    }

    [InlineArray(1 << PageBits)]
    private struct Codes
    {
        private byte _code;
    }

    private sealed class Page(Presence presence, Codes codes, EditedRow[] rows)
    {
        public readonly Presence Presence = presence;
        public readonly Codes Codes = codes;

        // A byte for each word: how many rows the words before it have.
        private readonly uint _before = (uint)((Count(presence[0]) * 0x01010100) + (Count(presence[1]) * 0x01010000) + (Count(presence[2]) * 0x01000000L));

        public EditedRow[] Rows => rows;

        public ref readonly EditedRow this[int vertex] => ref rows[CountBefore(vertex)];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Has(int vertex) => ((Presence[(vertex >> 6) & 3] >> vertex) & 1) != 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int CountBefore(int vertex) =>
            (byte)(_before >> ((vertex >> 3) & 24)) + BitOperations.PopCount(Presence[(vertex >> 6) & 3] & ((1UL << vertex) - 1));

        private static long Count(ulong word) => BitOperations.PopCount(word);
    }
}

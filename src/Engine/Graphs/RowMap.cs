using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Graphs;

/// <param name="Weights">Null if they are all 1.</param>
internal readonly record struct EditedRow(int[] Neighbours, double[]? Weights, double Strength)
{
    public static EditedRow Empty { get; } = new([], null, 0);

    public long Bytes =>
        48 + (sizeof(int) * (long)Neighbours.Length) + (Weights is null ? 0 : 24 + (sizeof(double) * (long)Weights.Length));
}

/// <summary>
/// An unchanging map from vertex numbers to rows. A changed copy shares all pages that it does not touch,
/// and whether a vertex is in it can be read from little enough memory to stay in the processor's cache.
/// </summary>
internal sealed class RowMap
{
    private const int PageBits = PageMembership.PageBits;
    private const int PageBytes = 344;
    private const int MostPrefetched = 128;

    private static readonly RowPage NoRows = new(default, default, []);

    private readonly RowPage[] _pages;

    private RowMap(RowPage[] pages, long rowBytes, long bytesMadeAnew)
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
    public bool Has(int vertex) => _pages[vertex >> PageBits].Members.Has(vertex);

    /// <summary>Searches read so many strengths that going to the rows would slow them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrengthCode StrengthCodeOf(int vertex) => new(_pages[vertex >> PageBits].Codes[(byte)vertex]);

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
        RowPage[] pages = new RowPage[(numbers >> PageBits) + 1];
        Array.Fill(pages, NoRows);
        _pages.CopyTo(pages, 0);
        long bytes = RowBytes;
        long anew = (long)IntPtr.Size * pages.Length;
        List<EditedRow> merged = [];
        int next = 0;
        while (next < rows.Count)
        {
            int index = rows[next].Vertex >> PageBits;
            RowPage old = pages[index];
            PageMembership members = old.Members;
            Codes codes = old.Codes;
            int taken = 0;
            merged.Clear();
            for (; next < rows.Count && rows[next].Vertex >> PageBits == index; next++)
            {
                (int vertex, EditedRow row) = rows[next];
                int before = old.Members.CountBefore(vertex);
                merged.AddRange(old.Rows.AsSpan(taken..before));
                merged.Add(row);
                taken = before;
                if (old.Members.Has(vertex))
                {
                    bytes -= old.Rows[taken].Bytes;
                    taken++;
                }

                bytes += row.Bytes;
                anew += row.Bytes;
                members.Add(vertex);
                codes[(byte)vertex] = StrengthCode.Of(row.Neighbours.Length, hasWeights: row.Weights is not null).Value;
            }

            pages[index] = new(members, codes, [.. merged, .. old.Rows.AsSpan(taken)]);
            bytes += old == NoRows ? PageBytes : 0;
            anew += PageBytes + (24L * pages[index].Rows.Length);
        }

        return new(pages, bytes, anew);
    }

    [InlineArray(1 << PageBits)]
    private struct Codes
    {
        private byte _code;
    }

    private sealed class RowPage(PageMembership members, Codes codes, EditedRow[] rows)
    {
        public readonly PageMembership Members = members;
        public readonly Codes Codes = codes;

        public EditedRow[] Rows => rows;

        public ref readonly EditedRow this[int vertex] => ref rows[Members.CountBefore(vertex)];
    }
}

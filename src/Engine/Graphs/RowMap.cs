using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Graphs;

/// <summary>
/// An unchanging map from vertex numbers to rows. A changed copy shares all pages that it does not touch,
/// and whether a vertex is in it can be read from little enough memory to stay in the processor's cache.
/// </summary>
internal sealed class RowMap
{
    private const int PageBits = PageMembership.PageBits;
    private const int PageBytes = 344;
    private const int MostPrefetched = 128;
    private const int BytesPerEntry = 32;

    private static readonly RowPage NoRows = new(default, default, []);

    private readonly RowPage[] _pages;

    // That of replaced rows which are still in their slabs. Some of those slabs may be gone, so it is an upper bound.
    private readonly long _wastedBytes;

    private RowMap(RowPage[] pages, long rowBytes, long wastedBytes, long bytesMadeAnew)
    {
        _pages = pages;
        RowBytes = rowBytes;
        _wastedBytes = wastedBytes;
        BytesMadeAnew = bytesMadeAnew;
    }

    public static RowMap Empty { get; } = new([], 0, 0, 0);

    /// <summary>What the rows themselves take.</summary>
    public long RowBytes { get; }

    public long Bytes => RowBytes + _wastedBytes + ((long)IntPtr.Size * _pages.Length);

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

    /// <summary>The same for what is known of their rows, such as the strength of one with weights.</summary>
    public void PrefetchEntries(ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            if (Has(vertex))
            {
                Prefetch.Value(in this[vertex]);
            }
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

        PrefetchEntries(edited[..count]);
        foreach (int vertex in edited[..count])
        {
            Prefetch.Row(this[vertex].Words);
        }
    }

    /// <param name="numbers">One more than the highest vertex that the map will be asked about.</param>
    /// <param name="rows">By rising vertex. They may be moved to slabs.</param>
    public RowMap With(int numbers, Span<(int Vertex, EditedRow Row)> rows, long baseBytes)
    {
        if (RowSlabs.AreWorthIt(rows.Length, Math.Max(baseBytes, RowBytes)))
        {
            RowSlabs.Pack(rows);
        }

        RowMap changed = Replace(numbers, rows);

        // Waste of the size of the rows pays for moving them all to new slabs.
        return changed._wastedBytes > changed.RowBytes ? changed.Repack(numbers) : changed;
    }

    private RowMap Repack(int numbers)
    {
        (int, EditedRow)[] rows = new (int, EditedRow)[_pages.Sum(page => page.Rows.Length)];
        int filled = 0;
        for (int vertex = 0; filled < rows.Length; vertex++)
        {
            if (Has(vertex))
            {
                rows[filled++] = (vertex, this[vertex]);
            }
        }

        Parallel.Invoke(() => RowSlabs.Pack(rows.AsSpan(..(filled / 2))), () => RowSlabs.Pack(rows.AsSpan((filled / 2)..)));
        return Empty.Replace(numbers, rows);
    }

    private RowMap Replace(int numbers, ReadOnlySpan<(int Vertex, EditedRow Row)> rows)
    {
        RowPage[] pages = new RowPage[(numbers >> PageBits) + 1];
        Array.Fill(pages, NoRows);
        _pages.CopyTo(pages, 0);
        long bytes = RowBytes;
        long wasted = _wastedBytes;
        long anew = (long)IntPtr.Size * pages.Length;
        int next = 0;
        while (next < rows.Length)
        {
            int index = rows[next].Vertex >> PageBits;
            RowPage old = pages[index];
            PageMembership members = old.Members;
            Codes codes = old.Codes;
            EditedRow[] merged = new EditedRow[old.Rows.Length + CountNew(old, rows[next..])];
            int taken = 0;
            int filled = 0;
            for (; next < rows.Length && rows[next].Vertex >> PageBits == index; next++)
            {
                (int vertex, EditedRow row) = rows[next];
                int before = old.Members.CountBefore(vertex);
                old.Rows.AsSpan(taken..before).CopyTo(merged.AsSpan(filled));
                filled += before - taken;
                merged[filled++] = row;
                taken = before;
                if (old.Members.Has(vertex))
                {
                    bytes -= old.Rows[taken].Bytes;
                    wasted += old.Rows[taken].IsInSlab ? sizeof(int) * old.Rows[taken].WordCount : 0;
                    taken++;
                }

                bytes += row.Bytes;
                anew += row.Bytes;
                members.Add(vertex);
                codes[(byte)vertex] = StrengthCode.Of(row.Degree, row.HasWeights).Value;
            }

            old.Rows.AsSpan(taken).CopyTo(merged.AsSpan(filled));
            pages[index] = new(members, codes, merged);
            bytes += old == NoRows ? PageBytes : 0;
            anew += PageBytes + ((long)BytesPerEntry * pages[index].Rows.Length);
        }

        return new(pages, bytes, wasted, anew);
    }

    /// <summary>How many of the rows that share the first one's page are not in it yet.</summary>
    private static int CountNew(RowPage page, ReadOnlySpan<(int Vertex, EditedRow Row)> rows)
    {
        int count = 0;
        for (int i = 0; i < rows.Length && rows[i].Vertex >> PageBits == rows[0].Vertex >> PageBits; i++)
        {
            count += page.Members.Has(rows[i].Vertex) ? 0 : 1;
        }

        return count;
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

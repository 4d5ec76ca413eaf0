using System.Text;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Names;

/// <summary>Turns places in name order into names and back. The names are sorted, so they are their own index.</summary>
/// <param name="firstNames">No name in a block but the first sorts before the block's entry here.</param>
/// <param name="stored">The column as it was written, if the reader shows it changed.</param>
internal sealed class NameIndex(ColumnReader names, byte[][] firstNames, Column? stored = null)
{
    private const int NamesPerPiece = 4096;

    public int Count => names.Column.Rows;

    /// <summary>The most blocks that <see cref="CopyToAsync"/> makes.</summary>
    public int MostBlocks => !names.IsStored ? ColumnWriter.MostBlocks(Count, names.Column.Bytes) : firstNames.Length;

    /// <summary>The name in UTF-8, once it is loaded.</summary>
    public ReadOnlySpan<byte> this[int vertex] => names[vertex];

    /// <summary>How many names a page should have: no more than this, and fewer where names are long.</summary>
    public int PerPage(int most) => Math.Min(most, (stored ?? names.Column).RowsInMegabyte());

    public async ValueTask<string[]> GetAsync(int[] vertices)
    {
        await names.LoadAsync(vertices);
        await Reservation.GrowCurrentAsync(Footprint.OfStrings(vertices.Length, vertices.Sum(vertex => (long)names[vertex].Length)));
        return Array.ConvertAll(vertices, vertex => Encoding.UTF8.GetString(names[vertex]));
    }

    /// <summary>The vertex, or the bitwise complement of the place where it would be.</summary>
    public ValueTask<int> FindAsync(string name) => FindAsync(Encoding.UTF8.GetBytes(name));

    /// <inheritdoc cref="FindAsync(string)"/>
    public async ValueTask<int> FindAsync(byte[] wanted)
    {
        if (Count == 0)
        {
            return ~0;
        }

        int block = LastAtOrBefore(wanted, 1, firstNames.Length, static (index, block) => index.FirstNameOf(block));
        int first = names.Column.Firsts[block];
        await names.LoadBlockAsync(block);
        int vertex = LastAtOrBefore(wanted, first, names.Column.EndOf(block), static (index, row) => index[row]);
        return vertex >= first && names[vertex].SequenceEqual(wanted) ? vertex : ~(vertex + 1);
    }

    /// <summary>The vertex, or an error that suggests the nearest names.</summary>
    public async ValueTask<int> RequireAsync(string name)
    {
        int found = await FindAsync(name);
        return found >= 0 ? found : throw await NameSuggestions.UnknownAsync(this, name);
    }

    /// <summary>The names with a prefix among the next that may have it.</summary>
    /// <param name="mostRead">How many names to look at.</param>
    public async ValueTask<Page<string>> ReadPageAsync(string prefix, int start, int mostRead)
    {
        byte[] wanted = Encoding.UTF8.GetBytes(prefix);
        int[] read =
        [
            .. Enumerable.Range(0, firstNames.Length)
                .Where(block => names.Column.EndOf(block) > start && MayHold(block, wanted))
                .SelectMany(block => RowsFrom(start, block))
                .Take(mostRead),
        ];
        await names.LoadAsync(read);
        string[] matches = await GetAsync(Array.FindAll(read, vertex => names[vertex].StartsWith(wanted)));
        return new(matches, read.Length == mostRead ? read[^1] + 1 : null);
    }

    /// <summary>Loads the next few names from this one on, and lets go of those before. Returns the place after the last.</summary>
    public async ValueTask<int> LoadNextAsync(int first)
    {
        int[] piece = [.. Enumerable.Range(first, Math.Min(PerPage(NamesPerPiece), Count - first))];
        names.Release();
        await names.LoadAsync(piece);
        return first + piece.Length;
    }

    public async Task CopyToAsync(NamesWriter copy, IBlockStore blocks, CancellationToken cancellation)
    {
        for (int vertex = 0; !names.IsStored && vertex < Count;)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int end = await LoadNextAsync(vertex); vertex < end; vertex++)
            {
                await copy.AddAsync(names[vertex]);
            }
        }

        for (int block = 0; names.IsStored && block < firstNames.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Block next in await blocks.ReadBlocksAsync(names.Column.Id, block, firstNames.Length))
            {
                await copy.AddBlockAsync(next);
                block++;
            }
        }
    }

    public void Release() => names.Release();

    private byte[] FirstNameOf(int block) => firstNames[block];

    private int LastAtOrBefore(byte[] wanted, int low, int end, Func<NameIndex, int, ReadOnlySpan<byte>> nameAt)
    {
        while (low < end)
        {
            int middle = low + ((end - low) / 2);
            if (NameOrder.Compare(nameAt(this, middle), wanted) <= 0)
            {
                low = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        return low - 1;
    }

    private IEnumerable<int> RowsFrom(int start, int block)
    {
        int first = Math.Max(start, names.Column.Firsts[block]);
        return Enumerable.Range(first, names.Column.EndOf(block) - first);
    }

    /// <summary>False only if the first names of this block and the next rule the prefix out.</summary>
    private bool MayHold(int block, ReadOnlySpan<byte> prefix)
    {
        if (prefix.IsEmpty || block == 0 || block + 1 == firstNames.Length)
        {
            return true;
        }

        ReadOnlySpan<byte> first = firstNames[block];
        ReadOnlySpan<byte> next = firstNames[block + 1];
        bool onlyIntegers = NameOrder.IsInteger(next);
        if (onlyIntegers && prefix is not [(byte)'-'] && !NameOrder.IsInteger(prefix))
        {
            return false;
        }

        // Plain integers of one length are in the order of their text too.
        bool arePlainOfOneLength = onlyIntegers && first.Length == next.Length && first[0] > '0' && next[0] > '0';
        bool inTextOrder = !NameOrder.IsInteger(first) || (arePlainOfOneLength && prefix[0] != '0');
        if (!inTextOrder)
        {
            return true;
        }

        ReadOnlySpan<byte> startOfFirst = first[..Math.Min(first.Length, prefix.Length)];
        return startOfFirst.SequenceCompareTo(prefix) <= 0 && prefix.SequenceCompareTo(next) <= 0;
    }
}

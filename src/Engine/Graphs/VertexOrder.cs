using System.Runtime.InteropServices;
using System.Text;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Graphs;

/// <summary>The name order of a version whose vertices have changed since its import.</summary>
/// <param name="Numbers">For each place in name order, the vertex's permanent number.</param>
/// <param name="Places">For each number, its place, or −1 if its vertex was removed.</param>
/// <param name="BlockStarts">For each block of the base's names, the place of the first name that sorts into it.</param>
internal sealed record VertexOrder(int[] Numbers, int[] Places, int[] BlockStarts)
{
    public long Bytes => sizeof(int) * ((long)Numbers.Length + Places.Length + BlockStarts.Length);

    public static async Task<VertexOrder> BuildAsync(StoredGraph graph, IBlockStore blocks)
    {
        List<(int Before, int Number)> added = [];
        foreach ((byte[] name, int number) in graph.Names.Changes.Added)
        {
            // A name that was removed and added again goes just after its old place, which is in the block where it sorts.
            int found = await graph.Names.OfBase.FindAsync(Encoding.UTF8.GetString(name));
            added.Add((found < 0 ? ~found : found + 1, number));
            if (added.Count % 1024 == 0)
            {
                graph.Release();
            }
        }

        int[]? ofBase = graph.Base.Numbering is { } numbering ? await ReadAllAsync(numbering.Numbers, blocks) : null;
        return Merge(graph, ofBase, CollectionsMarshal.AsSpan(added));
    }

    private static VertexOrder Merge(StoredGraph graph, int[]? ofBase, ReadOnlySpan<(int Before, int Number)> added)
    {
        Column names = graph.Base.Names.Column;
        VertexOrder order = new(new int[graph.VertexCount], new int[graph.Totals.Numbers], new int[Math.Max(1, names.Firsts.Length)]);
        bool[] removed = new bool[order.Places.Length];
        foreach (int number in graph.Names.Changes.Removed)
        {
            removed[number] = true;
        }

        for (int old = 0, place = 0, block = 1; old <= names.Rows; old++)
        {
            for (; added is [var next, ..] && next.Before == old; added = added[1..])
            {
                order.Numbers[place++] = next.Number;
            }

            if (block < names.Firsts.Length && names.Firsts[block] == old)
            {
                order.BlockStarts[block++] = place;
            }

            if (old == names.Rows)
            {
                break;
            }

            int number = ofBase?[old] ?? old;
            if (!removed[number])
            {
                order.Numbers[place++] = number;
            }
        }

        Array.Fill(order.Places, -1);
        for (int place = 0; place < order.Numbers.Length; place++)
        {
            order.Places[order.Numbers[place]] = place;
        }

        return order;
    }

    private static async Task<int[]> ReadAllAsync(Column column, IBlockStore blocks)
    {
        int[] values = new int[column.Rows];
        int row = 0;
        await foreach (Block block in blocks.ScanAsync(column.Id, 0, column.Firsts.Length))
        {
            for (int i = 0, count = block.Count; i < count; i++)
            {
                values[row++] = MemoryMarshal.Read<int>(block[i].Span);
            }
        }

        return values;
    }
}

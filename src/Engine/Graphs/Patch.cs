using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Graphs;

/// <param name="Low">The end with the lower number.</param>
/// <param name="Weight">What the edge weighs from now on: 0 if it is gone.</param>
internal readonly record struct EdgeChange(int Low, int High, double Weight)
{
    /// <summary>Orders by the first end and then the second.</summary>
    public long Key => ((long)Low << 32) | (uint)High;

    /// <summary>The first ends of sorted changes, each once.</summary>
    public static List<int> ListLowEnds(EdgeChange[] edges, int below)
    {
        List<int> ends = [];
        for (int i = 0; i < edges.Length && edges[i].Low < below; i++)
        {
            if (i == 0 || edges[i].Low != edges[i - 1].Low)
            {
                ends.Add(edges[i].Low);
            }
        }

        return ends;
    }

    /// <summary>Makes one sorted list of two. Where both have an edge, the later counts.</summary>
    public static EdgeChange[] Merge(EdgeChange[] earlier, EdgeChange[] later)
    {
        EdgeChange[] merged = GC.AllocateUninitializedArray<EdgeChange>(earlier.Length + later.Length);
        int count = 0;
        int next = 0;
        foreach (EdgeChange edge in later)
        {
            for (; next < earlier.Length && earlier[next].Key <= edge.Key; next++)
            {
                merged[count] = earlier[next];
                count += earlier[next].Key < edge.Key ? 1 : 0;
            }

            merged[count++] = edge;
        }

        earlier.AsSpan(next).CopyTo(merged.AsSpan(count));
        Array.Resize(ref merged, count + earlier.Length - next);
        return merged;
    }
}

/// <summary>
/// What one or more edits have changed, as a layer stores it. It says what is so afterwards, so applying it twice does no harm.
/// It holds edges and not whole rows, so an edit beside a vertex with a million neighbours is as small as any other.
/// </summary>
/// <param name="Edges">In rising order. They include those of the removed vertices.</param>
/// <param name="Totals">Those of the version that it makes.</param>
internal sealed record Patch(EdgeChange[] Edges, AddedVertex[] Added, int[] Removed, Totals Totals)
{
    public int Changes => Edges.Length + Added.Length + Removed.Length;

    public bool IsEmpty => Changes == 0;

    public static async Task<Patch> ReadAsync(ContentLayer layer, IBlockStore blocks)
    {
        Bundle stored = await new StoredBundle(layer.Write, layer.Blocks).ReadAsync(blocks);
        byte[] names = stored.Get<byte>("names")!;
        int[] lengths = stored.Get<int>("name-lengths")!;
        int[] numbers = stored.Get<int>("added")!;
        AddedVertex[] added = new AddedVertex[numbers.Length];
        int start = 0;
        for (int i = 0; i < added.Length; i++)
        {
            added[i] = new(names[start..(start + lengths[i])], numbers[i]);
            start += lengths[i];
        }

        return new(stored.Get<EdgeChange>("edges")!, added, stored.Get<int>("removed")!, stored.Get<Totals>("totals")![0]);
    }

    /// <param name="patches">At least one, the oldest first.</param>
    public static Patch Fold(IReadOnlyList<Patch> patches)
    {
        if (patches is [var only])
        {
            return only;
        }

        EdgeChange[] edges = MergeEdges(patches, 0, patches.Count);
        HashSet<int> removed = [.. patches.SelectMany(patch => patch.Removed)];
        AddedVertex[] added = [.. patches.SelectMany(patch => patch.Added).Where(vertex => !removed.Contains(vertex.Number))];
        return new(edges, added, [.. removed], patches[^1].Totals);
    }

    /// <summary>The changes in both directions, by rising first and second end.</summary>
    public EdgeChange[] ListArcs()
    {
        EdgeChange[] reversed = Array.ConvertAll(Edges, edge => new EdgeChange(edge.High, edge.Low, edge.Weight));
        Array.Sort(Array.ConvertAll(reversed, edge => edge.Key), reversed);
        return EdgeChange.Merge(Edges, reversed);
    }

    public Bundle ToBundle()
    {
        Bundle stored = new();
        stored.Set("edges", Edges);
        stored.Set("added", Array.ConvertAll(Added, vertex => vertex.Number));
        stored.Set("name-lengths", Array.ConvertAll(Added, vertex => vertex.Name.Length));
        stored.Set<byte>("names", [.. Added.SelectMany(vertex => vertex.Name)]);
        stored.Set("removed", Removed);
        stored.SetValue("totals", Totals);
        return stored;
    }

    private static EdgeChange[] MergeEdges(IReadOnlyList<Patch> patches, int first, int end)
    {
        int middle = (first + end) / 2;
        return end - first == 1
            ? patches[first].Edges
            : EdgeChange.Merge(MergeEdges(patches, first, middle), MergeEdges(patches, middle, end));
    }
}

using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>Assigns a worker's vertices to the sub-rounds of a round by a hash, and lists them by chunk and sub-round.</summary>
/// <param name="order">Has room for all the vertices of the chunks.</param>
internal sealed class SubRounds(Chunks chunks, int[] order)
{
    public const int Count = 8;

    private readonly int[] _starts = new int[chunks.Count * (Count + 1)];

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<int> VerticesOf(int chunk, int subRound)
    {
        Span<int> starts = StartsOf(chunk);
        return order.AsSpan(starts[subRound]..starts[subRound + 1]);
    }

    /// <summary>Sorts a chunk's vertices by sub-round, by counting.</summary>
    /// <param name="visited">The vertices that take part. Null for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(int chunk, ulong[]? visited, long seed)
    {
        (int first, int end) = chunks[chunk];
        Span<int> vertices = stackalloc int[end - first];
        vertices = vertices[..VertexSets.List(visited, first, end, vertices)];

        Span<int> starts = StartsOf(chunk);
        starts.Clear();
        starts[0] = first - chunks.First;
        foreach (int vertex in vertices)
        {
            starts[SplitMix.Below(Count, seed, vertex)]++;
        }

        for (int subRound = 0; subRound < Count; subRound++)
        {
            starts[subRound + 1] += starts[subRound];
        }

        // Each entry is now the end of its sub-round, and filling from the back turns it into the start.
        for (int i = vertices.Length - 1; i >= 0; i--)
        {
            ref int start = ref starts[SplitMix.Below(Count, seed, vertices[i])];
            start--;
            order[start] = vertices[i];
        }
    }

    private Span<int> StartsOf(int chunk) => _starts.AsSpan(chunk * (Count + 1), Count + 1);
}

using System.Numerics;

namespace Coterie.Engine.Graphs;

/// <summary>Some of a graph's vertices, numbered anew from 0 in the same order. It takes a bit and a half for each of the others.</summary>
internal sealed class VertexSubset
{
    private const int WordBits = 64;

    private readonly ulong[] _words;
    private readonly int[] _countsBefore;

    /// <param name="members">At least one, in rising order.</param>
    public VertexSubset(int[] members)
    {
        Members = members;
        _words = new ulong[(members[^1] / WordBits) + 1];
        _countsBefore = new int[_words.Length];
        foreach (int member in members)
        {
            _words[member / WordBits] |= 1UL << member;
        }

        for (int word = 1; word < _words.Length; word++)
        {
            _countsBefore[word] = _countsBefore[word - 1] + BitOperations.PopCount(_words[word - 1]);
        }
    }

    /// <summary>For each new number, the vertex.</summary>
    public int[] Members { get; }

    public long Bytes => (sizeof(int) * (long)Members.Length) + ((sizeof(ulong) + sizeof(int)) * (long)_words.Length);

    public bool Contains(int vertex) => vertex <= Members[^1] && ((_words[vertex / WordBits] >> vertex) & 1) != 0;

    /// <summary>How many of these vertices are members.</summary>
    public int CountAmong(ReadOnlySpan<int> vertices)
    {
        int count = 0;
        foreach (int vertex in vertices)
        {
            count += Contains(vertex) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Writes the new numbers of the members among a row's neighbours, with any weights, and returns how many they are.</summary>
    public int Renumber(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, Span<int> keptNeighbours, Span<double> keptWeights)
    {
        ulong[] words = _words;
        int[] countsBefore = _countsBefore;
        int kept = 0;
        for (int i = 0; i < neighbours.Length && neighbours[i] / WordBits < words.Length; i++)
        {
            // Whether a neighbour is a member cannot be predicted, so each is written, and the next overwrites one that is not.
            int vertex = neighbours[i];
            ulong word = words[vertex / WordBits];
            keptNeighbours[kept] = countsBefore[vertex / WordBits] + BitOperations.PopCount(word & ((1UL << vertex) - 1));
            if (!weights.IsEmpty)
            {
                keptWeights[kept] = weights[i];
            }

            kept += (int)(word >> vertex) & 1;
        }

        return kept;
    }

    /// <summary>How many members are below the vertex, which is its new number if it is a member.</summary>
    public int CountBefore(int vertex) => vertex > Members[^1]
        ? Members.Length
        : _countsBefore[vertex / WordBits] + BitOperations.PopCount(_words[vertex / WordBits] & ((1UL << vertex) - 1));
}

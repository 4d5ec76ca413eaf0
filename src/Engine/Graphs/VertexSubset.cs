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

    /// <summary>How many members are below the vertex, which is its new number if it is a member.</summary>
    public int CountBefore(int vertex) => vertex > Members[^1]
        ? Members.Length
        : _countsBefore[vertex / WordBits] + BitOperations.PopCount(_words[vertex / WordBits] & ((1UL << vertex) - 1));
}

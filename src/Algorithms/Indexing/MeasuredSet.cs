using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Indexing;

/// <summary>A set of vertices with its figures: a node of an index, some listed vertices, or both.</summary>
/// <param name="Listed">The members outside the node, in rising order.</param>
internal sealed record MeasuredSet(int[] Listed, SetSums Figures, CommunityIndex? Index = null, int Node = Labels.None)
{
    public int Size => Listed.Length + (Index?.SizeOf(Node) ?? 0);

    public bool Contains(int vertex) => Index?.Contains(Node, vertex) == true || Listed.AsSpan().BinarySearch(vertex) >= 0;

    /// <summary>In rising order. Other searches may have the same array, so it must not be changed.</summary>
    public int[] ListMembers()
    {
        int[] ofNode = Index?.MembersOf(Node) ?? [];
        return Listed.Length == 0 ? ofNode : ofNode.Length == 0 ? Listed : [.. ofNode.Concat(Listed).Order()];
    }
}

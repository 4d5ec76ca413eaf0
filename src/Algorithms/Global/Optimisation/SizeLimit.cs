using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>Counts the original vertices in each community of a level, so that no move takes one past the limit.</summary>
internal sealed class SizeLimit
{
    private readonly int _maxSize;
    private readonly long[] _ofVertices;
    private readonly long[] _ofCommunities;

    public SizeLimit(LevelGraph graph, int[] labels, int maxSize)
    {
        _maxSize = maxSize;
        _ofVertices = graph.Sizes;
        _ofCommunities = LargeArrays.Cleared<long>(labels.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            _ofCommunities[labels[vertex]] += _ofVertices[vertex];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasRoom(int label, int vertex) => _ofCommunities[label] + _ofVertices[vertex] <= _maxSize;

    public void Move(int vertex, int from, int to)
    {
        _ofCommunities[from] -= _ofVertices[vertex];
        _ofCommunities[to] += _ofVertices[vertex];
    }

    /// <summary>Makes each member of a community that is too large alone, in place.</summary>
    /// <param name="labels">Each is the number of one of its community's members.</param>
    public void Dissolve(int[] labels)
    {
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = _ofCommunities[labels[vertex]] > _maxSize ? vertex : labels[vertex];
        }
    }
}

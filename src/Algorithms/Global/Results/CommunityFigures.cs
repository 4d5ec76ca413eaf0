namespace Coterie.Algorithms.Global.Results;

/// <summary>The parents and the weights of one level's communities, by their places in its list.</summary>
public sealed class CommunityFigures
{
    private const int NoParent = -1;

    private readonly int[]? _parents;
    private readonly LevelWeights? _weights;
    private readonly long _volume;

    /// <param name="list">That of the level.</param>
    /// <param name="weights">Null for a result that was stored without them.</param>
    public CommunityFigures(Grouping grouping, int level, CommunityList list, ResultWeights? weights)
    {
        _parents = level + 1 < grouping.Figures.Count ? FindParents(list, grouping.At(level + 1)) : null;
        _weights = weights?.At(grouping, level, list);
        _volume = weights?.Volume ?? 0;
        Bytes = (sizeof(int) + (2L * sizeof(long))) * list.Count;
    }

    public long Bytes { get; }

    /// <summary>The id of the community that holds it one level up. Null on the last level, and if it is unassigned there.</summary>
    public int? Parent(int community) => _parents is null || _parents[community] == NoParent ? null : _parents[community];

    /// <summary>The weight of the edges between its members, each counted once.</summary>
    public double? InternalWeight(int community) =>
        _weights is null ? null : (_weights.Volumes[community] - _weights.Cuts[community]) / 2 / _weights.Scale;

    /// <summary>The weight of the edges that leave it.</summary>
    public double? BoundaryWeight(int community) => _weights is null ? null : _weights.Cuts[community] / _weights.Scale;

    /// <summary>The weight of the cut over the smaller side's volume. Null when that is 0.</summary>
    public double? Conductance(int community)
    {
        if (_weights is null)
        {
            return null;
        }

        long smallerSide = Math.Min(_weights.Volumes[community], _volume - _weights.Volumes[community]);
        return smallerSide > 0 ? (double)_weights.Cuts[community] / smallerSide : null;
    }

    private static int[] FindParents(CommunityList list, CommunityList above)
    {
        int[] parents = new int[list.Count];
        for (int place = 0; place < parents.Length; place++)
        {
            parents[place] = above.CommunitiesOf(list[place][0]) is [int holder] ? above.IdOf(holder) : NoParent;
        }

        return parents;
    }
}

using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>Starts loading what the next few vertices or moves will read, since on a large graph most of it is not in the cache.</summary>
internal readonly struct MovePrefetcher<TObjective>(
    RowStore rows, TObjective objective, int[] labels, long[] vertexWeights, CommunityWeights communityWeights)
    where TObjective : struct, IObjective<TObjective>
{
    /// <param name="amongSingletons">Whether all neighbours tie on their links, so that the weight of each will be read.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeforeChoosing(ReadOnlySpan<int> vertices, int current, bool amongSingletons)
    {
        RowPrefetcher.LoadAhead(rows, vertices, current, labels);
        int soon = RowPrefetcher.Ahead(vertices, current, 4);
        Prefetch.Element(vertexWeights, soon);
        communityWeights.PrefetchWeight(labels[soon]);
        objective.PrefetchState(soon, labels[soon]);
        if (TObjective.IsLinear && amongSingletons && labels.Length > RowPrefetcher.LabelsInCache)
        {
            foreach (int neighbour in RowPrefetcher.FirstNeighbours(rows, RowPrefetcher.Ahead(vertices, current, 1)))
            {
                communityWeights.PrefetchCapped(labels[neighbour]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeforeApplying(ReadOnlySpan<Move> moves, int current)
    {
        Move later = RowPrefetcher.Ahead(moves, current, 16);
        Prefetch.Element(labels, later.Vertex);
        Prefetch.Element(vertexWeights, later.Vertex);
        Move soon = RowPrefetcher.Ahead(moves, current, 8);
        communityWeights.PrefetchWeight(soon.Target);
        communityWeights.PrefetchWeight(labels[soon.Vertex]);
        objective.PrefetchState(soon.Vertex, soon.Target);
        objective.PrefetchState(soon.Vertex, labels[soon.Vertex]);
    }
}

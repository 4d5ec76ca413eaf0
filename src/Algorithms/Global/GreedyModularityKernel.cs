using Coterie.Algorithms.Global.Merging;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// Greedy modularity (Clauset, Newman and Moore, 2004): from single vertices, merge the two linked communities whose
/// union raises modularity most.
/// <para>Objective: modularity at resolution 1.</para>
/// <para>Guarantees: each merge is exactly the best one, communities are connected, and the dendrogram goes up to whole
/// components.</para>
/// <para>Cost: an edge changes hands O(log n) times. Each merge depends on the last, so the leader does all on one
/// thread, and holds all edges.</para>
/// </summary>
public static class GreedyModularityKernel
{
    public static long EstimateMemory(JobSize size) =>
        EdgeList.EstimateMemory(size) + Agglomeration.EstimateMemory(size.Vertices, size.Edges);

    /// <summary>Only the leader gets the dendrogram.</summary>
    /// <param name="communities">Where to cut it. Null for the highest modularity.</param>
    public static Dendrogram? Run(JobContext job, int? communities)
    {
        if (!job.Team.Leads)
        {
            return null;
        }

        EdgeList graph = EdgeList.Read(job);
        Dendrograms.CheckCut(graph, communities);
        return Dendrograms.Of(graph, Agglomeration.Run(job, graph, onlyGains: false), communities);
    }
}

using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Cliques;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Merging;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// ComTector (Du, Wu, Pei, Wang and Xu, 2007): overlapping maximal cliques form clique kernels (the paper's "kernels"),
/// every vertex joins the closest one, and the communities merge for as long as modularity rises.
/// <para>Objective: modularity, in the last stage only.</para>
/// <para>Guarantees: a partition, in which no community spans two components. It does not depend on threads, workers or
/// crashes.</para>
/// <para>
/// Cost: two passes over the maximal cliques, which may be exponentially many. A worker holds its share of the edges
/// with a count for each, and O(vertices) of state. The leader merges, and for that holds the edges between
/// communities.
/// </para>
/// </summary>
public static class ComTectorKernel
{
    // A component is split if it has this many vertices, or a tenth of those of the largest.
    private const int LargeComponent = 100;
    private const int LargestToLarge = 10;

    /// <summary>Without the last stage, whose need depends on the number of clique kernels.</summary>
    public static long EstimateMemory(JobSize size) =>
        LouvainKernel.EstimateMemory(size) + (60 * size.Vertices) + (32 * size.Edges / size.Workers)
        + (size.Workers == 1 ? 0 : 100 * Math.Min(size.Edges, (long)size.Threads * CliqueCensus.OutboxCapacity));

    /// <summary>Only the leader gets the levels: that before merging, and that after it if any communities merge.</summary>
    /// <param name="overlap">The share of a vertex's cliques that a centre must be in to absorb it.</param>
    public static (Hierarchy Levels, long Cliques, int CliqueKernels)? Run(JobContext job, double overlap, long maxCliques)
    {
        Bundle state = job.State;
        job.BeginStage("", 0, 0.05);
        LevelGraph graph = LevelGraph.Load(job);
        if (state.Get<int>("labels") is not { } labels)
        {
            int[] turns = state.Get<int>("turns") ?? ChooseCentres(job, graph, Fraction.Of(overlap), maxCliques);
            labels = Grow(job, graph, turns);
        }

        job.BeginStage("", 0.6, 1);
        return Merge(job, graph, labels) is { } levels
            ? (levels, state.GetValue("cliques", 0L), state.GetValue("kernels", 0))
            : null;
    }

    private static int[] ChooseCentres(JobContext job, LevelGraph graph, Fraction overlap, long maxCliques)
    {
        job.BeginStage("counting cliques", 0.05, 0.3);
        CliqueCensus census = CliqueCensus.Take(job, graph, turns: null, maxCliques);
        job.BeginStage("choosing centres", 0.3, 0.35);
        job.Report("", 0);
        int[] turns = Centres.Choose(job, census, overlap);
        job.State.SetValue("cliques", census.Total);
        job.State.Set("turns", turns);
        job.OfferCheckpoint(atPhaseBoundary: true);
        return turns;
    }

    /// <summary>Each vertex's community before any merging.</summary>
    private static int[] Grow(JobContext job, LevelGraph graph, int[] turns)
    {
        job.BeginStage("finding the kernels' cliques", 0.35, 0.5);
        CliqueCensus kept = CliqueCensus.Take(job, graph, turns, long.MaxValue);
        CliqueKernelMember[] centres =
        [
            .. from vertex in Enumerable.Range(0, turns.Length)
               where IsCentre(vertex) && kept.OfVertices[vertex] > 0
               select new CliqueKernelMember(vertex, vertex),
        ];
        CliqueKernelMember[] members = job.Team.Gather<CliqueKernelMember>(
        [
            .. from edge in kept.OwnEdges()
               where IsCentre(edge.First) || IsCentre(edge.Second)
               select IsCentre(edge.First) ? new CliqueKernelMember(edge.Second, edge.First) : new(edge.First, edge.Second),
        ]);

        job.BeginStage("assigning vertices", 0.5, 0.6);
        int[] labels = new CliqueKernelAssignment(job, graph).Assign([.. centres, .. members]);
        LabelRemainingVertices(job, graph, labels);
        Labels.Renumber(labels);
        job.State.Remove("turns");
        job.State.SetValue("kernels", centres.Length);
        job.State.Set("labels", labels);
        job.OfferCheckpoint(atPhaseBoundary: true);
        return labels;

        bool IsCentre(int vertex) => Centres.IsCentre(turns[vertex]);
    }

    /// <summary>
    /// Makes each small component one community. In a large component without a clique kernel, each vertex starts alone.
    /// </summary>
    private static void LabelRemainingVertices(JobContext job, LevelGraph graph, int[] labels)
    {
        int[] componentOf = Components.Find(job, graph, labels: null);
        int[] sizes = new int[labels.Length];
        Array.ForEach(componentOf, component => sizes[component]++);
        int largest = sizes.DefaultIfEmpty().Max();
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int size = sizes[componentOf[vertex]];
            if (size < LargeComponent && size * LargestToLarge < largest)
            {
                labels[vertex] = componentOf[vertex];
            }
            else if (labels[vertex] == CliqueKernelAssignment.None)
            {
                labels[vertex] = vertex;
            }
        }
    }

    private static Hierarchy? Merge(JobContext job, LevelGraph graph, int[] labels)
    {
        job.Report("aggregating", 0);
        int count = labels.DefaultIfEmpty(-1).Max() + 1;
        LevelGraph coarse = Aggregation.Once(job, graph, labels, count);
        JobSize whole = new(
            graph.VertexCount, graph.Arcs / 2, graph.Rows.Weights != WeightWords.None, job.Team.Size, job.Threads.Count);
        job.Require(
            LouvainKernel.EstimateMemory(whole)
                + GreedyModularityKernel.EstimateMemory(new(count, coarse.Arcs / 2, Weighted: true, 1, 1)),
            $"Merging {count:N0} communities");
        EdgeList edges = EdgeList.Gather(job.Team, coarse);
        if (!job.Team.Leads)
        {
            return null;
        }

        Dendrogram merges = Dendrograms.Of(edges, Agglomeration.Run(job, edges, onlyGains: true), communities: null);
        Hierarchy levels = new();
        levels.Add(labels, merges.Figures[0]);
        if (merges.Joins.Count > 0)
        {
            levels.Add(merges.LabelsAt(merges.Joins.Count), merges.Figures[^1]);
        }

        return levels;
    }
}

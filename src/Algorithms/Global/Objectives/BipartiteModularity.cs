using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>
/// Modularity for a graph with two sides, whose null model puts edges only between the sides (Barber, "Modularity and community detection
/// in bipartite networks", 2007).
/// <para>Objective: the sum over communities of w/m − γ F S/m². w is the weight inside a community, F and S are the sums of its members'
/// strengths on the first and on the second side, and m is the weight of all edges.</para>
/// <para>Guarantees: an aggregated vertex has strength on both sides, so a partition has the same quality on every level.</para>
/// <para>Cost: one more sum for each community than <see cref="Modularity"/> keeps.</para>
/// </summary>
internal readonly struct BipartiteModularity(double resolution) : IObjective<BipartiteModularity>
{
    /// <summary>The gain depends on how a community's weight is divided between the sides.</summary>
    public static bool IsLinear => false;

    public static double Magnitude => 1;

    /// <summary>γ/m.</summary>
    private double ResolutionPerWeight { get; init; }

    private long[] FirstSideOfVertices { get; init; } = [];

    /// <summary>F, by label.</summary>
    private long[] FirstSideOfCommunities { get; init; } = [];

    public long[] VertexWeights(LevelGraph graph) => graph.Strengths;

    public BipartiteModularity ForPartition(JobContext job, LevelGraph graph, int[] labels) => this with
    {
        ResolutionPerWeight = 2 * resolution / graph.Volume,
        FirstSideOfVertices = graph.FirstSideStrengths!,
        FirstSideOfCommunities = Labels.Sums(graph.FirstSideStrengths!, labels, labels.Length),
    };

    /// <summary>
    /// k_in − γ (f S + s F) / m, for a vertex with the strengths f and s on the two sides: the weight of its edges to the community,
    /// less γ times what it would be in a random graph with the same sides.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community)
    {
        long firstOfVertex = FirstSideOfVertices[vertex.Number];
        long firstOfCommunity = FirstSideOfCommunities[community.Label] - (community.Label == vertex.Own.Label ? firstOfVertex : 0);
        return community.Links - Expected(firstOfVertex, vertex.Weight, firstOfCommunity, community.Weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FindGains(in MovingVertex vertex, ReadOnlySpan<int> labels, long[] links, long[] weights, double[] gains)
    {
        long firstOfVertex = FirstSideOfVertices[vertex.Number];
        double most = double.NegativeInfinity;
        for (int place = 0; place < labels.Length; place++)
        {
            int label = labels[place];
            gains[place] = links[place] - Expected(firstOfVertex, vertex.Weight, FirstSideOfCommunities[label], weights[label]);
            most = double.MaxNative(most, gains[place]);
        }

        return most;
    }

    public double MostGainPerLink(MovingVertex vertex) => 1;

    public void PrefetchState(int vertex, int label)
    {
        Prefetch.Element(FirstSideOfVertices, vertex);
        Prefetch.Element(FirstSideOfCommunities, label);
    }

    public double LeastGain(long vertexWeight) => 1e-13 * (1 + resolution) * vertexWeight;

    public void OnMoved(MovingVertex vertex, CandidateCommunity target)
    {
        FirstSideOfCommunities[vertex.Own.Label] -= FirstSideOfVertices[vertex.Number];
        FirstSideOfCommunities[target.Label] += FirstSideOfVertices[vertex.Number];
    }

    public void OnSubRoundEnded()
    {
        // The sums do not depend on links, so parallel moves leave them exact.
    }

    public double Quality(JobContext job, LevelGraph graph) => graph.Measure().Modularity(resolution);

    public double ValueOf(LevelGraph graph, double quality) => quality;

    /// <summary>γ times the weight that chance puts between two sets. Each is given by its strength on the first side and in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Expected(long first, long strength, long otherFirst, long otherStrength) =>
        ResolutionPerWeight * (((double)first * (otherStrength - otherFirst)) + ((double)(strength - first) * otherFirst));
}

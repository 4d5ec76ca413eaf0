using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>
/// The two-level map equation (Rosvall and Bergstrom, 2008): the bits for each step of a random walk, if every community has a codebook
/// of its own and an index names the community that the walk enters. With h(x) = x log x, it is
/// h(Σq) − 2Σh(q) + Σh(q + p) − Σh(v), where q is the share of steps that leave a community, p the share that begin in it,
/// and v the share that begin at a vertex. The quality is minus that, without the last sum, which no partition changes.
/// </summary>
internal readonly struct MapEquation : IObjective<MapEquation>
{
    private const double BitsPerNat = 1.4426950408889634;

    public static bool IsLinear => false;

    private ExitWeights Exits { get; init; }

    private double Volume { get; init; }

    private double PerVolume { get; init; }

    /// <summary>In bits, for a partition of this quality.</summary>
    public static double Codelength(LevelGraph graph, double quality)
    {
        double ofVertices = 0;
        foreach (long strength in graph.Strengths)
        {
            ofVertices += Entropy.Term((double)strength / graph.Volume);
        }

        return -quality - (BitsPerNat * ofVertices);
    }

    public long[] VertexWeights(LevelGraph graph) => graph.Strengths;

    public MapEquation ForPartition(JobContext job, LevelGraph graph, int[] labels) =>
        new() { Exits = new(job, graph, labels), Volume = graph.Volume, PerVolume = 1.0 / graph.Volume };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community)
    {
        if (community.Weight == 0)
        {
            return 0;
        }

        // These exits are as they would be with the vertex alone. Joining the community saves its links in both directions.
        long saved = 2 * community.Links;
        long ofVertex = Exits.OfVertex(vertex.Number);
        long ofCommunity = Exits.OfCommunity(community.Label) + (community.Label == vertex.Own.Label ? saved - ofVertex : 0);
        long total = Exits.Total + (2 * vertex.Own.Links);
        long ofBoth = ofCommunity + ofVertex - saved;

        // Exit and weight together may be past the largest long.
        double usesOfVertex = (double)ofVertex + vertex.Weight;
        double usesOfCommunity = (double)ofCommunity + community.Weight;
        double usesOfBoth = usesOfVertex + usesOfCommunity - saved;
        Vector256<double> exits = Entropy.Terms(Vector256.Create((double)ofVertex, ofCommunity, ofBoth, total) * PerVolume);
        Vector256<double> uses = Entropy.Terms(Vector256.Create(usesOfVertex, usesOfCommunity, usesOfBoth, total - saved) * PerVolume);
        double inIndex = exits[3] - uses[3];
        double inCommunities = uses[0] + uses[1] - uses[2] - (2 * (exits[0] + exits[1] - exits[2]));
        return (inIndex + inCommunities) * Volume * (BitsPerNat / 2);
    }

    public double LeastGain(long vertexWeight) => 1e-14 * Volume;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnMoved(MovingVertex vertex, CandidateCommunity target) => Exits.Move(vertex, target);

    public void OnSubRoundEnded() => Exits.CorrectForNeighboursThatMovedTogether();

    public double Quality(JobContext job, LevelGraph graph)
    {
        double volume = graph.Volume;
        double length = Entropy.Term(graph.Cut / volume);
        for (int community = 0; community < graph.VertexCount; community++)
        {
            double exit = graph.Cuts[community] / volume;
            Vector256<double> terms = Entropy.Terms(Vector256.Create(exit + (graph.Strengths[community] / volume), exit, 0, 0));
            length += terms[0] - (2 * terms[1]);
        }

        return -BitsPerNat * length;
    }
}

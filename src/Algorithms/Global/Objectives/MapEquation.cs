using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Collections;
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

    public static double Magnitude => 16;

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

    public double ValueOf(LevelGraph graph, double quality) => Codelength(graph, quality);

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
        long ofCommunity = Exits.OfCommunities[community.Label] + (community.Label == vertex.Own.Label ? saved - ofVertex : 0);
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

    /// <summary>The same sums as for one community, but with four communities in each vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FindGains(in MovingVertex vertex, ReadOnlySpan<int> labels, long[] links, long[] weights, double[] gains)
    {
        long[] exits = Exits.OfCommunities;
        foreach (int label in labels)
        {
            Prefetch.Element(exits, label);
            Prefetch.Element(weights, label);
        }

        double ofVertex = Exits.OfVertex(vertex.Number) * PerVolume;
        double usesOfVertex = ofVertex + (vertex.Weight * PerVolume);
        double total = (Exits.Total + (2 * vertex.Own.Links)) * PerVolume;
        Vector256<double> alone = Entropy.Terms(Vector256.Create(total, usesOfVertex, ofVertex, 0));
        Vector256<double> lengthAlone = Vector256.Create(alone[0] + alone[1] - (2 * alone[2]));

        Vector256<double> most = Vector256.Create(double.NegativeInfinity);
        for (int a = 0, last = labels.Length - 1; a <= last; a += Vector256<double>.Count)
        {
            // The last vector is filled up with the last community.
            int b = Math.Min(a + 1, last);
            int c = Math.Min(a + 2, last);
            int d = Math.Min(a + 3, last);
            Vector256<double> saved = Pick(links, a, b, c, d) * (2 * PerVolume);
            Vector256<double> exit = Pick(exits, labels[a], labels[b], labels[c], labels[d]) * PerVolume;
            Vector256<double> uses = exit + (Pick(weights, labels[a], labels[b], labels[c], labels[d]) * PerVolume);

            Vector256<double> ofUses = Entropy.Terms(uses) - Entropy.Terms(uses + Vector256.Create(usesOfVertex) - saved);
            Vector256<double> ofExits = Entropy.Terms(exit) - Entropy.Terms(exit + Vector256.Create(ofVertex) - saved);
            Vector256<double> saving = lengthAlone - Entropy.Terms(Vector256.Create(total) - saved) + ofUses - (ofExits * 2);
            Vector256<double> four = saving * (Volume * (BitsPerNat / 2));
            four.CopyTo(gains, a);
            most = Vector256.MaxNative(most, four);
        }

        return Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3]));
    }

    /// <summary>At least log₂(2e × all exits / the vertex's exit), the bound where neither has any weight inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MostGainPerLink(MovingVertex vertex) =>
        long.Log2(Exits.Total + (2 * vertex.Own.Links)) - long.Log2(Exits.OfVertex(vertex.Number)) + 3.5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchState(int vertex, int label) => Exits.PrefetchExits(vertex, label);

    public double LeastGain(long vertexWeight) => 1e-14 * Volume;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnMoved(MovingVertex vertex, CandidateCommunity target) => Exits.Move(vertex, target);

    public void OnSubRoundEnded() => Exits.CorrectForNeighboursThatMovedTogether();

    public double Quality(JobContext job, LevelGraph graph)
    {
        double volume = graph.Volume;
        long[] cuts = graph.GatherCuts(job.Team);
        double length = Entropy.Term(graph.Cut / volume);
        for (int community = 0; community < graph.VertexCount; community++)
        {
            double exit = cuts[community] / volume;
            Vector256<double> terms = Entropy.Terms(Vector256.Create(exit + (graph.Strengths[community] / volume), exit, 0, 0));
            length += terms[0] - (2 * terms[1]);
        }

        return -BitsPerNat * length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Pick(long[] values, int a, int b, int c, int d) =>
        Vector256.Create((double)values[a], values[b], values[c], values[d]);
}

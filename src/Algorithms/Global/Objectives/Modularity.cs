using System.Runtime.CompilerServices;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>
/// Modularity with a resolution γ: the sum over communities of W/M − γ(V/M)². W is the weight inside a community, counted from
/// both ends of each edge, V is the sum of its members' strengths, and M is the sum of all strengths.
/// </summary>
internal readonly struct Modularity(double resolution) : IObjective<Modularity>
{
    public static bool IsLinear => true;

    public static double Magnitude => 1;

    /// <summary>γ/M.</summary>
    private double ResolutionPerVolume { get; init; }

    public long[] VertexWeights(LevelGraph graph) => graph.Strengths;

    public Modularity ForPartition(JobContext job, LevelGraph graph, int[] labels) =>
        this with { ResolutionPerVolume = resolution / graph.Volume };

    /// <summary>
    /// k_in − γ k V / M: the weight of the vertex's edges to the community, less γ times what it would be in a random graph.
    /// The gain of a move is this for the target less this for the vertex's own community; see <c>Partition.GainOfMove</c>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community) =>
        community.Links - (ResolutionPerVolume * vertex.Weight * community.Weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FindGains(in MovingVertex vertex, ReadOnlySpan<int> labels, long[] links, long[] weights, double[] gains) =>
        LinearGains.Find(ResolutionPerVolume * vertex.Weight, labels, links, weights, gains);

    public double MostGainPerLink(MovingVertex vertex) => 1;

    public void PrefetchState(int vertex, int label)
    {
    }

    public double LeastGain(long vertexWeight) => 1e-13 * (1 + resolution) * vertexWeight;

    public void OnMoved(MovingVertex vertex, CandidateCommunity target)
    {
        // The communities' weights are all the state that modularity needs.
    }

    public void OnSubRoundEnded()
    {
    }

    public double Quality(JobContext job, LevelGraph graph) => graph.Measure().Modularity(resolution);

    public double ValueOf(LevelGraph graph, double quality) => quality;
}

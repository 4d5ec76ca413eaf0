using System.Runtime.CompilerServices;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>
/// The constant Potts model (Traag, Van Dooren and Nesterov, 2011): the weight inside communities, less the resolution for each pair
/// of vertices that share one. The quality is that as a share of all weight.
/// </summary>
internal readonly struct ConstantPotts(double resolution) : IObjective<ConstantPotts>
{
    public static bool IsLinear => true;

    public static double Magnitude => 1;

    private double CostOfPair { get; init; }

    public long[] VertexWeights(LevelGraph graph) => graph.Sizes;

    public ConstantPotts ForPartition(JobContext job, LevelGraph graph, int[] labels) =>
        this with { CostOfPair = resolution * graph.WeightScale };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community) =>
        community.Links - (CostOfPair * vertex.Weight * community.Weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FindGains(in MovingVertex vertex, ReadOnlySpan<int> labels, long[] links, long[] weights, double[] gains) =>
        LinearGains.Find(CostOfPair * vertex.Weight, labels, links, weights, gains);

    public double MostGainPerLink(MovingVertex vertex) => 1;

    public void PrefetchState(int vertex, int label)
    {
    }

    public double LeastGain(long vertexWeight) => 1e-10 * CostOfPair * vertexWeight;

    public void OnMoved(MovingVertex vertex, CandidateCommunity target)
    {
        // The communities' sizes are all the state that the model needs.
    }

    public void OnSubRoundEnded()
    {
    }

    public double Quality(JobContext job, LevelGraph graph)
    {
        double orderedPairs = 0;
        foreach (long size in graph.Sizes)
        {
            orderedPairs += size * (size - 1.0);
        }

        return (graph.Volume - graph.Cut - (resolution * graph.WeightScale * orderedPairs)) / graph.Volume;
    }

    /// <summary>In stored weights.</summary>
    public double ValueOf(LevelGraph graph, double quality) => quality * graph.Volume / graph.WeightScale / 2;
}

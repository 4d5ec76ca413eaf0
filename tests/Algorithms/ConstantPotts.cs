using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Tests.Algorithms;

/// <summary>
/// The constant Potts model: the weight inside communities, less the resolution for each pair of vertices that share one.
/// It is an objective that needs the vertices' sizes.
/// </summary>
internal readonly struct ConstantPotts(double resolution) : IObjective<ConstantPotts>
{
    public static bool IsLinear => true;

    private double CostOfPair { get; init; }

    public long[] VertexWeights(LevelGraph graph) => graph.Sizes;

    public ConstantPotts ForPartition(JobContext job, LevelGraph graph, int[] labels) =>
        this with { CostOfPair = resolution * graph.WeightScale };

    public double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community) =>
        community.Links - (CostOfPair * vertex.Weight * community.Weight);

    public double LeastGain(long vertexWeight) => 1e-10 * CostOfPair * vertexWeight;

    public void OnMoved(MovingVertex vertex, CandidateCommunity target)
    {
    }

    public void OnSubRoundEnded()
    {
    }

    public double Quality(JobContext job, LevelGraph graph)
    {
        double orderedPairs = graph.Sizes.Sum(size => size * (size - 1.0));
        return (graph.Volume - graph.Cut - (resolution * graph.WeightScale * orderedPairs)) / graph.Volume;
    }
}

using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>
/// What Louvain and Leiden maximise; <see cref="Modularity"/> is the example to follow. An objective is a struct and is passed
/// as a type argument, so the inner loops are compiled once for each objective, with its formula inlined.
/// <para>The optimiser keeps the weight of each community. An objective that needs more, such as the weight of the edges that leave
/// each community, keeps it in arrays of its own. After every round that state must follow from the labels alone, because
/// a checkpoint holds nothing else.</para>
/// </summary>
internal interface IObjective<TSelf>
    where TSelf : struct, IObjective<TSelf>
{
    /// <summary>The padding after the gains, since <see cref="MapEquation"/> writes them four at a time.</summary>
    const int SpareGains = 3;

    /// <summary>
    /// Whether the gain is the links less a non-negative multiple of the community's weight, as for modularity and the constant Potts
    /// model. The optimiser then compares two communities by their differences alone.
    /// </summary>
    static abstract bool IsLinear { get; }

    /// <summary>The order of magnitude of the quality. Whether a gain is worth more work on a large graph is judged against this.</summary>
    static abstract double Magnitude { get; }

    /// <summary>What each vertex adds to the weight of its community: its strength or its size.</summary>
    long[] VertexWeights(LevelGraph graph);

    /// <summary>This objective, ready to judge moves in one partition of one level. Every worker calls it at the same point.</summary>
    /// <param name="labels">Each vertex's community. The array changes as vertices move.</param>
    TSelf ForPartition(JobContext job, LevelGraph graph, int[] labels);

    /// <summary>
    /// How much better it is for the vertex to be in this community, which may be its own, than to be alone. The unit is that of the
    /// edge weights: the quality differs by 2 × gain / volume. Many threads call this at once, so it must change nothing.
    /// </summary>
    double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community);

    /// <summary>Writes <see cref="GainOverBeingAlone"/> for each of several other communities, and returns the highest.</summary>
    /// <param name="weights">Those of all communities, by label.</param>
    double FindGains(in MovingVertex vertex, ReadOnlySpan<int> labels, long[] links, long[] weights, double[] gains);

    /// <summary>No community gains the vertex more than this times its links to it. That rules most out without a look at them.</summary>
    double MostGainPerLink(MovingVertex vertex);

    /// <summary>Starts loading the objective's own state of a vertex and of a community.</summary>
    void PrefetchState(int vertex, int label);

    /// <summary>What a move must gain at least, so that no vertex goes back and forth on rounding errors.</summary>
    double LeastGain(long vertexWeight);

    /// <summary>Updates the objective's own state after a move. Every worker makes the same calls in the same order.</summary>
    void OnMoved(MovingVertex vertex, CandidateCommunity target);

    /// <summary>
    /// Corrects the objective's own state after vertices have moved in parallel. Their links were counted before any of them moved,
    /// so they are out of date where two were neighbours. Every worker calls it at the same point.
    /// </summary>
    void OnSubRoundEnded();

    /// <summary>The quality of the partition whose communities are this graph's vertices. Every worker must get the same.</summary>
    double Quality(JobContext job, LevelGraph graph);

    /// <summary>A quality as its authors state it, for the user. The graph is the original one, and has edges.</summary>
    double ValueOf(LevelGraph graph, double quality);
}

/// <summary>A community as one vertex sees it.</summary>
/// <param name="Links">The total weight of the edges between the vertex and the community's other members.</param>
/// <param name="Weight">The sum of those members' <see cref="IObjective{TSelf}.VertexWeights"/>: for modularity, their strengths.</param>
internal readonly record struct CandidateCommunity(int Label, long Links, long Weight);

/// <summary>A vertex that considers leaving its community.</summary>
internal readonly record struct MovingVertex(int Number, long Weight, CandidateCommunity Own);

using System.Runtime.CompilerServices;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// The communities of a level while its vertices move. Every worker has a copy, and applies the same moves in the same order.
/// </summary>
internal sealed class Partition<TObjective>
    where TObjective : struct, IObjective<TObjective>
{
    private readonly long[] _strengths;
    private readonly SizeLimit? _limit;
    private int _nextFreeLabel;

    /// <param name="labels">
    /// Is changed as vertices move. If vertices may leave to be alone, one without edges must be alone under its own number.
    /// </param>
    /// <param name="maxSize">The most original vertices that moves may bring into one community.</param>
    public Partition(JobContext job, LevelGraph graph, TObjective objective, int[] labels, MoveScratch scratch, int? maxSize = null)
    {
        _limit = maxSize is { } most ? new(graph, labels, most) : null;
        _strengths = graph.Strengths;
        Labels = labels;
        Objective = objective.ForPartition(job, graph, labels);
        VertexWeights = objective.VertexWeights(graph);
        CommunityWeights = new(labels, VertexWeights, scratch);
    }

    public TObjective Objective { get; }

    /// <summary>Each vertex's community.</summary>
    public int[] Labels { get; }

    public long[] VertexWeights { get; }

    public CommunityWeights CommunityWeights { get; }

    public bool IsLimited => _limit is not null;

    /// <summary>The vertex as the objective sees it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MovingVertex Describe(int vertex, long linksToOwn)
    {
        int own = Labels[vertex];
        long weight = VertexWeights[vertex];
        return new(vertex, weight, new(own, linksToOwn, CommunityWeights[own] - weight));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAlone(int vertex) => CommunityWeights[Labels[vertex]] == VertexWeights[vertex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasRoom(int label, int vertex) => _limit is null || _limit.HasRoom(label, vertex);

    /// <summary>Makes the search for a free label start again, so that a round does not depend on those before it.</summary>
    public void BeginRound() => _nextFreeLabel = 0;

    /// <summary>
    /// Makes the move if it still gains with the communities' weights as they are now, and returns the gain or 0.
    /// So vertices that chose in parallel neither overfill a community nor swap places.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(Move move)
    {
        bool leavesToBeAlone = move.Target == Move.NewCommunity;
        MovingVertex vertex = Describe(move.Vertex, move.LinksToOwn);
        CandidateCommunity target = new(move.Target, move.LinksToTarget, leavesToBeAlone ? 0 : CommunityWeights[move.Target]);

        // Other moves may have emptied or filled the target, or left the vertex alone already.
        bool isOutOfDate = leavesToBeAlone ? vertex.Own.Weight == 0 : target.Weight == 0 || !HasRoom(move.Target, move.Vertex);
        double gain = GainOfMove(vertex, target);
        if (isOutOfDate || gain <= Objective.LeastGain(vertex.Weight))
        {
            return 0;
        }

        int label = leavesToBeAlone ? FindFreeLabel() : move.Target;
        Labels[move.Vertex] = label;
        CommunityWeights.Add(vertex.Own.Label, -vertex.Weight);
        CommunityWeights.Add(label, vertex.Weight);
        _limit?.Move(move.Vertex, vertex.Own.Label, label);
        Objective.OnMoved(vertex, target with { Label = label });
        return gain;
    }

    /// <summary>The gain of being in the target, less that of staying.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GainOfMove(MovingVertex vertex, CandidateCommunity target)
    {
        if (TObjective.IsLinear)
        {
            // For a linear objective, the difference of the two gains is the gain of the differences in links and weight.
            // Those are whole numbers, so taking them first loses nothing to rounding.
            CandidateCommunity difference = new(target.Label, target.Links - vertex.Own.Links, target.Weight - vertex.Own.Weight);
            return Objective.GainOverBeingAlone(vertex, difference);
        }

        double gainInTarget = target.Label == Move.NewCommunity ? 0 : Objective.GainOverBeingAlone(vertex, target);
        return gainInTarget - Objective.GainOverBeingAlone(vertex, vertex.Own);
    }

    // The vertex that leaves is not alone, so there are fewer communities than labels and the search ends.
    private int FindFreeLabel()
    {
        while (CommunityWeights[_nextFreeLabel] != 0 || _strengths[_nextFreeLabel] == 0)
        {
            _nextFreeLabel = (_nextFreeLabel + 1) % Labels.Length;
        }

        return _nextFreeLabel;
    }
}

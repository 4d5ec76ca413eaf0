using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// The local moving phase of Louvain and Leiden: each vertex moves to the community in which it gains most. After the first rounds
/// only the unstable vertices are visited, as in Leiden's fast local move. It ends when a round gains next to nothing.
/// </summary>
internal sealed class LocalMoving<TObjective>(JobContext job, TObjective objective, MoveScratch scratch)
    where TObjective : struct, IObjective<TObjective>
{
    private const string StatePrefix = "pass/moving/";
    private const int MostRounds = 32;
    private const double LeastGainOnLargeGraph = 1e-4;
    private const double LeastGainInDraft = 2e-3;

    /// <summary>See <see cref="PassKind.Draft"/>.</summary>
    public bool IsDraft { get; init; }

    /// <summary>By how much the quality has risen in the last run. On a small graph only the leader knows.</summary>
    public double Rise { get; private set; }

    /// <summary>Whether the last run ended after its first round, because that gained next to nothing.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>The most original vertices in a community. One that starts with more starts as singletons instead.</summary>
    public int? MaxSize { get; init; }

    /// <summary>Is told the number of each round as it begins.</summary>
    public Action<int>? OnRound { get; init; }

    /// <summary>Adds the caller's own state to a checkpoint between two rounds.</summary>
    public Action<Bundle>? SaveCallerState { get; init; }

    /// <summary>Returns each vertex's community. Goes on from the job's state if a checkpoint was taken between two rounds.</summary>
    /// <param name="start">The communities to start from. Null for singletons.</param>
    /// <param name="visitedFirst">The vertices that the first round visits. Null for all.</param>
    public int[] Run(LevelGraph graph, int[]? start, ulong[]? visitedFirst, long seed)
    {
        int[] labels = job.State.Get<int>(StatePrefix + "labels") ?? StartingLabels(graph, start);
        int firstRound = job.State.GetValue(StatePrefix + "round", 0);
        ulong[]? visited = firstRound == 0 ? visitedFirst : job.State.Get<ulong>(StatePrefix + "active");
        Rise = job.State.GetValue(StatePrefix + "rise", 0.0);
        job.State.Remove(StatePrefix);

        Partition<TObjective> partition = new(job, graph, objective, labels, scratch, MaxSize);
        MoveRounds<TObjective> rounds = new(job, graph, partition, allowedLabels: null, scratch);
        UnstableVertices unstable = new(job, graph, labels);
        double leastGain = graph.IsSmall ? 0 : TObjective.Magnitude * (IsDraft ? LeastGainInDraft : LeastGainOnLargeGraph);
        for (int round = firstRound; round < MostRounds; round++)
        {
            OnRound?.Invoke(round);

            // From singletons nearly all vertices move, so the next round simply visits all.
            bool isFromSingletons = round == 0 && start is null;
            double qualityRise = rounds.Run(visited, SplitMix.Derive(seed, round), isFromSingletons ? null : unstable);
            Rise += qualityRise;
            HasStalled = round == 0 && qualityRise <= leastGain;
            if (qualityRise <= leastGain)
            {
                break;
            }

            visited = isFromSingletons ? null : unstable.Take();
            if (!graph.IsSmall)
            {
                job.OfferCheckpoint(atPhaseBoundary: false, checkpoint => Save(checkpoint, labels, round + 1, visited));
            }
        }

        return graph.Broadcast(job.Team, labels);
    }

    /// <summary>Labels each community by its first vertex. A vertex without edges is alone.</summary>
    private int[] StartingLabels(LevelGraph graph, int[]? communities)
    {
        if (communities is null)
        {
            return Labels.Singletons(graph.VertexCount);
        }

        long[] strengths = graph.Strengths;
        int[] firstVertices = scratch.ZeroedCounters(communities.Length);
        int[] labels = LargeArrays.Uninitialized<int>(communities.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = strengths[vertex] == 0 ? vertex : Labels.KeepFirst(ref firstVertices[communities[vertex]], vertex);
        }

        if (MaxSize is { } maxSize)
        {
            new SizeLimit(graph, labels, maxSize).Dissolve(labels);
        }

        return labels;
    }

    private void Save(Bundle checkpoint, int[] labels, int nextRound, ulong[]? visitedNext)
    {
        SaveCallerState?.Invoke(checkpoint);
        checkpoint.Set(StatePrefix + "labels", labels.ToArray());
        checkpoint.SetValue(StatePrefix + "round", nextRound);
        checkpoint.SetValue(StatePrefix + "rise", Rise);
        if (visitedNext is not null)
        {
            checkpoint.Set(StatePrefix + "active", visitedNext);
        }
    }
}

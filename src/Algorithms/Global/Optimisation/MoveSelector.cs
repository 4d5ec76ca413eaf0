using System.Runtime.CompilerServices;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Finds the community in which a vertex gains most: its own, a neighbour's or a new one. It adds up the vertex's links to each
/// community, and asks the objective for the gain. The choice does not depend on the order of the row. One thread owns it.
/// </summary>
/// <param name="allowedLabels">In a refinement, the labels that each vertex may take. Null if it may take any.</param>
internal sealed class MoveSelector<TObjective>(
    RowStore rows, Partition<TObjective> partition, LabelRange[]? allowedLabels, LabelWeights linksByLabel)
    where TObjective : struct, IObjective<TObjective>
{
    private readonly TObjective _objective = partition.Objective;
    private readonly int[] _labels = partition.Labels;
    private readonly CommunityWeights _weights = partition.CommunityWeights;
    private readonly ShortRowCounter _shortRow = new();

    /// <summary>False if the vertex is best where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryChoose(int vertex, long seed, out Move move)
    {
        Row row = rows[vertex];
        bool isShort = TObjective.IsLinear && ShortRowCounter.Suits(row);
        move = isShort ? ChooseInShortRow(vertex, row.Targets, seed) : ChooseInAnyRow(vertex, row, seed);
        return move.Target != _labels[vertex];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move ChooseInAnyRow(int vertex, Row row, long seed)
    {
        if (allowedLabels is null)
        {
            linksByLabel.Add(row, _labels);
        }
        else
        {
            linksByLabel.AddWithin(row, _labels, allowedLabels[vertex]);
        }

        MovingVertex moving = partition.Describe(vertex, linksByLabel[_labels[vertex]]);
        Choice best = StayOrBeAlone(moving);
        for (int place = 0; place < linksByLabel.Count; place++)
        {
            (int label, long links) = linksByLabel.Take(place);
            Consider(moving, label, links, seed, ref best);
        }

        linksByLabel.Reset();
        return new(vertex, best.Label, moving.Own.Links, best.Links);
    }

    /// <summary>Makes the same choice as <see cref="ChooseInAnyRow"/>, but tries the communities with the most links first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move ChooseInShortRow(int vertex, ReadOnlySpan<int> neighbours, long seed)
    {
        int own = _labels[vertex];
        int length = neighbours.Length;

        // A vertex that moves in a refinement is alone, and so has no links to its own community.
        int linksToOwn = 0;
        if (allowedLabels is null)
        {
            linksToOwn = _shortRow.Read(neighbours, _labels, own);
        }
        else
        {
            length = _shortRow.ReadWithin(neighbours, _labels, allowedLabels[vertex]);
        }

        MovingVertex moving = partition.Describe(vertex, linksToOwn);
        Choice best = StayOrBeAlone(moving);
        int mostLinks = CanWin(length - linksToOwn, best) ? _shortRow.CountOthers(length, own) : 0;
        for (int links = mostLinks; links > 0 && CanWin(links, best); links--)
        {
            foreach (int label in _shortRow.LabelsWithCount(links, length))
            {
                Consider(moving, label, links, seed, ref best);
            }
        }

        return new(vertex, best.Label, linksToOwn, best.Links);
    }

    /// <summary>The choice that the neighbours' communities have to beat. Being alone gains 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Choice StayOrBeAlone(MovingVertex vertex)
    {
        double gain = _objective.GainOverBeingAlone(vertex, vertex.Own) + _objective.LeastGain(vertex.Weight);
        return gain < 0 ? new(Move.NewCommunity, Links: 0, Gain: 0) : new(vertex.Own.Label, vertex.Own.Links, gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(MovingVertex vertex, int label, long links, long seed, ref Choice best)
    {
        if (!CanWin(links, best) || label == vertex.Own.Label)
        {
            return;
        }

        // The capped weight is cheaper to read, and can only overstate a linear gain.
        long weight = TObjective.IsLinear ? _weights.Capped(label) : _weights[label];
        double gain = _objective.GainOverBeingAlone(vertex, new(label, links, weight));
        if (weight == CommunityWeights.Cap && gain >= best.Gain)
        {
            gain = _objective.GainOverBeingAlone(vertex, new(label, links, _weights[label]));
        }

        bool wins = gain > best.Gain || (gain == best.Gain && WinsTie(vertex, label, best.Label, seed));
        if (wins && partition.HasRoom(label, vertex.Number))
        {
            best = new(label, links, gain);
        }
    }

    /// <summary>A linear gain is at most the links, which rules out most communities without a look at their weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CanWin(long links, Choice best) => !TObjective.IsLinear || links >= best.Gain;

    /// <summary>Staying and being alone win their ties. Between two other communities a hash decides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool WinsTie(MovingVertex vertex, int label, int bestLabel, long seed) =>
        bestLabel != Move.NewCommunity
        && bestLabel != vertex.Own.Label
        && SplitMix.Hash(seed + vertex.Number, label) < SplitMix.Hash(seed + vertex.Number, bestLabel);

    private readonly record struct Choice(int Label, long Links, double Gain);
}

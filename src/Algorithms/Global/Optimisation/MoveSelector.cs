using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Finds the community in which a vertex gains most: its own, a neighbour's or a new one. It adds up the vertex's links to each
/// community, and asks the objective for the gain. The choice does not depend on the order of the row. One thread owns it.
/// </summary>
/// <param name="allowedLabels">
/// In a refinement, the labels that each vertex may take. It is then alone, and has no links to its own. Null if it may take any.
/// </param>
internal sealed class MoveSelector<TObjective>(
    RowStore rows, Partition<TObjective> partition, AllowedLabels? allowedLabels, RowCounters counters)
    where TObjective : struct, IObjective<TObjective>
{
    private readonly TObjective _objective = partition.Objective;
    private readonly int[] _labels = partition.Labels;
    private readonly CommunityWeights _weights = partition.CommunityWeights;
    private readonly LinkCounter _anyRow = counters.AnyRow;
    private readonly ShortRowCounter _shortRow = counters.ShortRow;
    private readonly int[] _labelsOfShortRow = counters.LabelsOfShortRow;
    private readonly long[] _linksOfShortRow = counters.LinksOfShortRow;
    private double[] _gains = [];

    /// <summary>False if the vertex is best where it is.</summary>
    public bool TryChoose(int vertex, long seed, out Move move)
    {
        Row row = rows[vertex];
        move = ShortRowCounter.Suits(row) ? ChooseInShortRow(vertex, row.Targets, seed) : ChooseInAnyRow(vertex, row, seed);
        return move.Target != _labels[vertex];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move ChooseInAnyRow(int vertex, Row row, long seed)
    {
        long linksToOwn = 0;
        if (allowedLabels is null)
        {
            linksToOwn = _anyRow.Read(row, _labels, _labels[vertex]);
        }
        else
        {
            _anyRow.ReadWithin(row, _labels, allowedLabels[vertex]);
        }

        MovingVertex moving = partition.Describe(vertex, linksToOwn);
        Choice best = StayOrBeAlone(moving);

        // The margin covers what turning long sums into doubles may round away.
        long fewestLinks = (long)(best.Gain / _objective.MostGainPerLink(moving) * (1 - 1e-15));
        int count = _anyRow.TakeAtLeast(Math.Max(1, fewestLinks));
        best = count == 0 ? best : ConsiderAll(moving, _anyRow.Labels.AsSpan(0, count), _anyRow.Links, seed, best);
        return new(vertex, best.Label, linksToOwn, best.Links);
    }

    /// <summary>Makes the same choice as <see cref="ChooseInAnyRow"/>, but tries the communities with the most links first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move ChooseInShortRow(int vertex, ReadOnlySpan<int> neighbours, long seed)
    {
        int own = _labels[vertex];
        int length = neighbours.Length;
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
        double perLink = _objective.MostGainPerLink(moving);
        int mostLinks = (length - linksToOwn) * perLink >= best.Gain ? _shortRow.CountOthers(length, own) : 0;
        for (int links = mostLinks; links > 0 && links * perLink >= best.Gain; links--)
        {
            int count = 0;
            foreach (int label in _shortRow.LabelsWithCount(links, length))
            {
                if (TObjective.IsLinear)
                {
                    ConsiderLinear(moving, label, links, seed, ref best);
                }
                else
                {
                    _labelsOfShortRow[count] = label;
                    _linksOfShortRow[count] = links;
                    count++;
                }
            }

            best = count == 0 ? best : ConsiderAll(moving, _labelsOfShortRow.AsSpan(0, count), _linksOfShortRow, seed, best);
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

    /// <summary>Works out all gains before it compares any, so that no wait for memory holds up the next.</summary>
    private Choice ConsiderAll(in MovingVertex vertex, ReadOnlySpan<int> labels, long[] links, long seed, Choice best)
    {
        Scratch.Reserve(ref _gains, labels.Length + IObjective<TObjective>.SpareGains);
        double[] gains = _gains;
        double most = _objective.FindGains(vertex, labels, links, _weights.All, gains);

        // Under a limit, the community with the most gain may have no room.
        double least = partition.IsLimited ? best.Gain : Math.Max(most, best.Gain);
        for (int place = 0; place < labels.Length && most >= least; place++)
        {
            if (gains[place] >= least)
            {
                Offer(vertex, new(labels[place], links[place], gains[place]), seed, ref best);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ConsiderLinear(MovingVertex vertex, int label, long links, long seed, ref Choice best)
    {
        // The capped weight is cheaper to read, and can only overstate a linear gain.
        long weight = _weights.Capped(label);
        double gain = _objective.GainOverBeingAlone(vertex, new(label, links, weight));
        if (weight == CommunityWeights.Cap && gain >= best.Gain)
        {
            gain = _objective.GainOverBeingAlone(vertex, new(label, links, _weights[label]));
        }

        Offer(vertex, new(label, links, gain), seed, ref best);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(in MovingVertex vertex, Choice choice, long seed, ref Choice best)
    {
        bool wins = choice.Gain > best.Gain || (choice.Gain == best.Gain && WinsTie(vertex, choice.Label, best.Label, seed));
        if (wins && partition.HasRoom(choice.Label, vertex.Number))
        {
            best = choice;
        }
    }

    /// <summary>Staying and being alone win their ties. Between two other communities a hash decides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool WinsTie(in MovingVertex vertex, int label, int bestLabel, long seed) =>
        bestLabel != Move.NewCommunity
        && bestLabel != vertex.Own.Label
        && SplitMix.Hash(seed + vertex.Number, label) < SplitMix.Hash(seed + vertex.Number, bestLabel);

    private readonly record struct Choice(int Label, long Links, double Gain);
}

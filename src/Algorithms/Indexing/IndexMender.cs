using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Indexing;

/// <summary>
/// Brings an index's communities up to date for an edited version, one at a time as searches need them. A vertex whose edges have changed
/// goes where most of its weight leads. The outcome follows from the index and the version's rows alone, so no merge can change it.
/// </summary>
internal sealed class IndexMender
{
    // An outsider is looked at only if this share of its weight leads inside, which spares the rows of hubs and of chance neighbours.
    private const double LeastShareToJoin = 0.2;

    private readonly SetMeter _meter = new();
    private readonly Dictionary<int, double> _links = [];
    private readonly VertexIndex _slots = new();
    private double[] _linksBySlot = [];
    private int[] _slotsOfRow = [];

    /// <summary>The home of a vertex whose row is loaded. It has none if most of its weight leads to vertices that have none.</summary>
    public int HomeOf(IGraphView graph, CommunityIndex index, int vertex)
    {
        int home = index.HomeOf(vertex);
        if (LeadsMostlyHome(graph, index, vertex) || (!index.HasChanged(graph, vertex) && !graph.Neighbours(vertex).IsEmpty))
        {
            return home;
        }

        // First among the communities of the answer's level, and then among the smallest within the one that has won.
        CountLinks(graph, index, vertex, other => other == Labels.None ? other : index.AnswerOf(other));
        if (2 * _links.GetValueOrDefault(Labels.None) >= _links.Values.Sum())
        {
            return Labels.None;
        }

        int answer = Elect(index, home == Labels.None ? home : index.AnswerOf(home));
        CountLinks(graph, index, vertex, other => index.IsWithin(other, answer) ? other : Labels.None);
        return Elect(index, home);
    }

    /// <summary>The connected pieces that the node's community has become.</summary>
    public async ValueTask<MeasuredSet[]> MendAsync(IGraphView graph, IndexedVersion version, int node, Effort effort)
    {
        CommunityIndex index = version.Index;
        if (index.Mended.Find((version.Edits!.Value, node)) is { } known)
        {
            return known;
        }

        int[] before = index.MembersOf(node);
        await graph.LoadRowsAsync(before);
        int[] outsiders = await ListLikelyOutsidersAsync(graph, before);
        int[] members = [.. before.Concat(outsiders).Where(vertex => index.IsWithin(HomeOf(graph, index, vertex), node)).Order()];
        List<MeasuredSet> pieces = [];
        foreach (int[] piece in SplitIntoPieces(graph, members))
        {
            // Nothing is counted, or an answer would depend on whether another search had been here first.
            effort.Spend(0);
            pieces.Add(await _meter.MeasureAsync(graph, piece, index.Weighting));
        }

        return index.Mended.Keep((version.Edits.Value, node), [.. pieces], (sizeof(int) * (long)members.Length) + (128L * pieces.Count));
    }

    /// <summary>Whether the vertex's home would win both elections outright, as it mostly does. This costs far less.</summary>
    private static bool LeadsMostlyHome(IGraphView graph, CommunityIndex index, int vertex)
    {
        int home = index.HomeOf(vertex);
        ReadOnlySpan<int> neighbours = graph.Neighbours(vertex);
        ReadOnlySpan<double> weights = graph.Weights(vertex);
        double lead = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            double counted = index.Weighting.Count(weights.IsEmpty ? 1 : weights[i]);
            lead += index.HomeOf(neighbours[i]) == home ? counted : -counted;
        }

        return home != Labels.None && lead > 0;
    }

    private void CountLinks(IGraphView graph, CommunityIndex index, int vertex, Func<int, int> communityOfHome)
    {
        _links.Clear();
        ReadOnlySpan<int> neighbours = graph.Neighbours(vertex);
        ReadOnlySpan<double> weights = graph.Weights(vertex);
        for (int i = 0; i < neighbours.Length; i++)
        {
            int community = communityOfHome(index.HomeOf(neighbours[i]));
            CollectionsMarshal.GetValueRefOrAddDefault(_links, community, out _) += index.Weighting.Count(weights.IsEmpty ? 1 : weights[i]);
        }
    }

    /// <summary>The community with most links. It must also beat the vertex's own for each member, or the largest would win.</summary>
    private int Elect(CommunityIndex index, int own)
    {
        _links.Remove(Labels.None);
        (int best, double most) = _links.MaxBy(entry => (entry.Value, entry.Key == own, entry.Key));
        bool stays = _links.TryGetValue(own, out double ofOwn) && ofOwn / index.SizeOf(own) >= most / index.SizeOf(best);
        return stays ? own : best;
    }

    /// <summary>Their rows are loaded too.</summary>
    private async ValueTask<int[]> ListLikelyOutsidersAsync(IGraphView graph, int[] members)
    {
        SumLinks(graph, members);
        await graph.LoadStrengthsAsync(_slots.Vertices[members.Length..]);
        List<int> likely = [];
        for (int slot = members.Length; slot < _slots.Count; slot++)
        {
            if (_linksBySlot[slot] >= LeastShareToJoin * graph.Strength(_slots.Vertices[slot]))
            {
                likely.Add(_slots.Vertices[slot]);
            }
        }

        await graph.LoadRowsAsync(likely.AsSpan());
        return [.. likely];
    }

    /// <summary>Gives the members the first slots and their neighbours the next, and sums the weight from the members to each.</summary>
    private void SumLinks(IGraphView graph, int[] members)
    {
        _slots.Clear();
        Array.ForEach(members, member => _slots.GetOrAdd(member));
        Scratch.Reserve(ref _linksBySlot, members.Length);
        foreach (int member in members)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(member);
            ReadOnlySpan<double> weights = graph.Weights(member);
            int known = _slots.Count;
            Scratch.Reserve(ref _slotsOfRow, neighbours.Length);
            Scratch.Reserve(ref _linksBySlot, known + neighbours.Length);
            _slots.GetOrAddAll(neighbours, _slotsOfRow);
            _linksBySlot.AsSpan(known.._slots.Count).Clear();
            for (int i = 0; i < neighbours.Length; i++)
            {
                _linksBySlot[_slotsOfRow[i]] += weights.IsEmpty ? 1 : weights[i];
            }
        }
    }

    private IEnumerable<int[]> SplitIntoPieces(IGraphView graph, int[] members)
    {
        _slots.Clear();
        Array.ForEach(members, member => _slots.GetOrAdd(member));
        bool[] isReached = new bool[members.Length];
        for (int first = Array.IndexOf(isReached, false); first >= 0; first = Array.IndexOf(isReached, false, first))
        {
            isReached[first] = true;
            List<int> piece = [members[first]];

            // In a dense community, the first few rows reach everybody.
            for (int next = 0; next < piece.Count && piece.Count < members.Length; next++)
            {
                foreach (int neighbour in graph.Neighbours(piece[next]))
                {
                    if (_slots.Find(neighbour) is >= 0 and int slot && !isReached[slot])
                    {
                        isReached[slot] = true;
                        piece.Add(neighbour);
                    }
                }
            }

            piece.Sort();
            yield return [.. piece];
        }
    }
}

using System.Collections;
using Coterie.Algorithms;
using Coterie.Algorithms.Explaining;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Tables;

/// <summary>Ranks a community's members as a search's evidence does. It keeps no edges, so the community may be of any size.</summary>
internal sealed class MemberRanks
{
    private const int MembersAtOnce = 1 << 12;

    private readonly int[] _members;
    private readonly double[] _confidences;
    private readonly double[] _inside;
    private readonly double[] _outside;
    private readonly int[] _ranks;
    private double[] _scores = [];

    private MemberRanks(int[] members, double[] confidences)
    {
        _members = members;
        _confidences = confidences;
        _inside = new double[members.Length];
        _outside = new double[members.Length];
        _ranks = new int[members.Length];
    }

    /// <param name="members">In rising order.</param>
    /// <param name="confidences">One for each member, or none.</param>
    public static async Task<MemberRanks> MeasureAsync(OrderedGraph graph, int[] members, double[] confidences)
    {
        // The rows are held a piece at a time, so they must not add up in the reservation of the request.
        Reservation.Current = null;
        MemberRanks ranks = new(members, confidences);
        BitArray isMember = new(graph.VertexCount);
        Array.ForEach(members, member => isMember[member] = true);
        int place = 0;
        foreach (int[] piece in members.Chunk(MembersAtOnce))
        {
            IGraphView view = graph.Open();
            await view.LoadRowsAsync(piece);
            Array.ForEach(piece, member => ranks.Weigh(place++, view.Neighbours(member), view.Weights(member), isMember));
        }

        ranks.Rank();
        return ranks;
    }

    public MemberRank Of(int member)
    {
        int place = Array.BinarySearch(_members, member);
        return new(_ranks[place], _scores[place], _inside[place], _outside[place])
        {
            Confidence = _confidences.Length > 0 ? _confidences[place] : null,
        };
    }

    private void Weigh(int place, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, BitArray isMember)
    {
        for (int i = 0; i < neighbours.Length; i++)
        {
            double[] sums = isMember[neighbours[i]] ? _inside : _outside;
            sums[place] += weights.IsEmpty ? 1 : weights[i];
        }
    }

    private void Rank()
    {
        _scores = MemberGraph.Score(_inside, _outside);
        foreach ((int before, int place) in Enumerable.Range(0, _members.Length).OrderByDescending(place => _scores[place]).Index())
        {
            _ranks[place] = before + 1;
        }
    }
}

using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>A vertex's choice of another community, with its links as they were when it chose.</summary>
/// <param name="Target">The label of the community, or <see cref="NewCommunity"/>.</param>
internal readonly record struct Move(int Vertex, int Target, long LinksToOwn, long LinksToTarget)
{
    /// <summary>The target of a vertex that leaves its community to be alone.</summary>
    public const int NewCommunity = -1;
}

/// <summary>Gives every worker the moves of all workers, in the order of their vertices.</summary>
/// <param name="sendsDifferences">Whether only the difference of a move's links travels, which is enough for a linear objective.</param>
internal sealed class MoveExchange(Team team, bool sendsDifferences)
{
    private readonly List<Move> _moves = [];
    private readonly List<ShortMove> _shortMoves = [];

    /// <summary>Returns lists of moves, which are good until the next is taken.</summary>
    public IEnumerable<List<Move>> Share(List<Move>[] own) => team.Size == 1 ? own : Send(own).Select(Read);

    private ReadOnlyMemory<byte>[] Send(List<Move>[] own)
    {
        _moves.Clear();
        Array.ForEach(own, _moves.AddRange);
        if (!sendsDifferences)
        {
            return team.Share<Move>(_moves.AsSpan());
        }

        _shortMoves.Clear();
        foreach (Move move in _moves)
        {
            _shortMoves.Add(new(move.Vertex, move.Target, move.LinksToTarget - move.LinksToOwn));
        }

        return team.Share<ShortMove>(_shortMoves.AsSpan());
    }

    private List<Move> Read(ReadOnlyMemory<byte> message)
    {
        _moves.Clear();
        if (!sendsDifferences)
        {
            _moves.AddRange(MemoryMarshal.Cast<byte, Move>(message.Span));
            return _moves;
        }

        foreach (ShortMove move in MemoryMarshal.Cast<byte, ShortMove>(message.Span))
        {
            _moves.Add(new(move.Vertex, move.Target, LinksToOwn: 0, move.LinksGained));
        }

        return _moves;
    }

    /// <summary>Silos of different releases exchange these, so the layout must stay.</summary>
    private readonly record struct ShortMove(int Vertex, int Target, long LinksGained);
}

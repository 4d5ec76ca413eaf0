using System.Runtime.InteropServices;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Events;

/// <summary>
/// For rules under which one row of a pair gives the weight. A row that is beaten by one no older can never win, so a pair keeps
/// only a chain of contenders, from the oldest, which wins now, to the newest. For weights in random order it has log n links.
/// </summary>
/// <param name="latestWins">Otherwise the heaviest does.</param>
internal sealed class PairWinners(bool latestWins) : IPairWeights
{
    private const int None = -1;
    private const int BytesPerPair = 24;
    private const int BytesPerContender = 24;

    private readonly Dictionary<VertexPair, int> _oldest = [];
    private readonly List<Contender> _contenders = [];
    private int _firstFree = None;

    public long Bytes => ((long)BytesPerPair * _oldest.Capacity) + ((long)BytesPerContender * _contenders.Capacity);

    public bool IsPrecise => true;

    public IEnumerable<VertexPair> Pairs => _oldest.Keys;

    public double this[VertexPair pair] => _oldest.TryGetValue(pair, out int winner) ? _contenders[winner].Weight : 0;

    public void Add(TimedRow row)
    {
        // Room is made first, as the references below must not move.
        _contenders.EnsureCapacity(_contenders.Count + 1);
        ref int link = ref CollectionsMarshal.GetValueRefOrAddDefault(_oldest, VertexPair.Of(row), out bool exists);
        link = exists ? link : None;
        while (link != None)
        {
            ref Contender other = ref CollectionsMarshal.AsSpan(_contenders)[link];
            if (other.Time <= row.Time && (latestWins || other.Weight <= row.Weight))
            {
                link = Free(link);
            }
            else if (other.Time < row.Time)
            {
                link = ref other.Next;
            }
            else if (latestWins || other.Weight >= row.Weight)
            {
                return;
            }
            else
            {
                break;
            }
        }

        link = Allocate(new() { Time = row.Time, Weight = row.Weight, Next = link });
    }

    public void Expire(TimedRow row)
    {
        VertexPair pair = VertexPair.Of(row);
        if (!_oldest.Remove(pair, out int oldest))
        {
            return;
        }

        while (oldest != None && _contenders[oldest].Time <= row.Time)
        {
            oldest = Free(oldest);
        }

        if (oldest != None)
        {
            _oldest[pair] = oldest;
        }
    }

    private int Allocate(Contender contender)
    {
        if (_firstFree == None)
        {
            _contenders.Add(contender);
            return _contenders.Count - 1;
        }

        int place = _firstFree;
        _firstFree = _contenders[place].Next;
        _contenders[place] = contender;
        return place;
    }

    /// <summary>Returns the one that came after it.</summary>
    private int Free(int place)
    {
        int next = _contenders[place].Next;
        _contenders[place] = new() { Next = _firstFree };
        _firstFree = place;
        return next;
    }

    private struct Contender
    {
        public long Time;
        public double Weight;
        public int Next;
    }
}

using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// Random simple graphs with given degrees, made in place. A stub is one end of an edge to be.
/// The array first holds the stubs, two to an element, and then <see cref="EdgeKey"/>s.
/// </summary>
internal sealed class StubMatching
{
    private const int PoorRounds = 8;
    private const int StepsForOnePair = 2000;
    private const int StepsPerEdge = 20;
    private const int Lookahead = 8;

    private readonly Memory<long> _edges;
    private readonly EdgeSet _present;
    private readonly RandomStream _random;
    private readonly int[]? _groupOf;
    private int _count;

    private StubMatching(Memory<long> edges, RandomStream random, int[]? groupOf)
    {
        _edges = edges;
        _present = new(edges.Length);
        _random = random;
        _groupOf = groupOf;
    }

    /// <summary>
    /// Pairs the stubs at random. Those that find no partner leave gaps, and the result says whether there are none.
    /// </summary>
    /// <param name="edges">Has room for half the sum of the degrees, rounded down.</param>
    /// <param name="groupOf">If given, no edge may lie within a group.</param>
    public static bool PairStubs(
        Memory<long> edges, IEnumerable<int> vertices, Func<int, int> degreeOf, RandomStream random, int[]? groupOf = null)
    {
        Span<int> stubs = MemoryMarshal.Cast<long, int>(edges.Span);
        foreach (int vertex in vertices)
        {
            int degree = Math.Min(degreeOf(vertex), stubs.Length);
            stubs[..degree].Fill(vertex);
            stubs = stubs[degree..];
        }

        StubMatching matching = new(edges, random, groupOf);
        matching.PairInRounds();
        matching.PlaceTheRest();
        edges.Span[matching._count..].Clear();
        return matching._count == edges.Length;
    }

    /// <summary>
    /// Tries so often to exchange the ends of two random edges. In the limit, all simple graphs with these degrees are
    /// equally likely.
    /// </summary>
    public static void SwapEdges(Span<long> edges, long attempts, RandomStream random)
    {
        EdgeSet present = new(edges.Length);
        foreach (long edge in edges)
        {
            present.Add(edge);
        }

        for (long attempt = 0; attempt < attempts && edges.Length > 1; attempt++)
        {
            int first = random.Below(edges.Length);
            int second = random.Below(edges.Length);
            (int a, int b) = EdgeKey.Ends(edges[first]);
            (int c, int d) = EitherWay(edges[second], random);
            long one = EdgeKey.Of(a, c);
            long other = EdgeKey.Of(b, d);
            present.Prefetch(other);
            present.Prefetch(edges[first]);
            present.Prefetch(edges[second]);
            if (a != c && b != d && !present.Contains(one) && !present.Contains(other))
            {
                Replace(ref edges[first], one, present);
                Replace(ref edges[second], other, present);
            }
        }
    }

    private static (int, int) EitherWay(long edge, RandomStream random)
    {
        (int low, int high) = EdgeKey.Ends(edge);
        return random.Below(2) == 0 ? (low, high) : (high, low);
    }

    private static void Replace(ref long edge, long next, EdgeSet present)
    {
        present.Remove(edge);
        present.Add(next);
        edge = next;
    }

    /// <summary>Pairs that would be loops or repeats are shuffled again, for as long as that places many of them.</summary>
    private void PairInRounds()
    {
        Span<long> pairs = _edges.Span;
        for (int poor = 0; poor < PoorRounds && _count < pairs.Length;)
        {
            int before = _count;
            _random.Shuffle(MemoryMarshal.Cast<long, int>(pairs[before..]));
            for (int place = before; place < pairs.Length; place++)
            {
                (int soon, int itsPartner) = EdgeKey.Ends(pairs[Math.Min(place + Lookahead, pairs.Length - 1)]);
                _present.Prefetch(EdgeKey.Of(soon, itsPartner));
                if (_groupOf is not null)
                {
                    Prefetch.Element(_groupOf, soon);
                    Prefetch.Element(_groupOf, itsPartner);
                }

                (int one, int other) = EdgeKey.Ends(pairs[place]);
                TryLink(one, other, place);
            }

            poor += _count - before <= (pairs.Length - before) / 10 ? 1 : 0;
        }
    }

    /// <summary>
    /// A stub takes over one end of a random edge, which frees the other end, until the two free stubs suit each other.
    /// </summary>
    private void PlaceTheRest()
    {
        Span<long> pairs = _edges.Span;
        long stepsLeft = StepsForOnePair + ((long)StepsPerEdge * pairs.Length);
        for (int place = _count; place < pairs.Length && _count > 0; place++)
        {
            (int one, int other) = EdgeKey.Ends(pairs[place]);
            for (int step = 0; step < StepsForOnePair && stepsLeft > 0; step++)
            {
                stepsLeft--;
                if (TryLink(one, other, place))
                {
                    break;
                }

                ref long edge = ref pairs[_random.Below(_count)];
                (int taken, int freed) = EitherWay(edge, _random);
                if (MayLink(one, taken) && !_present.Contains(EdgeKey.Of(one, taken)))
                {
                    Replace(ref edge, EdgeKey.Of(one, taken), _present);
                    one = freed;
                }

                (one, other) = (other, one);
            }
        }
    }

    private bool MayLink(int one, int other) => _groupOf is null ? one != other : _groupOf[one] != _groupOf[other];

    /// <summary>Edges gather at the front of the array, and the pair that was in the way takes the place of this one.</summary>
    private bool TryLink(int one, int other, int place)
    {
        if (!MayLink(one, other) || !_present.Add(EdgeKey.Of(one, other)))
        {
            return false;
        }

        Span<long> pairs = _edges.Span;
        pairs[place] = pairs[_count];
        pairs[_count++] = EdgeKey.Of(one, other);
        return true;
    }
}

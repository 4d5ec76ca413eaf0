using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Merging;

/// <summary>
/// Merges, again and again, the two linked communities that raise modularity most. Gains are whole numbers and ties go by a hash of an edge,
/// so the next merge follows from the communities alone, however they were reached.
/// A link plays at its larger end. When the other end grows its gain only falls, so it is corrected only if it comes to the top.
/// </summary>
internal sealed class Merger
{
    private const string Saved = "merges";

    private readonly Link[] _links;
    private readonly long[] _volumes;
    private readonly LinkTable _table;
    private readonly Tournaments _tournaments;
    private readonly PriorityQueue<int, Bid> _queue = new();

    // The one entry of each community in the queue that counts. It is never below the community's best link.
    private readonly Bid[] _bids;

    // Each community has a chain of the ends of its links, some of them dead. Link i has the ends 2i and 2i + 1.
    private readonly (int Head, int Length)[] _chains;
    private readonly int[] _nextEnd;

    private Merger(JobContext job, EdgeList graph, List<int> done)
    {
        (_links, _nextEnd) = (LargeArrays.Cleared<Link>(graph.Edges.Length), LargeArrays.Uninitialized<int>(checked(2 * graph.Edges.Length)));
        (_volumes, _bids, _chains) = (new long[graph.Vertices], new Bid[graph.Vertices], new (int, int)[graph.Vertices]);
        (_table, _tournaments) = (new(_links), new(_links, _volumes, graph.Volume, job.RandomSeed));
        Array.Fill(_bids, Bid.None);
        UnionForest forest = new(graph.Vertices);
        done.ForEach(edge => forest.Unite(graph.Edges[edge].First, graph.Edges[edge].Second));
        for (int vertex = 0; vertex < graph.Vertices; vertex++)
        {
            _volumes[forest.Find(vertex)] += graph.Strengths[vertex];
        }

        for (int link = 0; link < _links.Length; link++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            (int first, int second) = (forest.Find(graph.Edges[link].First), forest.Find(graph.Edges[link].Second));
            if (first != second)
            {
                _links[link] = new() { Weight = graph.Edges[link].Weight, Owner = first, Other = second, Edge = link };
                Connect(link);
                Chain(first, 2 * link);
                Chain(second, (2 * link) + 1);
            }
        }

        for (int community = 0; community < graph.Vertices; community++)
        {
            Offer(community);
        }
    }

    /// <summary>The bytes needed beside the edges.</summary>
    public static long EstimateMemory(long vertices, long edges) => (300 * vertices) + (90 * edges);

    /// <summary>For each merge in turn, an edge between its two communities. Goes on from the job's state.</summary>
    /// <param name="onlyGains">Whether to stop when modularity would no longer rise, and not when each component is one community.</param>
    public static List<int> Run(JobContext job, EdgeList graph, bool onlyGains)
    {
        job.Report("merging", 0);
        List<int> merges = [.. job.State.Get<int>(Saved) ?? []];
        Merger merger = new(job, graph, merges);
        int stride = Math.Clamp(graph.Vertices / 8, 1, 1024);
        while (merger.TakeBest(job.Cancellation) is >= 0 and int link && (!onlyGains || merger._tournaments.Gain(merger._links[link]) > 0))
        {
            merges.Add(merger._links[link].Edge);
            merger.Merge(link);
            if (merges.Count % stride == 0)
            {
                job.Report("merging", (double)merges.Count / graph.Vertices);
                job.OfferCheckpoint(atPhaseBoundary: true, checkpoint => checkpoint.Set(Saved, merges.ToArray()));
            }
        }

        return merges;
    }

    /// <summary>The link of the highest gain, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeBest(CancellationToken cancellation)
    {
        while (_queue.TryDequeue(out int community, out Bid bid))
        {
            cancellation.ThrowIfCancellationRequested();
            if (bid != _bids[community])
            {
                continue;
            }

            _bids[community] = Bid.None;
            int link;
            while ((link = _tournaments.Winner(community)) >= 0 && _links[link].OtherVolume != _volumes[_links[link].Other])
            {
                if (Refresh(link) is var owner && owner != community)
                {
                    Offer(owner);
                }
            }

            if (link >= 0 && BidOf(link) == bid)
            {
                return link;
            }

            Offer(community);
        }

        return -1;
    }

    /// <summary>The community with the shorter chain hands its links over, so a link moves O(log n) times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(int joining)
    {
        (int kept, int absorbed) = (_links[joining].Owner, _links[joining].Other);
        (kept, absorbed) = _chains[kept].Length >= _chains[absorbed].Length ? (kept, absorbed) : (absorbed, kept);
        _tournaments.Drop(absorbed);
        _volumes[kept] += _volumes[absorbed];
        _tournaments.Advance(kept);
        for ((int end, int left) = _chains[absorbed]; left > 0; left--)
        {
            (int link, int next) = (end / 2, _nextEnd[end]);
            ref Link moving = ref _links[link];
            if (moving.Weight > 0)
            {
                _table.Remove(link);
                if (moving.Owner != absorbed)
                {
                    _tournaments.Remove(link);
                }

                (moving.Owner, moving.Other) = (kept, moving.Owner ^ moving.Other ^ absorbed);
                if (link == joining)
                {
                    moving.Weight = 0;
                }
                else if (Connect(link) is var owner && owner != kept)
                {
                    Offer(owner);
                }

                Chain(kept, end);
            }

            end = next;
        }

        Offer(kept);
    }

    /// <summary>Enters a link, or adds it to the one that has the same ends. Returns the owner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Connect(int link)
    {
        int standing = _table.FindOrAdd(link);
        if (standing == link)
        {
            return Enter(link);
        }

        ref Link sum = ref _links[standing], part = ref _links[link];
        (sum.Weight, sum.Edge, part.Weight) = (sum.Weight + part.Weight, _tournaments.Luck(part) > _tournaments.Luck(sum) ? part.Edge : sum.Edge, 0);
        return Refresh(standing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Refresh(int link)
    {
        ref Link stale = ref _links[link];
        if (_volumes[stale.Other] > _volumes[stale.Owner])
        {
            _tournaments.Remove(link);
            return Enter(link);
        }

        stale.OtherVolume = _volumes[stale.Other];
        _tournaments.Replay(link);
        return stale.Owner;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Enter(int link)
    {
        ref Link entering = ref _links[link];
        if (_volumes[entering.Other] > _volumes[entering.Owner])
        {
            (entering.Owner, entering.Other) = (entering.Other, entering.Owner);
        }

        entering.OtherVolume = _volumes[entering.Other];
        _tournaments.Add(link);
        return entering.Owner;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Chain(int community, int end)
    {
        if (_links[end / 2].Weight > 0)
        {
            (_nextEnd[end], _chains[community]) = (_chains[community].Head, (end, _chains[community].Length + 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int community)
    {
        if (_tournaments.Winner(community) is >= 0 and int link && BidOf(link) is var bid && bid.CompareTo(_bids[community]) < 0)
        {
            _queue.Enqueue(community, _bids[community] = bid);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bid BidOf(int link) => new(_tournaments.Gain(_links[link]), _tournaments.Luck(_links[link]));

    /// <summary>The better comes first.</summary>
    private readonly record struct Bid(Int128 Gain, ulong Luck) : IComparable<Bid>
    {
        public static Bid None => new(Int128.MinValue, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int CompareTo(Bid other) => Gain == other.Gain ? other.Luck.CompareTo(Luck) : Gain > other.Gain ? -1 : 1;
    }
}

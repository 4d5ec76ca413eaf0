using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Merging;

/// <summary>
/// Merges, again and again, the two adjacent communities that raise modularity most. Gains are whole numbers and ties
/// go by a hash of an edge, so the next merge follows from the communities alone, however they were reached. Each pair
/// of adjacent communities is owned by the larger of the two. When the other one grows, the pair's gain only falls, so
/// it is corrected only if it comes to the top.
/// </summary>
internal sealed class Agglomeration
{
    private const string Saved = "merges";

    private readonly CommunityPair[] _pairs;
    private readonly long[] _volumes;
    private readonly PairTable _table;
    private readonly KineticTournaments _tournaments;
    private readonly PriorityQueue<int, MergePriority> _queue = new();

    // The one entry of each community in the queue that counts. It is never below the community's best pair.
    private readonly MergePriority[] _priorities;

    // Each community has a linked list of the ends of its pairs, including pairs that have gone. Pair i has the ends 2i
    // and 2i + 1.
    private readonly (int Head, int Length)[] _chains;
    private readonly int[] _nextEnd;

    private Agglomeration(JobContext job, EdgeList graph, List<int> done)
    {
        _pairs = LargeArrays.Cleared<CommunityPair>(graph.Edges.Length);
        _nextEnd = LargeArrays.Uninitialized<int>(checked(2 * graph.Edges.Length));
        _volumes = new long[graph.Vertices];
        _priorities = new MergePriority[graph.Vertices];
        _chains = new (int, int)[graph.Vertices];
        _table = new(_pairs);
        _tournaments = new(_pairs, _volumes, graph.Volume, job.RandomSeed);
        Array.Fill(_priorities, MergePriority.None);
        UnionForest forest = new(graph.Vertices);
        done.ForEach(edge => forest.Unite(graph.Edges[edge].First, graph.Edges[edge].Second));
        for (int vertex = 0; vertex < graph.Vertices; vertex++)
        {
            _volumes[forest.Find(vertex)] += graph.Strengths[vertex];
        }

        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            int first = forest.Find(graph.Edges[pair].First);
            int second = forest.Find(graph.Edges[pair].Second);
            if (first != second)
            {
                _pairs[pair] = new() { Weight = graph.Edges[pair].Weight, Owner = first, Other = second, Edge = pair };
                Connect(pair);
                AddToChain(first, 2 * pair);
                AddToChain(second, (2 * pair) + 1);
            }
        }

        for (int community = 0; community < graph.Vertices; community++)
        {
            EnqueueBestPair(community);
        }
    }

    /// <summary>The bytes needed beside the edges.</summary>
    public static long EstimateMemory(long vertices, long edges) => (300 * vertices) + (90 * edges);

    /// <summary>For each merge in turn, an edge between its two communities. Goes on from the job's state.</summary>
    /// <param name="onlyGains">Whether to stop when modularity would no longer rise, and not when each component is one
    /// community.</param>
    public static List<int> Run(JobContext job, EdgeList graph, bool onlyGains)
    {
        job.Report("merging", 0);
        List<int> merges = [.. job.State.Get<int>(Saved) ?? []];
        Agglomeration agglomeration = new(job, graph, merges);
        int stride = Math.Clamp(graph.Vertices / 8, 1, 1024);
        while (true)
        {
            int pair = agglomeration.TakeBest(job.Cancellation);
            if (pair < 0 || (onlyGains && agglomeration.PriorityOf(pair).Gain <= 0))
            {
                return merges;
            }

            merges.Add(agglomeration._pairs[pair].Edge);
            agglomeration.Merge(pair);
            if (merges.Count % stride == 0)
            {
                job.Report("merging", (double)merges.Count / graph.Vertices);
                job.OfferCheckpoint(atPhaseBoundary: true, checkpoint => checkpoint.Set(Saved, merges.ToArray()));
            }
        }
    }

    /// <summary>The pair of the highest gain, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeBest(CancellationToken cancellation)
    {
        while (_queue.TryDequeue(out int community, out MergePriority priority))
        {
            cancellation.ThrowIfCancellationRequested();
            if (priority != _priorities[community])
            {
                continue;
            }

            _priorities[community] = MergePriority.None;
            int pair = _tournaments.Winner(community);
            while (pair >= 0 && _pairs[pair].OtherVolume != _volumes[_pairs[pair].Other])
            {
                int owner = Refresh(pair);
                if (owner != community)
                {
                    EnqueueBestPair(owner);
                }

                pair = _tournaments.Winner(community);
            }

            if (pair >= 0 && PriorityOf(pair) == priority)
            {
                return pair;
            }

            EnqueueBestPair(community);
        }

        return -1;
    }

    /// <summary>The community with the shorter chain hands its pairs over, so a pair moves O(log n) times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(int joining)
    {
        int kept = _pairs[joining].Owner;
        int absorbed = _pairs[joining].Other;
        if (_chains[kept].Length < _chains[absorbed].Length)
        {
            (kept, absorbed) = (absorbed, kept);
        }

        _tournaments.Drop(absorbed);
        _volumes[kept] += _volumes[absorbed];
        _tournaments.Advance(kept);
        for ((int end, int left) = _chains[absorbed]; left > 0; left--)
        {
            int pair = end / 2;
            int next = _nextEnd[end];
            ref CommunityPair moving = ref _pairs[pair];
            if (moving.Weight > 0)
            {
                _table.Remove(pair);
                if (moving.Owner != absorbed)
                {
                    _tournaments.Remove(pair);
                }

                moving.Other = moving.Owner == absorbed ? moving.Other : moving.Owner;
                moving.Owner = kept;
                if (pair == joining)
                {
                    moving.Weight = 0;
                }
                else
                {
                    int owner = Connect(pair);
                    if (owner != kept)
                    {
                        EnqueueBestPair(owner);
                    }
                }

                AddToChain(kept, end);
            }

            end = next;
        }

        EnqueueBestPair(kept);
    }

    /// <summary>Enters a pair, or adds it to the one that has the same ends. Returns the owner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Connect(int pair)
    {
        int existing = _table.FindOrAdd(pair);
        if (existing == pair)
        {
            return GiveToLargerEnd(pair);
        }

        ref CommunityPair sum = ref _pairs[existing];
        ref CommunityPair part = ref _pairs[pair];
        sum.Edge = _tournaments.TieBreak(part) > _tournaments.TieBreak(sum) ? part.Edge : sum.Edge;
        sum.Weight += part.Weight;
        part.Weight = 0;
        return Refresh(existing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Refresh(int pair)
    {
        ref CommunityPair stale = ref _pairs[pair];
        if (_volumes[stale.Other] > _volumes[stale.Owner])
        {
            _tournaments.Remove(pair);
            return GiveToLargerEnd(pair);
        }

        stale.OtherVolume = _volumes[stale.Other];
        _tournaments.Replay(pair);
        return stale.Owner;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GiveToLargerEnd(int pair)
    {
        ref CommunityPair entering = ref _pairs[pair];
        if (_volumes[entering.Other] > _volumes[entering.Owner])
        {
            (entering.Owner, entering.Other) = (entering.Other, entering.Owner);
        }

        entering.OtherVolume = _volumes[entering.Other];
        _tournaments.Add(pair);
        return entering.Owner;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToChain(int community, int end)
    {
        if (_pairs[end / 2].Weight > 0)
        {
            _nextEnd[end] = _chains[community].Head;
            _chains[community] = (end, _chains[community].Length + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnqueueBestPair(int community)
    {
        int pair = _tournaments.Winner(community);
        if (pair < 0)
        {
            return;
        }

        MergePriority priority = PriorityOf(pair);
        if (priority.CompareTo(_priorities[community]) < 0)
        {
            _priorities[community] = priority;
            _queue.Enqueue(community, priority);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MergePriority PriorityOf(int pair) => new(_tournaments.Gain(_pairs[pair]), _tournaments.TieBreak(_pairs[pair]));

    /// <summary>The better comes first.</summary>
    private readonly record struct MergePriority(Int128 Gain, ulong TieBreak) : IComparable<MergePriority>
    {
        public static MergePriority None => new(Int128.MinValue, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int CompareTo(MergePriority other)
        {
            if (Gain == other.Gain)
            {
                return other.TieBreak.CompareTo(TieBreak);
            }

            return Gain > other.Gain ? -1 : 1;
        }
    }
}

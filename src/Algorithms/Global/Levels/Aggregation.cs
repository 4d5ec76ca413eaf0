using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// The aggregation phase of Louvain and Leiden: makes the coarse graph whose vertices are groups of a fine graph's vertices.
/// A group's strength and size are the sums of its members'. The edge between two groups weighs as much as all edges between their members.
/// <para>Each worker adds up its own rows by group, and sends the sums to the group's owner. That goes a batch of groups at a time,
/// so that no worker holds more than its shares of the two graphs and one batch.</para>
/// </summary>
internal sealed class Aggregation(JobContext job, LevelScratch scratch)
{
    public const long ArcsPerBatch = 1 << 19;

    private readonly ConcurrentStack<int[]> _slabPool = [];
    private BatchMessage[]? _messages;

    /// <summary>Whether rows may repeat neighbours to save memory, which only local moving and aggregation allow for.</summary>
    public bool MayRepeatNeighbours { get; init; }

    /// <summary>For a caller that aggregates only once, and so has no scratch arrays to reuse.</summary>
    public static LevelGraph Once(JobContext job, LevelGraph fine, int[] groupOf, int groups) =>
        new Aggregation(job, new(job.Threads.Count)).Run(fine, groupOf, groups);

    /// <param name="groupOf">Each fine vertex's group, from 0 to just under <paramref name="groups"/>.</param>
    public LevelGraph Run(LevelGraph fine, int[] groupOf, int groups)
    {
        Team team = job.Team;
        int[] shares = fine.IsSmall ? LevelGraph.AllToLeader(groups, team) : ShareOut(groupOf, groups, team.Size);
        WeightWords weights = fine.Rows.Weights == WeightWords.Two || fine.Volume > uint.MaxValue ? WeightWords.Two : WeightWords.One;
        long mostArcs = Math.Min(fine.Arcs, (long)groups * groups);
        RowStore rows = new(shares[team.Rank], shares[team.Rank + 1], weights, mostArcs, job.Threads.Count, _slabPool);

        // A group's cut is the weight of its row. Edges inside a group are in no row, and count only in its strength.
        long[] ownCuts = LargeArrays.Uninitialized<long>(rows.End - rows.First);
        if (team.Size == 1 && LinkMatrix.Suits(fine, groups, job.Threads.Count))
        {
            LinkMatrix.Aggregate(job.Threads, fine.Rows, groupOf, rows, ownCuts);
        }
        else
        {
            AddRows(fine, groupOf, shares, rows, ownCuts);
        }

        long arcs = team.Sum(rows.Arcs);
        long cut = team.Sum(ownCuts.Sum());
        bool isSmall = arcs + groups <= job.LargestSmallGraph;
        LevelGraph coarse = new(rows, shares, Labels.Sums(fine.Strengths, groupOf, groups), fine.Volume, arcs, cut, isSmall)
        {
            OwnCuts = ownCuts,
            Sizes = fine.IsOriginal ? Labels.Sizes(groupOf, groups) : Labels.Sums(fine.Sizes, groupOf, groups),
            FirstSideStrengths = fine.FirstSideStrengths is { } onFirstSide ? Labels.Sums(onFirstSide, groupOf, groups) : null,
            IsOriginal = false,
            WeightScale = fine.WeightScale,
        };
        return coarse.IsSmall && !fine.IsSmall && team.Size > 1 ? GatherAtLeader(coarse) : coarse;
    }

    /// <summary>Lets go of the slabs and buffers that it keeps for the next run.</summary>
    public void Trim()
    {
        _slabPool.Clear();
        _messages = null;
    }

    /// <summary>Gives each worker a range of groups, with about as many members in each range.</summary>
    private static int[] ShareOut(int[] groupOf, int groups, int workers)
    {
        if (workers == 1)
        {
            return [0, groups];
        }

        long[] memberCounts = Labels.Sizes(groupOf, groups);
        int[] shares = new int[workers + 1];
        int group = 0;
        long members = 0;
        for (int rank = 1; rank <= workers; rank++)
        {
            while (members < (long)groupOf.Length * rank / workers)
            {
                members += memberCounts[group];
                group++;
            }

            shares[rank] = group;
        }

        return shares;
    }

    /// <summary>Stores this worker's share of the coarse rows, and the weight of each.</summary>
    private void AddRows(LevelGraph fine, int[] groupOf, int[] shares, RowStore coarse, long[] cuts)
    {
        int groups = shares[^1];
        int first = fine.Rows.First;
        int end = fine.Rows.End;
        ItemsByGroup members = new(groupOf, groups, first, end, scratch.ZeroedCounters(groups), scratch.Vertices(end - first));
        CoarseRowBuilder builder = new(fine.Rows, groupOf, members, coarse, cuts, scratch.LabelWeightsOfThreads(groups))
        {
            IsCompact = MayRepeatNeighbours && coarse.Weights == WeightWords.One && job.IsVeryLarge(fine.Arcs),
        };
        if (job.Team.Size == 1 || fine.IsSmall)
        {
            Chunks chunks = Chunks.Of(coarse.First, coarse.End, job.Threads);
            job.Threads.For(chunks.Count, (thread, chunk) => builder.Store(thread, chunks[chunk], []));
            return;
        }

        int batches = (int)(fine.Arcs / job.Team.Size / ArcsPerBatch) + 1;
        for (int batch = 0; batch < batches; batch++)
        {
            ExchangeBatch(builder, new(shares, batch, batches));
        }
    }

    /// <summary>Sends the others what this worker knows of their groups' rows, and stores its own groups' rows.</summary>
    private void ExchangeBatch(CoarseRowBuilder builder, Batch batch)
    {
        Team team = job.Team;
        _messages ??= [.. Enumerable.Range(0, team.Size).Select(_ => new BatchMessage())];
        job.Threads.For(team.Size * BatchMessage.Parts, (thread, item) =>
        {
            (int rank, int part) = Math.DivRem(item, BatchMessage.Parts);
            if (rank != team.Rank)
            {
                builder.Pack(thread, batch.GroupsOf(rank, part), _messages[rank].BeginPart(part));
            }
        });

        ReadOnlyMemory<byte>[] received = team.Exchange(Array.ConvertAll(_messages, message => message.ToBytes()));
        ReadOnlyMemory<byte>[] fromOthers = [.. received.Where((_, rank) => rank != team.Rank)];
        job.Threads.For(BatchMessage.Parts, (thread, part) =>
        {
            ReadOnlyMemory<byte>[] packed = Array.ConvertAll(fromOthers, message => BatchMessage.PartOf(message, part));
            builder.Store(thread, batch.GroupsOf(team.Rank, part), packed);
        });
    }

    /// <summary>The same graph with all rows at the leader. Each row travels as its length, its number of words and those words.</summary>
    private LevelGraph GatherAtLeader(LevelGraph graph)
    {
        List<int> own = [];
        for (int vertex = graph.Rows.First; vertex < graph.Rows.End; vertex++)
        {
            Row row = graph.Rows[vertex];
            own.AddRange(row.Length, row.Words.Length);
            own.AddRange(row.Words);
        }

        Team team = job.Team;
        long[] cuts = graph.GatherCuts(team);
        ReadOnlyMemory<byte>[] messages = new ReadOnlyMemory<byte>[team.Size];
        messages[0] = MemoryMarshal.AsBytes(own.AsSpan()).ToArray();
        int[] shares = LevelGraph.AllToLeader(graph.VertexCount, team);
        RowStore rows = new(shares[team.Rank], shares[team.Rank + 1], graph.Rows.Weights, graph.Arcs, threads: 1, _slabPool);
        int nextVertex = 0;
        foreach (ReadOnlyMemory<byte> message in team.Exchange(messages))
        {
            Span<int> words = MemoryMarshal.Cast<byte, int>(MemoryMarshal.AsMemory(message).Span);
            while (!words.IsEmpty)
            {
                Row row = new(words.Slice(2, words[1]), length: words[0]);
                rows.AddCopy(thread: 0, nextVertex, row);
                words = words[(2 + row.Words.Length)..];
                nextVertex++;
            }
        }

        graph.Rows.Recycle();
        return graph with { Rows = rows, Shares = shares, OwnCuts = team.Leads ? cuts : [] };
    }

    /// <summary>One of several equal slices of every worker's groups.</summary>
    private readonly record struct Batch(int[] Shares, int Number, int Batches)
    {
        public (int First, int End) GroupsOf(int rank, int part) => (StartOf(rank, part), StartOf(rank, part + 1));

        private int StartOf(int rank, int part)
        {
            long groups = Shares[rank + 1] - Shares[rank];
            long partsBefore = ((long)Number * BatchMessage.Parts) + part;
            return Shares[rank] + (int)(groups * partsBefore / ((long)Batches * BatchMessage.Parts));
        }
    }
}

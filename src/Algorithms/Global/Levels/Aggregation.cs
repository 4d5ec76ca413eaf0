using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// Makes the graph whose vertices are groups of a finer one. Each worker adds up its own rows by group, and sends the sums to the group's owner,
/// a batch of groups at a time, so that no worker holds more than its shares of the two graphs and one batch.
/// </summary>
internal sealed class Aggregation(JobContext job, Tally[] tallies, LevelScratch scratch)
{
    public const long ArcsPerBatch = 1 << 21;

    // Sender and receiver cut a batch alike, whatever their threads.
    private const int Parts = 64;

    private readonly ConcurrentStack<int[]> _pool = [];
    private readonly List<int>[] _parts = [.. Enumerable.Range(0, job.Team.Size * Parts).Select(_ => new List<int>())];
    private readonly byte[][] _messages = [.. Enumerable.Repeat<byte[]>([], job.Team.Size)];

    /// <summary>For a caller that aggregates only once, and so has no tallies to reuse.</summary>
    public static LevelGraph Once(JobContext job, LevelGraph fine, int[] groupOf, int groups) =>
        new Aggregation(job, [.. Enumerable.Range(0, job.Threads.Count).Select(_ => new Tally())], new()).Aggregate(fine, groupOf, groups);

    public LevelGraph Aggregate(LevelGraph fine, int[] groupOf, int groups)
    {
        (Team team, int threads) = (job.Team, job.Threads.Count);
        int[] shares = fine.IsSmall ? LevelGraph.AllToLeader(groups, team) : ShareOut(groupOf, groups, team.Size);
        WeightWords weights = fine.Rows.Weights == WeightWords.Two || fine.Volume > uint.MaxValue ? WeightWords.Two : WeightWords.One;
        RowStore rows = new(shares[team.Rank], shares[team.Rank + 1], weights, Math.Min(fine.Arcs, (long)groups * groups), threads, _pool);
        long[] strengths = AddStrengths(fine, groupOf, groups);
        long cut = team.Size == 1 && LinkMatrix.Suits(fine, groups, threads)
            ? LinkMatrix.Aggregate(job.Threads, fine.Rows, groupOf, groups, rows)
            : AddRows(fine, groupOf, shares, rows);
        long arcs = team.Sum(rows.Arcs);
        LevelGraph coarse = new(rows, shares, strengths, fine.Volume, arcs, team.Sum(cut), arcs + groups <= job.LargestSmallGraph);
        return coarse.IsSmall && !fine.IsSmall && team.Size > 1 ? coarse.GatherAtLeader(team, _pool) : coarse;
    }

    private static (int First, int End) Slice(int first, int end, long part, long parts) =>
        (first + (int)((end - first) * part / parts), first + (int)((end - first) * (part + 1) / parts));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] AddStrengths(LevelGraph fine, int[] groupOf, int groups)
    {
        (long[] strengths, long[] sums) = (fine.Strengths, LargeArrays.Cleared<long>(groups));
        for (int vertex = 0; vertex < groupOf.Length; vertex++)
        {
            sums[groupOf[vertex]] += strengths[vertex];
        }

        return sums;
    }

    /// <summary>Ranges of groups with about as many members each.</summary>
    private static int[] ShareOut(int[] groupOf, int groups, int workers)
    {
        if (workers == 1)
        {
            return [0, groups];
        }

        int[] sizes = new int[groups], shares = new int[workers + 1];
        foreach (int group in groupOf)
        {
            sizes[group]++;
        }

        for (int rank = 1, group = 0, members = 0; rank <= workers; shares[rank++] = group)
        {
            while (members < (long)groupOf.Length * rank / workers)
            {
                members += sizes[group++];
            }
        }

        return shares;
    }

    /// <summary>Stores this worker's share of the coarse rows, and returns their weight.</summary>
    private long AddRows(LevelGraph fine, int[] groupOf, int[] shares, RowStore coarse)
    {
        (int groups, int workers, long cut) = (shares[^1], job.Team.Size, 0);
        Array.ForEach(tallies, tally => tally.Begin(groups));
        (int first, int end) = (fine.Rows.First, fine.Rows.End);
        ItemsByGroup members = new(groupOf, groups, first, end, scratch.ZeroedCounters(groups + 1), scratch.Vertices(end - first));
        Pass pass = new(fine.Rows, groupOf, members, coarse);
        if (workers == 1 || fine.IsSmall)
        {
            Chunks chunks = Chunks.Of(coarse.First, coarse.End, job.Threads);
            job.Threads.For(chunks.Count, (thread, chunk) => Interlocked.Add(ref cut, pass.Complete(thread, tallies[thread], chunks[chunk], [])));
            return cut;
        }

        for (int batch = 0, batches = (int)(fine.Arcs / workers / ArcsPerBatch) + 1; batch < batches; batch++)
        {
            cut += RunBatch(pass, (rank, part) => Slice(shares[rank], shares[rank + 1], (batch * Parts) + part, batches * Parts));
        }

        return cut;
    }

    /// <summary>A message starts with the end of each of its parts.</summary>
    private long RunBatch(Pass pass, Func<int, int, (int First, int End)> slice)
    {
        Team team = job.Team;
        job.Threads.For(_parts.Length, (thread, item) =>
        {
            _parts[item].Clear();
            if (item / Parts != team.Rank)
            {
                pass.Pack(tallies[thread], slice(item / Parts, item % Parts), _parts[item]);
            }
        });

        ReadOnlyMemory<byte>[] received =
            team.Exchange([.. Enumerable.Range(0, team.Size).Select(rank => Join(_parts.AsSpan(rank * Parts, Parts), ref _messages[rank]))]);
        long cut = 0;
        job.Threads.For(Parts, (thread, part) =>
        {
            ReadOnlyMemory<byte>[] sums = [.. received.Where((_, rank) => rank != team.Rank).Select(message => PartOf(message, part))];
            Interlocked.Add(ref cut, pass.Complete(thread, tallies[thread], slice(team.Rank, part), sums));
        });
        return cut;
    }

    private static ReadOnlyMemory<byte> Join(ReadOnlySpan<List<int>> parts, ref byte[] buffer)
    {
        int end = parts.Length, length = sizeof(int) * (parts.Length + parts.ToArray().Sum(part => part.Count));
        buffer = buffer.Length >= length ? buffer : GC.AllocateUninitializedArray<byte>(length + (length / 4));
        Span<int> words = MemoryMarshal.Cast<byte, int>(buffer.AsSpan());
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part].CopyTo(words[end..]);
            words[part] = end += parts[part].Count;
        }

        return buffer.AsMemory(0, length);
    }

    private static ReadOnlyMemory<byte> PartOf(ReadOnlyMemory<byte> message, int part)
    {
        ReadOnlySpan<int> ends = MemoryMarshal.Cast<byte, int>(message.Span);
        return message[(sizeof(int) * (part == 0 ? Parts : ends[part - 1]))..(sizeof(int) * ends[part])];
    }

    private sealed class Pass(RowStore fine, int[] groupOf, ItemsByGroup members, RowStore coarse)
    {
        /// <summary>Writes, for each group, the length of this worker's part of its row, and that part.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Pack(Tally tally, (int First, int End) groups, List<int> words)
        {
            for (int group = groups.First; group < groups.End; group++)
            {
                AddMembers(tally, group);
                tally.Drop(group);
                (int start, int length) = (words.Count, tally.Count);
                CollectionsMarshal.SetCount(words, start + 1 + Row.SizeOf(length, coarse.Weights));
                words[start] = length;
                tally.Drain(new(CollectionsMarshal.AsSpan(words)[(start + 1)..], length));
            }
        }

        /// <summary>Stores the groups' rows, from this worker's members and what the others have packed. Returns their weight.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public long Complete(int thread, Tally tally, (int First, int End) groups, ReadOnlyMemory<byte>[] packed)
        {
            long weight = 0;
            for (int group = groups.First; group < groups.End; group++)
            {
                AddMembers(tally, group);
                foreach (ref ReadOnlyMemory<byte> rest in packed.AsSpan())
                {
                    Span<int> words = MemoryMarshal.Cast<byte, int>(MemoryMarshal.AsMemory(rest).Span);
                    int size = Row.SizeOf(words[0], coarse.Weights);
                    tally.AddLabelled(new(words.Slice(1, size), words[0]));
                    rest = rest[(sizeof(int) * (1 + size))..];
                }

                tally.Drop(group);
                weight += tally.Drain(coarse.Add(thread, group, tally.Count));
            }

            return weight;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddMembers(Tally tally, int group)
        {
            ReadOnlySpan<int> all = members.All.AsSpan(0, fine.End - fine.First);
            for (int next = members.Starts[group], end = members.Starts[group + 1]; next < end; next++)
            {
                fine.LookAhead(all, next, groupOf);
                tally.Add(fine[all[next]], groupOf);
            }
        }
    }
}

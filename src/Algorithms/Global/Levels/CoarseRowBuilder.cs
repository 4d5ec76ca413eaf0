using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>Makes the row of a group by adding up its members' rows, with each neighbour replaced by its group.</summary>
/// <param name="members">This worker's fine vertices.</param>
/// <param name="cuts">Gets the weight of each row that this worker stores.</param>
internal sealed class CoarseRowBuilder(
    RowStore fine, int[] groupOf, ItemsByGroup members, RowStore coarse, long[] cuts, LabelWeights[] ofThreads)
{
    private readonly int[][] _draftsOfThreads = Array.ConvertAll(ofThreads, _ => Array.Empty<int>());

    /// <summary>Whether rows are stored by <see cref="RowStore.AddCompactly"/>.</summary>
    public bool IsCompact { get; init; }

    /// <summary>Writes this worker's part of each group's row for the group's owner: its length, and then its words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(int thread, (int First, int End) groups, List<int> words)
    {
        LabelWeights sums = ofThreads[thread];
        for (int group = groups.First; group < groups.End; group++)
        {
            AddMembers(sums, group);
            sums.Remove(group);
            words.Add(sums.Count);
            int start = words.Count;
            CollectionsMarshal.SetCount(words, start + Row.SizeOf(sums.Count, coarse.Weights));
            sums.Drain(new(words.AsSpan()[start..], sums.Count));
        }
    }

    /// <summary>Stores the groups' rows, from this worker's members and what each other worker has packed.</summary>
    public void Store(int thread, (int First, int End) groups, ReadOnlyMemory<byte>[] packed)
    {
        LabelWeights sums = ofThreads[thread];
        for (int group = groups.First; group < groups.End; group++)
        {
            AddMembers(sums, group);
            foreach (ref ReadOnlyMemory<byte> unread in packed.AsSpan())
            {
                sums.AddLabelled(ReadRow(ref unread));
            }

            // The edges inside a group count only in its strength.
            sums.Remove(group);
            cuts[group - coarse.First] = IsCompact ? StoreCompactly(thread, group) : sums.Drain(coarse.Add(thread, group, sums.Count));
        }
    }

    /// <summary>Returns the weight of the row.</summary>
    private long StoreCompactly(int thread, int group)
    {
        LabelWeights sums = ofThreads[thread];
        int words = Row.SizeOf(sums.Count, WeightWords.One);
        ref int[] buffer = ref _draftsOfThreads[thread];
        Scratch.Reserve(ref buffer, words);
        Row draft = new(buffer.AsSpan(0, words), sums.Count);
        long weight = sums.Drain(draft);
        coarse.AddCompactly(thread, group, draft, weight);
        return weight;
    }

    private Row ReadRow(ref ReadOnlyMemory<byte> unread)
    {
        Span<int> words = MemoryMarshal.Cast<byte, int>(MemoryMarshal.AsMemory(unread).Span);
        int length = words[0];
        int size = Row.SizeOf(length, coarse.Weights);
        unread = unread[(sizeof(int) * (1 + size))..];
        return new(words.Slice(1, size), length);
    }

    private void AddMembers(LabelWeights sums, int group)
    {
        ReadOnlySpan<int> vertices = members.All.AsSpan(0, fine.End - fine.First);
        int end = members.Starts[group + 1];
        for (int place = members.Starts[group]; place < end; place++)
        {
            RowPrefetcher.LoadAhead(fine, vertices, place, groupOf);
            sums.Add(fine[vertices[place]], groupOf);
        }
    }
}

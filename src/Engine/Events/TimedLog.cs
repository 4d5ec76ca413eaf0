using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Events;

/// <summary>Reads and extends a <see cref="StoredLog"/>. It keeps in memory only the segments that are expiring.</summary>
internal sealed class TimedLog<T>(StoredLog stored, IBlockStore blocks)
    where T : unmanaged, ITimed
{
    private const string Section = "entries";
    private const int LongestTail = 256;

    // Segments grow with the log, which keeps the list of them in the record short.
    private const int SegmentsAimedAt = 64;
    private const int ShortestFullSegment = 1 << 14;
    private const int LongestSegment = 1 << 20;

    private readonly Dictionary<LogSegment, T[]> _expiring = [];

    /// <summary>The log as it is to be committed.</summary>
    public StoredLog Stored => stored;

    public long Bytes => Unsafe.SizeOf<T>() * _expiring.Values.Sum(entries => (long)entries.Length);

    private T[] Tail => MemoryMarshal.Cast<byte, T>(stored.Tail).ToArray();

    /// <summary>How many entries a segment of a log of this length may have.</summary>
    public static int SegmentLength(long entries) => (int)Math.Clamp(entries / SegmentsAimedAt, ShortestFullSegment, LongestSegment);

    /// <summary>The entries after a time, a piece at a time. Those of equal times come in the order of their arrival.</summary>
    public async IAsyncEnumerable<ArraySegment<T>> ReadAfterAsync(long cutoff)
    {
        foreach (LogSegment segment in stored.Segments)
        {
            yield return Between(await ReadAsync(segment), cutoff, long.MaxValue);
        }

        yield return Array.FindAll(Tail, entry => entry.Time > cutoff);
    }

    /// <summary>Takes out the entries after one time and up to another, and returns them.</summary>
    /// <param name="lastCutoff">Entries up to this have expired before, though their segment may still be there.</param>
    public async Task<List<ArraySegment<T>>> ExpireAsync(long lastCutoff, long cutoff)
    {
        T[] tail = Tail;
        List<ArraySegment<T>> expired = [Array.FindAll(tail, entry => entry.Time <= cutoff)];
        foreach (LogSegment segment in stored.Segments.Where(segment => segment.Oldest <= cutoff && cutoff > lastCutoff))
        {
            _expiring[segment] = await ReadAsync(segment);
            expired.Add(Between(_expiring[segment], lastCutoff, cutoff));
        }

        Keep(Array.FindAll(stored.Segments, segment => segment.Newest > cutoff), Array.FindAll(tail, entry => entry.Time > cutoff));
        return expired;
    }

    /// <param name="cutoff">Entries up to this time have expired, and are left out of segments that are written again.</param>
    /// <param name="intend">Records a write before it begins.</param>
    public async Task AddAsync(T[] entries, long cutoff, Func<BlockWrite, Task> intend)
    {
        T[] pending = [.. Tail, .. entries];
        LogSegment[] segments = stored.Segments;
        if (pending.Length <= LongestTail)
        {
            Keep(segments, pending);
            return;
        }

        long[] sizes = Array.ConvertAll(segments, segment => (long)segment.Count);
        int kept = BinaryCarry.CountKept(sizes, pending.Length, SegmentLength(sizes.Sum()));
        List<T> joined = new((int)sizes[kept..].Sum() + pending.Length);
        foreach (LogSegment segment in segments[kept..])
        {
            joined.AddRange(Between(await ReadAsync(segment), cutoff, long.MaxValue).AsSpan());
        }

        Keep([.. segments[..kept], await WriteSegmentAsync([.. joined, .. pending], intend)], tail: []);
    }

    /// <summary>Stores entries as a segment of their own, which is not yet part of the log.</summary>
    /// <param name="entries">At least one, in the order of their arrival.</param>
    public async Task<LogSegment> WriteSegmentAsync(T[] entries, Func<BlockWrite, Task> intend)
    {
        T[] sorted = IsSorted(entries) ? entries : [.. entries.OrderBy(entry => entry.Time)];
        Bundle bundle = new();
        bundle.Set(Section, sorted);
        StoredBundle written = await Bundles.WriteAsync(bundle, blocks, intend, CancellationToken.None);
        return new(written, sorted.Length, sorted[0].Time, sorted[^1].Time);
    }

    private static bool IsSorted(T[] entries)
    {
        for (int i = 1; i < entries.Length; i++)
        {
            if (entries[i].Time < entries[i - 1].Time)
            {
                return false;
            }
        }

        return true;
    }

    private static ArraySegment<T> Between(T[] sorted, long after, long upTo)
    {
        int start = ~sorted.AsSpan().BinarySearch(new JustAfter(after));
        int end = ~sorted.AsSpan().BinarySearch(new JustAfter(upTo));
        return new(sorted, start, end - start);
    }

    private void Keep(LogSegment[] segments, T[] tail)
    {
        stored = new(segments, MemoryMarshal.AsBytes(tail.AsSpan()).ToArray());
        foreach (LogSegment gone in _expiring.Keys.Except(segments).ToList())
        {
            _expiring.Remove(gone);
        }
    }

    private async ValueTask<T[]> ReadAsync(LogSegment segment) =>
        _expiring.GetValueOrDefault(segment) ?? (await segment.Bundle.ReadAsync(blocks)).Get<T>(Section)!;

    /// <summary>Equals no entry, so a search for it ends between those up to its time and the later ones.</summary>
    private readonly struct JustAfter(long time) : IComparable<T>
    {
        public int CompareTo(T other) => other.Time <= time ? 1 : -1;
    }
}

using System.Runtime.CompilerServices;
using Coterie.Contracts.Storage;
using Coterie.Engine.Events;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>Stands before the sorter where the times or the order of an import's rows matter.</summary>
internal sealed class EventSink(EdgeSorter edges, RowRules rules, ImportContext context) : IGraphSink, IDisposable
{
    private readonly RowSpool? _kept = rules.KeepsRows ? new(ScratchFolder.Of(context.Settings)) : null;

    // Sorting loses the order of rows, so the last of each pair is chosen here.
    private readonly PairWinners? _last = rules.Repeats == RepeatRule.Last ? new(latestWins: true) : null;
    private long _reserved;
    private long _newest = long.MinValue;

    public DateTimeOffset? NewestTime => rules.HasTimes && _newest >= 0 ? new(_newest, TimeSpan.Zero) : null;

    /// <summary>How many rows have given way to a later one of their pair, and never reach the sorter.</summary>
    public long Superseded { get; private set; }

    public int AddVertex(ReadOnlySpan<byte> name) => edges.AddVertex(name);

    public int AddVertex(long name) => edges.AddVertex(name);

    public void AddEdge(int source, int target, double weight) => AddEdge(source, target, weight, time: 0);

    public void AddEdge(int source, int target, double weight, long time)
    {
        TimedRow row = new(source, target, weight, time);
        _newest = Math.Max(_newest, time);
        _kept?.Add(row);
        if (_last is null || source == target)
        {
            edges.AddEdge(source, target, weight);
            return;
        }

        _last.Add(row);
        Superseded++;

        // The next growth takes twice as much again.
        long needed = 3 * _last.Bytes;
        if (needed > _reserved)
        {
            context.Memory.Grow(needed - _reserved);
            _reserved = needed;
        }
    }

    /// <summary>After the last row, hands on what was held back.</summary>
    public void Finish()
    {
        foreach (VertexPair pair in _last?.Pairs ?? [])
        {
            edges.AddEdge(pair.Low, pair.High, _last![pair]);
            Superseded--;
        }
    }

    /// <summary>Once the sorter has numbered the vertices, stores the rows that the graph keeps. Null if it keeps none.</summary>
    public async Task<StoredLog?> StoreRowsAsync(Func<BlockWrite, Task> intend)
    {
        // A segment is held as it is read, as it is sorted with its keys, and as it is written.
        const int CopiesOfSegment = 5;
        if (_kept is null)
        {
            return null;
        }

        int length = TimedLog<TimedRow>.SegmentLength(_kept.Count);
        await context.Memory.GrowToPeakAsync((long)CopiesOfSegment * length * Unsafe.SizeOf<TimedRow>());
        TimedLog<TimedRow> log = new(StoredLog.Empty, context.Blocks);
        List<LogSegment> segments = [];
        foreach (TimedRow[] rows in _kept.Read(length))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            segments.Add(await log.WriteSegmentAsync(RowCollector.Renumber(rows, edges.Names), intend));
        }

        return new([.. segments], []);
    }

    public void Dispose() => _kept?.Dispose();
}

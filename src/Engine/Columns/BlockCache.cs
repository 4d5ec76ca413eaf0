using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>
/// One engine's memory of stored data, bounded in bytes: whole columns where they fit, and otherwise the blocks of its own shards.
/// What was used longest ago goes first. Keys name unchanging data, so nothing here is ever stale.
/// </summary>
public sealed class BlockCache(EngineSettings settings, IBlockStore blocks, TimeProvider time)
{
    private const int WholeColumn = -1;
    private const int EntryOverhead = 160;

    // Two graphs that fit only one at a time must not keep pushing each other out.
    private static readonly TimeSpan ColumnProtection = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private readonly Dictionary<(ColumnId, int), LinkedListNode<CacheEntry>> _index = [];
    private readonly LinkedList<CacheEntry> _blocks = [];
    private readonly LinkedList<CacheEntry> _columns = [];
    private readonly HashSet<CacheEntry> _retired = new(ReferenceEqualityComparer.Instance);
    private long _columnBytes;

    public long Bytes { get; private set; }

    /// <summary>For what is large enough to matter even where the cache has no room for it.</summary>
    internal SharedLoads<(ColumnId, int)> Loads { get; } = new();

    internal object? Find(ColumnId column, int block)
    {
        lock (_lock)
        {
            if (!_index.TryGetValue((column, block), out LinkedListNode<CacheEntry>? node))
            {
                return null;
            }

            LinkedList<CacheEntry> list = node.List!;
            list.Remove(node);
            list.AddLast(node);
            node.Value.Used = time.GetTimestamp();
            return node.Value.Item;
        }
    }

    internal void Add(ColumnId column, int block, object item, long bytes)
    {
        lock (_lock)
        {
            _retired.Where(IsIdle).ToList().ForEach(Remove);
            if (!_index.ContainsKey((column, block)) && TryMakeRoom(bytes + EntryOverhead))
            {
                Insert(new(column, block, item, bytes + EntryOverhead));
            }
        }
    }

    /// <summary>A reader of the whole column if that can be kept here, and otherwise one that fetches rows from the shards.</summary>
    /// <param name="togetherWith">The size of all columns of the same graph. Of a graph that does not fit, only small
    /// columns are kept.</param>
    internal ColumnReader Open(Column column, long togetherWith)
    {
        long bytes = ResidentColumn.SizeOf(column);
        lock (_lock)
        {
            if (Find(column.Id, WholeColumn) is ResidentColumn resident)
            {
                return resident;
            }

            bool isWorthKeeping = togetherWith <= settings.CacheSize || bytes <= settings.CacheSize / 4;
            if (isWorthKeeping && ResidentColumn.CanHold(column) && TryMakeRoom(bytes))
            {
                resident = new(column, blocks);
                Insert(new(column.Id, WholeColumn, resident, bytes));
                return resident;
            }
        }

        return new FetchedColumn(column, blocks);
    }

    /// <summary>For a scan by a caller that makes its own copy. It does not bring a large column into the cache.</summary>
    internal ColumnReader OpenForScan(Column column, long togetherWith) =>
        column.Bytes <= settings.CacheSize / 4 || Find(column.Id, WholeColumn) is ResidentColumn { IsFull: true }
            ? Open(column, togetherWith)
            : new ScannedColumn(column, blocks);

    /// <summary>What is kept of a column's single blocks.</summary>
    internal long BytesOf(ColumnId column)
    {
        lock (_lock)
        {
            return _blocks.Where(entry => entry.Column == column).Sum(entry => entry.Bytes);
        }
    }

    /// <summary>Lets all that is kept of a write go once it is idle, even while there is room.</summary>
    internal void Retire(Guid write)
    {
        lock (_lock)
        {
            _retired.UnionWith(_columns.Concat(_blocks).Where(entry => entry.Column.Write == write));
        }
    }

    internal void Forget(ColumnId column)
    {
        lock (_lock)
        {
            foreach (CacheEntry entry in _columns.Concat(_blocks).Where(entry => entry.Column == column).ToList())
            {
                Remove(entry);
            }
        }
    }

    internal void Forget(ColumnId column, int block)
    {
        lock (_lock)
        {
            if (block != WholeColumn && _index.TryGetValue((column, block), out LinkedListNode<CacheEntry>? node))
            {
                Remove(node.Value);
            }
        }
    }

    private bool TryMakeRoom(long bytes)
    {
        if (Bytes + bytes > settings.CacheSize && BytesOfColumnsInUse() + bytes > settings.CacheSize)
        {
            return false;
        }

        while (Bytes + bytes > settings.CacheSize)
        {
            CacheEntry? column = _columns.First?.Value;
            CacheEntry? block = _blocks.First?.Value;
            bool evictsColumn = block is null || (column is not null && IsIdle(column) && column.Used < block.Used);
            Remove(evictsColumn ? column! : block!);
        }

        return true;
    }

    private long BytesOfColumnsInUse() => _columnBytes - _columns.TakeWhile(IsIdle).Sum(entry => entry.Bytes);

    private bool IsIdle(CacheEntry entry) => time.GetElapsedTime(entry.Used) >= ColumnProtection;

    private void Insert(CacheEntry entry)
    {
        entry.Used = time.GetTimestamp();
        LinkedList<CacheEntry> list = entry.Block == WholeColumn ? _columns : _blocks;
        _index[(entry.Column, entry.Block)] = list.AddLast(entry);
        Count(entry, +1);
    }

    private void Remove(CacheEntry entry)
    {
        _index.Remove((entry.Column, entry.Block), out LinkedListNode<CacheEntry>? node);
        node!.List!.Remove(node);
        _retired.Remove(entry);
        Count(entry, -1);
    }

    private void Count(CacheEntry entry, int sign)
    {
        Bytes += sign * entry.Bytes;
        _columnBytes += entry.Block == WholeColumn ? sign * entry.Bytes : 0;
    }

    private sealed record CacheEntry(ColumnId Column, int Block, object Item, long Bytes)
    {
        public long Used { get; set; }
    }
}

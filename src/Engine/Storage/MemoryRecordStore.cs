using System.Collections.Concurrent;
using System.Globalization;

namespace Coterie.Engine.Storage;

/// <summary>Records in this process's memory.</summary>
public sealed class MemoryRecordStore : IRecordStore
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, StoredItem> _items = [];
    private long _writes;

    /// <summary>If not null, records are kept here as they are. They are immutable, and no other process reads them.</summary>
    internal ConcurrentDictionary<string, object>? Objects { get; init; }

    public Task<StoredItem?> ReadAsync(string key)
    {
        lock (_lock)
        {
            return Task.FromResult(_items.GetValueOrDefault(key));
        }
    }

    public Task<string> WriteAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, bool isBlock)
    {
        lock (_lock)
        {
            DemandTag(key, tag);
            _writes++;
            StoredItem item = new(bytes, _writes.ToString(CultureInfo.InvariantCulture));
            _items[key] = item;
            return Task.FromResult(item.Tag);
        }
    }

    public Task DeleteAsync(string key, string? tag)
    {
        lock (_lock)
        {
            DemandTag(key, tag);
            _items.Remove(key);
            return Task.CompletedTask;
        }
    }

    private void DemandTag(string key, string? tag)
    {
        if (_items.GetValueOrDefault(key)?.Tag != tag)
        {
            throw new StaleRecordException(key);
        }
    }
}

using System.Collections.Concurrent;

namespace Coterie.Algorithms.Indexing;

/// <summary>Remembers what all threads would otherwise work out again. When it is full, it forgets everything.</summary>
internal sealed class BoundedMemo<TKey, TValue>
    where TKey : notnull
    where TValue : class
{
    private const int BytesPerEntry = 160;

    private readonly ConcurrentDictionary<TKey, TValue> _values = [];
    private long _bytes;

    public long MostBytes { get; set; }

    public TValue? Find(TKey key) => _values.GetValueOrDefault(key);

    public TValue Keep(TKey key, TValue value, long bytes)
    {
        if (Interlocked.Add(ref _bytes, bytes + BytesPerEntry) > MostBytes)
        {
            _values.Clear();
            Interlocked.Exchange(ref _bytes, 0);
            return value;
        }

        return _values.GetOrAdd(key, value);
    }
}

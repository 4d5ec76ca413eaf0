namespace Coterie.Engine.Columns;

/// <summary>
/// Keeps callers from each making a copy of something large: they share one load, and its outcome for as long as any of
/// them holds it.
/// </summary>
internal sealed class SharedLoads<TKey>
    where TKey : notnull
{
    private readonly Lock _lock = new();
    private readonly Dictionary<TKey, Task<object>> _loading = [];
    private readonly Dictionary<TKey, WeakReference<object>> _loaded = [];

    public async Task<T> GetAsync<T>(TKey key, Func<Task<T>> load)
        where T : class
    {
        Task<object>? loading;
        lock (_lock)
        {
            if (_loaded.TryGetValue(key, out WeakReference<object>? known) && known.TryGetTarget(out object? item))
            {
                return (T)item;
            }

            if (!_loading.TryGetValue(key, out loading))
            {
                loading = Task.Run(() => LoadAsync(key, load));
                _loading[key] = loading;
            }
        }

        return (T)await loading;
    }

    private async Task<object> LoadAsync<T>(TKey key, Func<Task<T>> load)
        where T : class
    {
        T? item = null;
        try
        {
            item = await load();
            return item;
        }
        finally
        {
            lock (_lock)
            {
                _loading.Remove(key);
                foreach (KeyValuePair<TKey, WeakReference<object>> entry in _loaded)
                {
                    if (!entry.Value.TryGetTarget(out _))
                    {
                        _loaded.Remove(entry.Key);
                    }
                }

                if (item is not null)
                {
                    _loaded[key] = new(item);
                }
            }
        }
    }
}
